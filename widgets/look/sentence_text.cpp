#include "widgets/look/sentence_text.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"

#include <QRegularExpression>

namespace chatter {

QString withInches(const QString& sentence) {
    static const QRegularExpression length(
        QStringLiteral(R"(\d[\d.e+-]*(?=( to (at least )?\d[\d.e+-]*)? mm\b))"));
    static const QRegularExpression unit(QStringLiteral(R"((?<=\d) mm\b)"));
    QString text;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : length.globalMatch(sentence)) {
        text += sentence.mid(done, match.capturedStart() - done) +
                shortText(match.captured().toDouble() * millimetre / inch, 4);
        done = match.capturedEnd();
    }
    return text.append(sentence.mid(done)).replace(unit, QStringLiteral(" in"));
}

QString withLocalDecimals(QString sentence) {
    static const QRegularExpression point(QStringLiteral(
        R"((?<![\w.])\d+\K\.(?=\d+( to (at least )?[\d.]+)? (%|(mm|in|N|ms|s|Hz|rpm|dB)\b)))"));
    return sentence.replace(point, numberLocale().decimalPoint());
}

} // namespace chatter
