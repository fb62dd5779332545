// What to change when a cut chatters, as a value. core/advise works it out.
#pragma once

#include "core/base/message.h"
#include "core/base/observation.h"
#include "core/detect/speed_swing.h"

#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace chatter {

/// A missing limit is half, or twice, the present speed.
struct SpeedLimits {
    std::optional<double> minRpm;
    std::optional<double> maxRpm;
    std::vector<double> speedsRpm; ///< the only ones that the machine has; empty if it has any

    bool operator==(const SpeedLimits&) const = default;
};

/// A spindle holds its speed to 1 %: overrides go in whole percent, and a motor slips as much under load.
/// A chatter tone wanders by another 1 %. So speeds within this share of one another are one speed.
inline constexpr double speedUncertainty = 0.02;

/// The values of Advice::code.
namespace advice_code {
inline constexpr std::string_view changeSpeed = "change-speed";
inline constexpr std::string_view changeFeed = "change-feed";
inline constexpr std::string_view changePoint = "change-point";
inline constexpr std::string_view grinding = "grinding-remedy";
inline constexpr std::string_view speedWillNotCure = "speed-will-not-cure";
inline constexpr std::string_view noSpeedInLimits = "no-speed-in-limits";
inline constexpr std::string_view noListedSpeed = "no-listed-speed";
inline constexpr std::string_view noTone = "no-tone";
inline constexpr std::string_view needsSpeed = "needs-speed";
inline constexpr std::string_view needsTeeth = "needs-teeth";
inline constexpr std::string_view needsSpeedAndTeeth = "needs-speed-and-teeth";
inline constexpr std::string_view solvingChart = "solving-chart";
} // namespace advice_code

/// An advised speed as it is written into a program.
struct ProgramValues {
    double speedRpm = 0.0;
    double feed = 0.0;        ///< m/s
    double feedPerEdge = 0.0; ///< the chip load, or in turning the feed a revolution
    bool turning = false;
    std::optional<double> cuttingSpeed; ///< m/s
};

/// The best that the steps of a machine's overrides reach. Fractions: 1 is 100 %.
struct OverrideSteps {
    double spindle = 1.0;
    double feed = 1.0;
    double speedRpm = 0.0;
    std::optional<double> chance; ///< that the cut is stable there, from a belief
};

struct ShorterTool {
    double stickOut = 0.0;
    double gain = 1.0; ///< the factor on the depth that is stable at any speed
};

struct Advice {
    double chatterHz = 0.0; ///< 0 if the method hears no tone
    std::optional<double> presentRpm;
    std::vector<double> speedsRpm;    ///< best first
    Message note;                     ///< when there is no speed: why, and what to do instead
    std::optional<double> feedFactor; ///< the feed override to change to: 1 is 100 %

    // With a setup. A depth is its chart's vertical variable, in m.
    std::vector<double> safeDepths; ///< at the first of the speeds, as many as the chart has ranked
    std::optional<double> depth;    ///< to change to, where the best speed alone is not enough
    bool grinding = false;          ///< the speed and the depth are one point, and help only together
    bool depthIsWidth = false;
    Message setupNote; ///< why the chart was not followed

    std::string code; ///< for scripts: the kind of advice, such as "change-speed"

    // From a belief, whose safe depths and width are stable nine times in ten.
    std::vector<double> chances; ///< for each speed: that the cut is stable there as it is
    std::optional<double>
        safeWidth;         ///< at the first speed and the present depth, if less depth is the other way
    bool foreseen = false; ///< before it heard this cut, it thought that it would chatter

    // With a setup, for the first speed or else the present one.
    std::optional<ProgramValues> program;
    bool steppedOverrides = false;          ///< the machine's overrides go in steps that the setup gives
    std::optional<OverrideSteps> overrides; ///< if any of those steps helps
    // If speed alone is not enough.
    std::optional<double> depthShare; ///< of the present depth, to change to, where that is not told
    std::optional<ShorterTool> shorterTool;
};

/// All that is known of a cut that chatters.
struct ChatteringCut {
    double chatterHz = 0.0; ///< 0 if the method hears no tone
    std::optional<double> speedRpm;
    std::optional<int> teeth;
    std::optional<double> depth;
    SpeedLimits limits;
    std::vector<double> triedRpm;
    std::optional<double> feedFactor; ///< from a method whose advice is the feed
    bool grinding = false;            ///< the method is one for grinding
    /// How the run went at other speeds and depths. One with no depth had the present one.
    std::vector<Observation> earlier;
    /// The only speeds that automatic control can reach, if it is to follow the advice.
    std::vector<double> reachableRpm;
    // As far as a control tells.
    double spindleOverride = 1.0;
    double feedOverride = 1.0;

    bool operator==(const ChatteringCut&) const = default;
};

/// Advice from a model of the machine, which this room knows nothing of. For any number of threads.
class Adviser {
public:
    virtual ~Adviser() = default;
    [[nodiscard]] virtual int teeth() const = 0;
    [[nodiscard]] virtual std::optional<SpeedSwing> swing() const { return std::nullopt; }
    /// Depends on `cut` alone. May take seconds; on `stop` it returns early, with advice that means nothing.
    [[nodiscard]] virtual Advice advise(const ChatteringCut& cut, const std::stop_token& stop) const = 0;
    /// At once: within the machine's limits, but without the chart.
    [[nodiscard]] virtual Advice adviseUnranked(const ChatteringCut& cut) const = 0;
};

/// The setup that is in use, and the depth on its chart.
struct Guidance {
    std::shared_ptr<const Adviser> adviser;
    std::optional<double> depth;
    std::vector<Observation> told; ///< cuts that the user has tried and judged
    /// Counts the changes of tool, material or width. What a run heard before one says nothing after it.
    int toolChanges = 0;

    bool operator==(const Guidance&) const = default;
};

} // namespace chatter
