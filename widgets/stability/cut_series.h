// Forces, wall errors, limits over width and fitted coefficients, as a SeriesPlot shows them.
#pragma once

#include "core/coefficients/coefficient_fit.h"
#include "core/stability/finish/steady_cut.h"
#include "core/stability/planning/width.h"
#include "widgets/look/units.h"
#include "widgets/plot/series_plot.h"

namespace chatter {

void showForces(SeriesPlot& plot, const SteadyCut& cut, bool inches);
void showWall(SeriesPlot& plot, const SteadyCut& cut, bool inches);
/// With lines of equal removal rate at this feed, in m/s, and the `present` width and depth. Returns a
/// caption that names the rates.
QString showLimitsOverWidth(SeriesPlot& plot, std::span<const WidthLimit> limits, double feed,
                            QPointF present, bool inches);
void showCoefficientFit(SeriesPlot& plot, const CoefficientFit& fit, bool inches);

} // namespace chatter
