// Turns a logged spindle speed into the few changes that a detector should be told of.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

class SpeedColumn {
public:
    explicit SpeedColumn(double rateHz);

    /// By rising index. NaN means no news; the sign is the direction, which does not matter.
    void add(std::int64_t index, double speedRpm);
    /// The first holds from the start.
    std::vector<SpeedChange> finish();

private:
    void closeStretch();

    std::int64_t stretchFrames_;
    std::int64_t stretchStart_ = 0;
    std::vector<double> stretch_;
    std::vector<SpeedChange> changes_;
};

} // namespace chatter
