// The spindle speeds, or the feed, to try when a cut chatters.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

namespace chatter {

/// A missing limit is half, or twice, the present speed.
struct SpeedLimits {
    std::optional<double> minRpm;
    std::optional<double> maxRpm;
    std::vector<double> speedsRpm; ///< the only ones that the machine has; empty if it has any

    bool operator==(const SpeedLimits&) const = default;
};

struct Advice {
    double chatterHz = 0.0; ///< 0 if the method hears no tone
    std::optional<double> presentRpm;
    std::vector<double> speedsRpm;    ///< best first
    std::string note;                 ///< when there is no speed: why, and what to do instead
    std::optional<double> feedFactor; ///< the feed override to change to: 1 is 100 %

    // With a setup. A depth is its chart's vertical variable, in m.
    std::vector<double> safeDepths; ///< at the first of the speeds, as many as the chart has ranked
    std::optional<double> depth;    ///< to change to, where the best speed alone is not enough
    bool grinding = false;          ///< the speed and the depth are one point, and cure only together
    bool depthIsWidth = false;
    std::string setupNote; ///< why the chart was not followed

    std::string code; ///< for scripts: the kind of advice, such as "change-speed"
};

/// All that is known of a cut that chatters.
struct ChatteringCut {
    double chatterHz = 0.0; ///< 0 if the method hears no tone
    std::optional<double> speedRpm;
    std::optional<int> teeth;
    std::optional<double> depth;
    SpeedLimits limits;
    std::vector<double> triedRpm;
    std::optional<double> feedFactor; ///< from a method whose remedy is the feed
    bool grinding = false;            ///< the method is one for grinding
};

/// Advice from a model of the machine, which this room knows nothing of. For any number of threads.
class Adviser {
public:
    virtual ~Adviser() = default;
    [[nodiscard]] virtual int teeth() const = 0;
    /// Depends on `cut` alone. May take seconds; on `stop` it returns early, with advice that means nothing.
    [[nodiscard]] virtual Advice advise(const ChatteringCut& cut, const std::stop_token& stop) const = 0;
    /// At once: within the machine's limits, but without the chart.
    [[nodiscard]] virtual Advice adviseUnranked(const ChatteringCut& cut) const = 0;
};

/// The setup that is in use, and the depth on its chart.
struct Guidance {
    std::shared_ptr<const Adviser> adviser;
    std::optional<double> depth;

    bool operator==(const Guidance&) const = default;
};

/// Speeds 60 f_c / (k teeth) within the limits, nearest to the present speed first. At these each tooth
/// meets the wave of the one before in phase. The present speed and those in `triedRpm` are left out.
Advice adviseSpeeds(double chatterHz, std::optional<double> presentRpm, std::optional<int> teeth,
                    const SpeedLimits& limits, std::span<const double> triedRpm = {});

/// The method's own remedy, with no chart: the feed, the published one for grinding, or adviseSpeeds().
Advice adviseRemedy(const ChatteringCut& cut);

/// By `adviser`, or if that is null by adviseRemedy().
Advice adviceFor(const ChatteringCut& cut, const Adviser* adviser, const std::stop_token& stop = {});

} // namespace chatter
