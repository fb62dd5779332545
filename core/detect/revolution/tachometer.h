// Finds the revolutions in a channel with one pulse for each, of any polarity and level, with bounce.
#pragma once

#include "core/detect/revolution/revolution_rows.h"

namespace chatter {

class Tachometer {
public:
    /// `longestRevolution` is in samples.
    explicit Tachometer(double longestRevolution) : longestRevolution_(longestRevolution) {}

    /// The last three revolutions, if this sample ends one and they are about equally long.
    std::optional<RevolutionMarks> push(double value, std::int64_t index);

private:
    bool rises(double value, double index);

    double longestRevolution_;
    std::optional<double> lowest_;
    double highest_ = 0.0;
    double pulseHeight_ = 0.0;
    bool high_ = true;
    double fellAt_ = 0.0;
    double usualStay_ = 0.0; ///< how long the signal is low before a true edge
    double heardAt_ = 0.0;
    RevolutionMarks marks_{};
    std::size_t count_ = 0;
};

} // namespace chatter
