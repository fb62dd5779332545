#include "widgets/look/sentence_text.h"

#include "widgets/look/label_text.h"

#include <QCoreApplication>
#include <QRegularExpression>

namespace chatter {

namespace {

bool inchesChosen = false;

std::string translated(const char* pattern) {
    return QCoreApplication::translate("chatter::say", pattern).toStdString();
}

} // namespace

void setMessagesInInches(bool inches) {
    inchesChosen = inches;
}

bool messagesAreInInches() {
    return inchesChosen;
}

QString inWords(const Message& message, bool inches) {
    if (message.verbatim()) {
        return withLocalDecimals(QString::fromStdString(english(message)));
    }
    return QString::fromStdString(
        message.inWords({inches, numberLocale().decimalPoint().toStdString(), translated}));
}

QString sentence(const Message& message) {
    const QString text = inWords(message);
    return text.left(1).toUpper() + text.mid(1);
}

QString withLocalDecimals(QString sentence) {
    static const QRegularExpression point(QStringLiteral(
        R"((?<![\w.])\d+\K\.(?=\d+( to (at least )?[\d.]+)? (%|(mm|in|N|ms|s|Hz|rpm|dB)\b)))"));
    return sentence.replace(point, numberLocale().decimalPoint());
}

} // namespace chatter
