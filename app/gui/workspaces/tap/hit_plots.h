// One hit as it was measured: its pulse, its ring-down and the spectrum of its force.
#pragma once

#include "core/tap/hits.h"

#include <QWidget>

class QLabel;

namespace chatter {

class SeriesPlot;

class HitPlots : public QWidget {
public:
    HitPlots();

    /// Null empties the plots. `trustedHz` is where the test's band ends, or 0.
    void showHit(const std::shared_ptr<const Hit>& hit, int number, double trustedHz, bool inches);

private:
    std::tuple<std::shared_ptr<const Hit>, int, double, bool> shown_;
    QLabel* verdict_;
    SeriesPlot* pulse_;
    SeriesPlot* spectrum_;
    SeriesPlot* ring_;
};

} // namespace chatter
