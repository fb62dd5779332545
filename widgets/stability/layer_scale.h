// How the values of a chart's layer become colours.
#pragma once

#include "core/stability/chart.h"

#include <QRgb>
#include <QStringList>

namespace chatter {

/// Spans the bulk of a chart's finite values, so that a few extreme ones do not take all the colours.
/// About zero, each side has a range of its own, since decay is far slower than growth, and small values
/// get more of it. A multiplier is shown likewise about 1.
class LayerScale {
public:
    /// Its labels are in a unit of this size in that of the chart's values.
    explicit LayerScale(const Chart& chart, double unitSize = 1.0);

    using ColourMap = QRgb (*)(double level);
    [[nodiscard]] ColourMap colourMap() const { return colourMap_; }
    /// From 0 to 1. Values past the ends, infinite ones too, lie at the ends.
    [[nodiscard]] double level(double value) const;
    /// Of levels spread evenly from 0 to 1.
    [[nodiscard]] QStringList labels() const;

private:
    ColourMap colourMap_ = nullptr;
    double unitSize_;
    bool aboutZero_ = false;
    double zero_ = 0.0; ///< the value on the boundary, from which the next two count
    double low_ = 0.0;
    double high_ = 1.0;
    int steps_ = 4;
};

} // namespace chatter
