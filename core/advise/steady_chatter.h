// The tone and the speed that advice rests on during a run, held still while their measurements wander.
#pragma once

#include "core/detect/advice.h"
#include "core/detect/reading.h"

namespace chatter {

/// Takes both from the first alarm once its tone has settled, and then follows only a clear change that has
/// lasted.
class SteadyChatter {
public:
    /// Takes every reading of the run, in order. `givenRpm` serves where one has no measured speed.
    void hear(const Reading& reading, std::optional<double> givenRpm);

    /// Whether a new alarm's tone is still gliding, as it does while the tool enters. Advice must wait.
    [[nodiscard]] bool settling() const { return glide_.has_value(); }

    /// `cut` with the held tone and speed, and the speeds that chattered before.
    [[nodiscard]] ChatteringCut steadied(ChatteringCut cut) const;

private:
    class HeldValue {
    public:
        /// Another value must differ by more than the share `tolerance`, for `lasting` seconds.
        HeldValue(double tolerance, double lasting) : tolerance_(tolerance), lasting_(lasting) {}

        /// With `atOnce`, another value need not last.
        void hear(double time, std::optional<double> heard, bool atOnce);
        [[nodiscard]] std::optional<double> value() const { return value_; }
        [[nodiscard]] bool differsFrom(std::optional<double> heard) const;

    private:
        double tolerance_;
        double lasting_;
        std::optional<double> value_;
        std::optional<double> rival_;
        double rivalSince_ = 0.0;
    };

    struct Heard {
        double time = 0.0;
        std::optional<double> chatterHz;
        std::optional<double> speedRpm;
    };

    struct Glide {
        double start = 0.0;
        double restingHz = 0.0;
        double restingSince = 0.0;
    };

    [[nodiscard]] bool glides(const Heard& heard);
    void take(const Heard& heard, bool atOnce);

    /// Chatter wanders by a few percent, and may hop to a side band or another mode for a second or two.
    static constexpr double toneTolerance = 0.05;
    static constexpr double toneSeconds = 3.0;
    /// Longer than a spindle takes for a step, and than a wrong measurement lasts.
    static constexpr double speedSeconds = 1.0;

    HeldValue tone_{toneTolerance, toneSeconds};
    HeldValue speed_{speedUncertainty, speedSeconds};
    std::vector<double> triedRpm_;
    std::optional<Heard> last_;
    std::optional<Glide> glide_;
};

} // namespace chatter
