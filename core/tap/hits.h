// Hammer hits found in a two-channel stream, and the frequency response that they give.
#pragma once

#include "core/base/message.h"
#include "core/dynamics/frf.h"
#include "core/signal/block.h"

#include <memory>

namespace chatter {

enum class ResponseUnit { MetresPerSecondSquared, G, MetresPerSecond, Metres };

/// "m/s2", "g", "m/s", "m", and the usual other spellings of them.
std::optional<ResponseUnit> responseUnitNamed(std::string_view name);

/// Nothing if the unit is no force.
std::optional<double> newtonsPer(std::string_view unit);

struct TapSettings {
    /// Names, or numbers from 1. Else by their units, or the first and the second.
    std::optional<std::string> force;
    std::optional<std::string> response;
    std::optional<ResponseUnit> responseUnit; ///< else the channel's, or m/s² with a warning
    std::optional<double> trigger;            ///< N; else from the noise
    double preTrigger = 0.005;                ///< s
    double length = 1.0;                      ///< s after the trigger, or up to the next hit or the end
    bool forceWindow = true;
    bool exponentialWindow = true;
    double sensorMass = 0.0; ///< kg, which is taken out of the response

    bool operator==(const TapSettings&) const = default;
};

struct Hit {
    double time = 0.0; ///< of the trigger, in its stream
    double rateHz = 0.0;
    std::vector<double> force;    ///< N, from the pre-trigger on
    std::vector<double> response; ///< in SI
    int derivative = 2;           ///< of the displacement that `response` is
    double peakForce = 0.0;
    Message rejection; ///< why it is not to be used; empty for a good hit
};

/// Blind to how the signal is cut into blocks. Memory is bounded.
class HitFinder {
public:
    /// Throws UsageError for channels or settings that cannot work.
    HitFinder(const StreamInfo& stream, const TapSettings& settings);
    ~HitFinder();

    /// The hits that this block completes, good or not.
    std::vector<Hit> push(const Block& block);
    /// At the end of the stream.
    std::vector<Hit> finish();

    /// Why there has been no good hit: none at all, swapped channels, a dead sensor. Else empty.
    [[nodiscard]] Message diagnosis() const;
    std::vector<Message> takeWarnings();

private:
    struct State;
    std::unique_ptr<State> state_;
};

struct AveragedHits {
    Frf frf;
    std::vector<Message> warnings;
};

/// The H1 average of the good hits. Throws Error if there are none, or their rates differ.
AveragedHits averageHits(std::span<const Hit> hits, const TapSettings& settings);

} // namespace chatter
