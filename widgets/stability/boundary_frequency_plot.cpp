#include "widgets/stability/boundary_frequency_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QMenu>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Neighbours further apart than this share of the view lie on different lobes, and are not joined.
constexpr double longestJoin = 0.06;

using Side = std::optional<double> StableBand::*;
constexpr std::array<Side, 2> sides{&StableBand::lowerHz, &StableBand::upperHz};

QColor colourOf(Side side) {
    return side == &StableBand::lowerHz ? theme().accent : theme().second;
}

} // namespace

BoundaryFrequencyPlot::BoundaryFrequencyPlot(QWidget* parent) : Plot(tr("Boundary chatter"), parent) {
    setAxisLabel(QwtAxis::XBottom, tr("Speed"), tr("rpm"));
    showAxes();
}

void BoundaryFrequencyPlot::setBands(const GridAxis& speedsRpm, std::vector<std::vector<StableBand>> bands,
                                     double naturalHz) {
    speedsRpm_ = speedsRpm;
    bands_ = std::move(bands);
    naturalHz_ = naturalHz;
    showAxes();
}

void BoundaryFrequencyPlot::setSpeed(std::optional<double> speedRpm) {
    speedRpm_ = speedRpm;
    canvas()->update();
}

void BoundaryFrequencyPlot::setScale(Scale scale) {
    scale_ = scale;
    showAxes();
    resetView();
}

void BoundaryFrequencyPlot::addActions(QMenu& menu) {
    for (const auto& [scale, text] : {std::pair{Scale::Hertz, tr("In &Hz")},
                                      std::pair{Scale::OverNatural, tr("Relative to the &natural frequency")},
                                      std::pair{Scale::OverSpindle, tr("Relative to the &spindle")}}) {
        QAction* action = menu.addAction(text, this, [this, chosen = scale] { setScale(chosen); });
        action->setCheckable(true);
        action->setChecked(scale == scale_);
    }
}

double BoundaryFrequencyPlot::scaled(double hz, double speedRpm) const {
    if (scale_ == Scale::Hertz) {
        return hz;
    }
    return hz / (scale_ == Scale::OverNatural ? naturalHz_ : spindleHz(speedRpm));
}

std::vector<QPointF> BoundaryFrequencyPlot::values(std::size_t column, Side side) const {
    std::vector<QPointF> found;
    for (const StableBand& band : bands_[column]) {
        if (const std::optional<double>& hz = band.*side) {
            found.emplace_back(speedsRpm_.at(column), scaled(*hz, speedsRpm_.at(column)));
        }
    }
    return found;
}

void BoundaryFrequencyPlot::showAxes() {
    if (scale_ == Scale::Hertz) {
        setAxisLabel(QwtAxis::YLeft, tr("Frequency"), tr("Hz"));
    } else {
        setAxisLabel(QwtAxis::YLeft, scale_ == Scale::OverNatural ? tr("× natural") : tr("× spindle"), {});
    }
    if (!isEmpty()) {
        QPolygonF all({{speedsRpm_.last, scaled(naturalHz_, speedsRpm_.last)}});
        for (std::size_t column = 0; column < bands_.size(); ++column) {
            for (const Side side : sides) {
                std::ranges::copy(values(column, side), std::back_inserter(all));
            }
        }
        const QRectF bounds = all.boundingRect();
        const double headroom = 0.06 * bounds.height() + 0.005 * bounds.bottom();
        setHome(Qt::Horizontal, {speedsRpm_.first, speedsRpm_.last});
        setHome(Qt::Vertical, {std::max(0.0, bounds.top() - headroom), bounds.bottom() + headroom});
    }
    replot();
}

bool BoundaryFrequencyPlot::isEmpty() const {
    return bands_.empty();
}

PlotTable BoundaryFrequencyPlot::table() const {
    PlotTable table{
        .headers = {QStringLiteral("rpm"), QStringLiteral("lower_hz"), QStringLiteral("upper_hz")}};
    for (std::size_t column = 0; column < bands_.size(); ++column) {
        for (const StableBand& band : bands_[column]) {
            table.rows.push_back({speedsRpm_.at(column), band.lowerHz.value_or(std::nan("")),
                                  band.upperHz.value_or(std::nan(""))});
        }
    }
    return table;
}

QString BoundaryFrequencyPlot::readOut(QPointF point) const {
    if (isEmpty()) {
        return {};
    }
    const double index = speedsRpm_.step() > 0.0 ? (point.x() - speedsRpm_.first) / speedsRpm_.step() : 0.0;
    const auto column =
        static_cast<std::size_t>(std::clamp(std::round(index), 0.0, static_cast<double>(bands_.size() - 1)));
    const double speed = speedsRpm_.at(column);
    QString text = tr("%1 rpm").arg(fixedText(speed));
    for (const Side side : sides) {
        const auto band = std::ranges::find_if(
            bands_[column], [&](const StableBand& each) { return (each.*side).has_value(); });
        if (band != bands_[column].end()) {
            const double hz = ((*band).*side).value_or(0.0);
            text += tr("\n%1 Hz   %2 × natural   %3 × spindle")
                        .arg(fixedText(hz, 1), fixedText(hz / naturalHz_, 2),
                             fixedText(hz / spindleHz(speed), 2));
        }
    }
    return text;
}

std::vector<LegendEntry> BoundaryFrequencyPlot::legendEntries() const {
    const bool banded = std::ranges::any_of(bands_, [](const std::vector<StableBand>& column) {
        return std::ranges::any_of(column, [](const StableBand& band) { return band.lowerHz.has_value(); });
    });
    if (!banded) {
        return {};
    }
    return {{{Glyph::Line, colourOf(sides[0])}, tr("lower")},
            {{Glyph::Line, colourOf(sides[1])}, tr("upper")}};
}

void BoundaryFrequencyPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    QPolygonF natural;
    for (std::size_t column = 0; column < bands_.size(); ++column) {
        natural << canvas.place({speedsRpm_.at(column), scaled(naturalHz_, speedsRpm_.at(column))});
    }
    canvas.drawCurve(natural, QPen(theme().mutedText, 1, Qt::DashLine));
    if (speedRpm_) {
        const double x = canvas.x.transform(*speedRpm_);
        canvas.drawCurve(QPolygonF({QPointF(x, canvas.rect.top()), QPointF(x, canvas.rect.bottom())}),
                         QPen(theme().text, 1));
    }
    for (const Side side : sides) {
        std::vector<QPointF> before;
        for (std::size_t column = 0; column < bands_.size(); ++column) {
            const std::vector<QPointF> now = values(column, side);
            for (const QPointF value : now) {
                const auto from = std::ranges::find_if(before, [&](QPointF other) {
                    return std::abs(other.y() - value.y()) < longestJoin * canvas.y.sDist();
                });
                const QPointF end = canvas.place(value);
                canvas.drawCurve(
                    QPolygonF({from == before.end() ? end - QPointF(0.2, 0) : canvas.place(*from), end}),
                    QPen(colourOf(side), 1.5));
            }
            before = now;
        }
    }
}

} // namespace chatter
