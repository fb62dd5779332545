#include "widgets/form/typed_values.h"

#include "core/base/text.h"
#include "widgets/controls/number_field.h"

#include <QRegularExpression>

#include <cmath>

namespace chatter {
namespace {

std::optional<double> numberIn(const QRegularExpressionMatch& match) {
    if (!match.hasCaptured(u"over")) {
        return typedNumber(match.captured(u"decimal"));
    }
    const double share = match.captured(u"over").toDouble() / match.captured(u"under").toDouble();
    const double value = match.captured(u"whole").toDouble() + share;
    return std::isfinite(value) && (share < 1.0 || !match.hasCaptured(u"whole")) ? std::optional(value)
                                                                                 : std::nullopt;
}

std::optional<double> sizeOf(const QString& unit, const SizedUnit& shown, std::optional<double> whole) {
    if (unit.isEmpty()) {
        return shown.size;
    }
    return unit == u"%" && whole ? *whole * percent : sizeOfTypedUnit(unit, shown.name);
}

} // namespace

std::optional<double> typedNumber(QString word) {
    if (mayBeThousands(word)) {
        return std::nullopt;
    }
    return parseNumber(word.replace(u',', u'.').replace(u'−', u'-').toStdString());
}

TypedValues typedValues(QString text, const SizedUnit& shown, std::optional<double> whole) {
    static const QRegularExpression item(QStringLiteral(
        R"(\G[;\s]*(?<sign>[-+−]?)(?:(?:(?<whole>\d+)[ -])?(?<over>\d+)/(?<under>\d+)|(?<decimal>(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[eE][-+]?\d+)?)))"
        R"((?<unit>(?:\s*[^\d\s.,;+\-−][^\s;,]*)*),?(?=[;\s]|$)[;\s]*)"));
    for (const auto& [sign, fraction] : {std::pair{u"½", u" 1/2"},
                                         {u"¼", u" 1/4"},
                                         {u"¾", u" 3/4"},
                                         {u"⅛", u" 1/8"},
                                         {u"⅜", u" 3/8"},
                                         {u"⅝", u" 5/8"},
                                         {u"⅞", u" 7/8"}}) {
        text.replace(QString::fromUtf16(sign), QString::fromUtf16(fraction));
    }
    text = text.simplified();
    TypedValues typed;
    for (qsizetype done = 0; done < text.size();) {
        const QRegularExpressionMatch match = item.match(text, done);
        const std::optional<double> number = match.hasMatch() ? numberIn(match) : std::nullopt;
        if (!number) {
            return {.problem =
                        QObject::tr(
                            "“%1” is not a number. Write it as 12.5 or 1/2, without thousands separators.")
                            .arg(text.mid(done).section(u';', 0, 0))};
        }
        const QString unit = match.captured(u"unit").trimmed();
        const std::optional<double> size = sizeOf(unit, shown, whole);
        if (!size) {
            return {.problem = shown.name.isEmpty()
                                   ? QObject::tr("This number has no unit. Leave out “%1”.").arg(unit)
                                   : QObject::tr("“%1” is no unit for this field, which is in %2.")
                                         .arg(unit, shown.name)};
        }
        const bool negative = !match.captured(u"sign").isEmpty() && match.captured(u"sign") != u"+";
        typed.values.push_back((negative ? -*number : *number) * *size);
        done = match.capturedEnd();
    }
    return typed;
}

} // namespace chatter
