// Cuts readings into stretches of stable or chattering cutting, each at one speed and depth.
#pragma once

#include "core/base/observation.h"
#include "core/detect/reading.h"

namespace chatter {

/// Whether two cuts, each with a speed, have one depth and speeds that differ by no more than a spindle sags.
[[nodiscard]] bool samePlace(const Observation& first, const Observation& second);
/// `cuts`, less those that repeat one of `kept`.
std::vector<Observation> withoutRepeats(std::vector<Observation> cuts, const std::vector<Observation>& kept);
/// `heard`, less those in a place of which the user has told, and then `told`.
std::vector<Observation> overruled(std::vector<Observation> heard, const std::vector<Observation>& told);

class StretchLog {
public:
    /// `givenRpm` serves if the reading has measured no speed.
    void add(const Reading& reading, std::optional<double> givenRpm, std::optional<double> depth);

    /// For a depth that is given late, or corrected.
    void replaceDepth(std::optional<double> from, std::optional<double> to);

    /// Those that lasted long enough to mean something. One that repeats an earlier one is not listed again.
    /// Its tone is that of the moment when it was listed.
    [[nodiscard]] const std::vector<Observation>& stretches() const { return stretches_; }

private:
    struct Open {
        Observation stretch;
        double countsAt = 0.0; ///< the time from which it is listed
        bool added = false;    ///< it is the last of the list
    };

    std::vector<Observation> stretches_;
    std::optional<Open> open_;
};

} // namespace chatter
