#include "widgets/review/review_text.h"

#include "widgets/look/label_text.h"

#include <QObject>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

/// Its file and channel are named only where they differ from those of `beside`.
QString stretchText(const Signature& stretch, const Signature& beside) {
    QStringList parts;
    if (stretch.file != beside.file) {
        parts << QString::fromStdString(stretch.file.filename().string());
    }
    if (stretch.channel.name != beside.channel.name) {
        parts << QString::fromStdString(stretch.channel.name);
    }
    parts << spanText({stretch.from, stretch.to});
    if (stretch.conditions.speedRpm) {
        parts << QObject::tr("%1 rpm").arg(fixedText(*stretch.conditions.speedRpm));
    }
    parts << QObject::tr("RMS %1 %2")
                 .arg(shortText(stretch.rms, 3), QString::fromStdString(stretch.channel.unit))
                 .trimmed();
    return parts.join(QStringLiteral(", "));
}

} // namespace

QString spanText(TimeSpan span) {
    if (span.end <= span.start) {
        return QObject::tr("%1 s").arg(fixedText(span.start, 2));
    }
    const double length = std::max(span.end - span.start, 1e-7);
    const int decimals = std::max(2, 1 - static_cast<int>(std::floor(std::log10(length))));
    return QObject::tr("%1 to %2 s").arg(fixedText(span.start, decimals), fixedText(span.end, decimals));
}

QString markText(const Mark& mark) {
    QStringList parts{QString::fromStdString(mark.note).simplified()};
    if (mark.label) {
        parts.prepend(std::array{QObject::tr("Stable"), QObject::tr("Chatter"), QObject::tr("Air")}.at(
            static_cast<std::size_t>(*mark.label)));
    }
    parts.removeAll(QString());
    return parts.join(QStringLiteral(": "));
}

QStringList comparisonLines(const Comparison& comparison) {
    const auto& [own, other] = comparison;
    QString ending = QStringLiteral(".");
    if (const std::optional<double> change = comparison.changeDb()) {
        ending = (*change < 0.0 ? QObject::tr(": %1 dB quieter.") : QObject::tr(": %1 dB louder."))
                     .arg(fixedText(std::abs(*change), 1));
    } else if (own.channel.unit != other.channel.unit) {
        ending = QObject::tr(". The units differ, so the levels cannot be compared.");
    }
    return {QObject::tr("Other: %1.").arg(stretchText(other, own)),
            QObject::tr("This: %1").arg(stretchText(own, other)) + ending};
}

} // namespace chatter
