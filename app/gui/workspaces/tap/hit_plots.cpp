#include "app/gui/workspaces/tap/hit_plots.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/splitter.h"
#include "core/tap/tap_test.h"
#include "widgets/look/sentence_text.h"
#include "widgets/look/units.h"
#include "widgets/plot/series_plot.h"

#include <QVBoxLayout>

#include <cmath>

namespace chatter {
namespace {

Series seriesOf(const HitCurves::Curve& curve, const QString& column, double acrossUnit, double upUnit) {
    Series series;
    series.column = column;
    for (const auto& [across, up] : curve) {
        if (std::isfinite(up)) {
            series.points << QPointF(across / acrossUnit, up / upUnit);
        }
    }
    return series;
}

} // namespace

HitPlots::HitPlots()
    : verdict_(plainLabel({}, "heading")),
      pulse_(new SeriesPlot(tr("Pulse"))),
      spectrum_(new SeriesPlot(tr("Force spectrum"))),
      ring_(new SeriesPlot(tr("Ring-down"))) {
    verdict_->setObjectName(QStringLiteral("shownHit"));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(verdict_);
    column->addWidget(
        splitter("tapHit", Qt::Vertical,
                 {{splitter("tapForce", Qt::Horizontal, {{pulse_, 50}, {spectrum_, 50}}), 50}, {ring_, 50}}),
        1);
    for (SeriesPlot* plot : {pulse_, spectrum_, ring_}) {
        plot->setHint(tr("No hit."));
    }
}

void HitPlots::showHit(const std::shared_ptr<const Hit>& hit, int number, double trustedHz, bool inches) {
    if (const std::tuple now(hit, number, trustedHz, inches); std::exchange(shown_, now) == now) {
        return;
    }
    const HitCurves curves = hit ? curvesOf(*hit) : HitCurves();
    verdict_->setText(
        hit ? tr("Hit %1: %2").arg(number).arg(hit->rejection.empty() ? tr("good") : inWords(hit->rejection))
            : QString());
    if (curves.pulse.empty()) {
        for (SeriesPlot* plot : {pulse_, spectrum_, ring_}) {
            plot->clear();
        }
        return;
    }
    const SizedUnit time = shownUnit("ms", inches);
    const SizedUnit force = forceUnit(inches);
    const SizedUnit motion =
        shownUnit(std::array{"µm", "mm/s", "m/s²"}.at(static_cast<std::size_t>(hit->derivative)), inches);
    const QString quantity =
        QStringList{tr("Displacement"), tr("Velocity"), tr("Acceleration")}.at(hit->derivative);
    const SeriesAxis timeAxis{tr("Time"), time.name, QStringLiteral("time_ms")};
    pulse_->setSeries(
        timeAxis, {tr("Force"), force.name},
        {seriesOf(curves.pulse, QStringLiteral("force_") + force.inColumn, time.size, force.size)});
    ring_->setSeries(
        timeAxis, {quantity, motion.name},
        {seriesOf(curves.ringDown, QStringLiteral("response_") + motion.inColumn, time.size, motion.size)});
    std::vector spectrum{seriesOf(curves.spectrum, QStringLiteral("force_db"), 1.0, 1.0)};
    if (const double lowest = spectrum.front().points.boundingRect().top(); trustedHz > 0.0) {
        spectrum.push_back({tr("end of the trusted band"),
                            {},
                            QPolygonF({QPointF(trustedHz, lowest), QPointF(trustedHz, 0.0)}),
                            Series::Style::Line,
                            1});
    }
    spectrum_->setSeries({tr("Frequency"), tr("Hz"), QStringLiteral("frequency_hz")}, {tr("Force"), tr("dB")},
                         std::move(spectrum));
}

} // namespace chatter
