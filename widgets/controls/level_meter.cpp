#include "widgets/controls/level_meter.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

namespace chatter {
namespace {

constexpr double decades = 3.0;
constexpr std::chrono::seconds clipHold(2);

} // namespace

LevelMeter::LevelMeter() {
    setMinimumSize(18 * fontMetrics().horizontalAdvance(u'0'), fontMetrics().height() + 6);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
}

void LevelMeter::showPeak(double peak, std::optional<double> fullScale, bool clipping, const QString& unit) {
    greatest_ = std::max(greatest_, peak);
    const double end = fullScale.value_or(2.0 * greatest_);
    share_ = peak > 0.0 ? std::clamp(1.0 + std::log10(peak / end) / decades, 0.0, 1.0) : 0.0;
    if (clipping) {
        clipped_.setRemainingTime(clipHold);
    }
    setAccessibleDescription(clipped_.hasExpired() ? (shortText(peak, 3) + u' ' + unit).trimmed()
                                                   : tr("CLIPPING"));
    update();
}

void LevelMeter::showNothing(const QString& words) {
    share_ = 0.0;
    greatest_ = 0.0;
    clipped_ = {};
    setAccessibleDescription(words);
    update();
}

void LevelMeter::paintEvent(QPaintEvent*) {
    const bool clipping = !clipped_.hasExpired();
    QPainter painter(this);
    painter.fillRect(rect(), clipping ? theme().danger : theme().field);
    if (!clipping) {
        painter.fillRect(QRectF(0, 0, share_ * width(), height()), withAlpha(theme().accent, 120));
    }
    painter.setPen(theme().border);
    painter.drawRect(rect().adjusted(0, 0, -1, -1));
    painter.setPen(clipping ? QColor(Qt::white) : theme().text);
    painter.drawText(rect().adjusted(6, 0, -6, 0), Qt::AlignVCenter, accessibleDescription());
}

} // namespace chatter
