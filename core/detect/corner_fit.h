// Fits thresholds to labelled windows, for a rule that says chatter when every value is above its own.
#pragma once

#include <span>
#include <vector>

namespace chatter {

struct BoxSample {
    std::vector<double> values; ///< as many in each sample; logarithms, so that margins compare
    bool chatter = false;
    double weight = 1.0;
};

/// Thresholds that misjudge little weight, with both classes counting alike, and that lie midway between
/// the classes. They misjudge none if that is possible. Empty unless both classes are there.
std::vector<double> fitCorner(std::span<const BoxSample> samples);

} // namespace chatter
