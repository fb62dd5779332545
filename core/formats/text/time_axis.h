// Reads sample numbers off a time column, telling lost samples from rounding and jitter.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace chatter {

/// How a time column advances, in its own unit.
struct TimePace {
    double step = 0.0;
    double jitter = 0.0; ///< how far a sound step may be off, in steps
    bool coarse = false; ///< has so few digits that rows share a time
};

/// From the first times, which may hold NaN. Nothing if they never rise, or only once after many rows.
std::optional<TimePace> findPace(std::span<const double> times);

/// Whether a column without a name has the shape of time.
bool risesEvenly(std::span<const double> values);

class TimeAxis {
public:
    enum class Fault { None, Backwards, Repeat, RateChange, Absurd };

    struct Step {
        std::int64_t lost = 0; ///< samples before this row
        Fault fault = Fault::None;
    };

    explicit TimeAxis(const TimePace& pace) : pace_(pace) {}

    /// Takes the next row's time, or NaN.
    Step advance(double time);

private:
    [[nodiscard]] double allowedExcess(double rise) const;
    Fault watchDrift(double excess, double rows);

    TimePace pace_;
    std::optional<double> last_;
    double rows_ = 0.0;    ///< since the time last changed
    double repeats_ = 0.0; ///< those of them that repeated it
    double lastRise_ = 0.0;
    bool lastRepeated_ = false;
    double driftRows_ = 0.0;
    double drift_ = 0.0;
};

/// Why reading cannot go on after this fault; nothing if it can.
std::optional<std::string> causeOf(TimeAxis::Fault fault);
/// What follows the cause in an error, and in a warning if the rate is given.
inline constexpr std::string_view timeFaultRemedy =
    "; correct the time column, split the file into one recording each, or give the sample rate";
inline constexpr std::string_view timeIsIgnored = "; the times are not used, so lost samples cannot be seen";

/// The least-squares step of times that come in unbroken stretches.
class StepFit {
public:
    explicit StepFit(double nominalStep) : nominal_(nominalStep) {}

    void add(double time, bool startsStretch);

    [[nodiscard]] double step() const;
    /// The standard error of the step, as a part of it.
    [[nodiscard]] double relativeError() const;

private:
    double nominal_;
    double origin_ = 0.0;
    double row_ = 0.0;
    double count_ = 0.0; ///< in this stretch
    double total_ = 0.0;
    double meanRow_ = 0.0;
    double meanOffset_ = 0.0;
    double rowRow_ = 0.0; ///< sums of centred products, over all stretches
    double rowOffset_ = 0.0;
    double offsetOffset_ = 0.0;
};

} // namespace chatter
