// Cuts readings into stretches of stable or chattering cutting, each at one speed and depth.
#pragma once

#include "core/detect/reading.h"

namespace chatter {

struct Stretch {
    double speedRpm = 0.0;
    std::optional<double> depth;
    bool chatter = false;
    std::optional<double> chatterHz; ///< when it was first listed

    bool operator==(const Stretch&) const = default;
};

class StretchLog {
public:
    /// `givenRpm` serves if the reading has measured no speed.
    void add(const Reading& reading, std::optional<double> givenRpm, std::optional<double> depth);

    /// For a depth that is given late, or corrected.
    void replaceDepth(std::optional<double> from, std::optional<double> to);

    /// Those that lasted long enough to mean something. One that repeats an earlier one is not listed again.
    [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }

private:
    struct Open {
        Stretch stretch;
        double countsAt = 0.0; ///< the time from which it is listed
        bool added = false;    ///< it is the last of the list
    };

    std::vector<Stretch> stretches_;
    std::optional<Open> open_;
};

} // namespace chatter
