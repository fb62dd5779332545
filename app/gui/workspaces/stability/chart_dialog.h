// Exports the stability chart: as the command line's `chart` and `limit` would write it.
#pragma once

#include "app/report/chart_figure.h"

class QWidget;

namespace chatter {

class NoticeBar;

/// The chart of `request` is solved anew, over the ranges of its grid. `overlays` are drawn over it.
void exportChart(ChartRequest request, std::vector<NamedBoundary> overlays, bool inches, NoticeBar& notices,
                 QWidget* parent);

} // namespace chatter
