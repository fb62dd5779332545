// One interface to every detector, and the table of them.
#pragma once

#include "core/base/observation.h"
#include "core/detect/reading.h"
#include "core/detect/speed_swing.h"
#include "core/detect/tuning.h"
#include "core/signal/block.h"

#include <memory>

namespace chatter {

inline constexpr double minSpeedRpm = 1.0;
inline constexpr double maxSpeedRpm = 500'000.0;
inline constexpr int maxTeeth = 1000;

/// More grits than that pass too fast to be heard, and leave only the tones of the wheel as a whole.
constexpr int audibleTeeth(int edges) {
    return edges <= maxTeeth ? edges : 1;
}

/// What is known of the cut, typed by the user or reported by the machine.
struct CutConditions {
    std::optional<double> speedRpm;
    std::optional<int> teeth;        ///< 1 for turning and grinding
    bool cutting = false;            ///< the signal starts in the cut
    std::optional<SpeedSwing> swing; ///< from the setup

    bool operator==(const CutConditions&) const = default;
};

inline CutConditions conditionsOf(const Observation& cut) {
    return {.speedRpm = cut.speedRpm, .teeth = cut.teeth};
}

/// Causal, and blind to how the signal is cut into blocks.
class Detector {
public:
    virtual ~Detector() = default;

    /// Takes finite samples and appends a reading for each window they complete.
    /// A jump in the index is a gap, which no window spans. But see DetectorMethod::bridgesLosses.
    virtual void push(const Block& block, std::vector<Reading>& readings) = 0;

    /// Holds from the next sample on.
    virtual void setConditions(const CutConditions& conditions) = 0;

    /// The same, for a tuning that tuningOf() has completed.
    virtual void setTuning(const Tuning& /*tuning*/) {}

    /// Of everything so far, as the method's `findings` names them.
    [[nodiscard]] virtual Features findings() const { return {}; }
};

/// What a method advises when it finds chatter.
enum class AdviceKind {
    Speed,    ///< one that puts the teeth in phase with the tone
    Feed,     ///< the reading's `feedFactor`
    Grinding, ///< the chart's nearest stable point; without one less speed, then less depth, then more feed
};

struct ChannelRole {
    std::string_view label; ///< such as "X, feed force"
    /// Taken for it, in any case, if the user chooses no channels and the stream has one of these names.
    std::vector<std::string_view> usualNames;
    bool optional = false; ///< only at the end of the list
};

/// A window of a cut whose outcome is known.
struct LabelledWindow {
    Features features;
    bool chatter = false;
    double weight = 1.0; ///< so that a long cut counts no more than a short one
};

struct DetectorMethod {
    std::string_view name;    ///< as typed after --method
    std::string_view summary; ///< one line for help texts and tooltips
    std::vector<std::string_view> features;
    /// `stream` has a channel for each role, in their order. Throws UsageError if it cannot work on it.
    std::unique_ptr<Detector> (*create)(const StreamInfo& stream, const CutConditions& conditions,
                                        const Tuning& tuning) = nullptr;

    std::vector<ChannelRole> roles; ///< empty if it takes any channels
    std::vector<TuningKey> keys;
    std::vector<std::string_view> findings; ///< added to the result of a run
    AdviceKind adviceKind = AdviceKind::Speed;

    // Null for a method that is not trained.

    /// Whether a window of cutting is chatter. Nothing if it is not one to judge, such as air or an entry,
    /// which must not depend on the keys that `fit` sets.
    std::optional<bool> (*decide)(const Features& features, const Tuning& tuning) = nullptr;
    /// From windows of both classes. What it does not fit stays as in `start`.
    Tuning (*fit)(std::span<const LabelledWindow> windows, const Tuning& start) = nullptr;

    std::optional<int> teeth; ///< for its advice, where none are given: 1 for a method made for turning
    /// For a method made for bursts: its state outlasts a gap that ends this soon after a reading.
    double longestPause = 0.0;
    /// Short losses are filled in for it, so that it judges across them.
    bool bridgesLosses = false;
};

/// Every method; the first is the default.
const std::vector<DetectorMethod>& detectorMethods();

/// Throws UsageError, listing the methods, if there is none of this name.
const DetectorMethod& detectorMethod(std::string_view name);

/// The profile's values for this method, and the initial ones for the rest.
/// Throws UsageError for a key that is unknown or out of its range.
Tuning tuningOf(const DetectorMethod& method, const Profile& profile);

/// Where a method's features hold the one of this name, if they do.
std::optional<std::size_t> featureIndex(const DetectorMethod& method, std::string_view name);

} // namespace chatter
