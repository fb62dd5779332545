// The stability chart as a belief: a set of machines that explain the setup and the cuts made with it.
#pragma once

#include "core/base/message.h"
#include "core/base/observation.h"
#include "core/process/setup.h"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <vector>

namespace chatter {

/// A cut with this chance of being stable is called safe.
inline constexpr double safeChance = 0.9;
inline constexpr std::size_t maxLearntCuts = 2000;

/// The chance of a stable cut at each of some speeds and depths.
struct Chances {
    std::size_t depths = 0;
    std::vector<float> values; ///< one speed after another

    [[nodiscard]] double at(std::size_t speed, std::size_t depth) const {
        return values[speed * depths + depth];
    }
};

struct LearningOptions {
    std::uint64_t seed = 1;
    /// If it is not known how the cutter meets the work: the setup in each way that it may.
    std::vector<Setup> engagements;
    /// The usual peak of a mode that the setup lacks, over the highest that it has.
    double unforeseenPeak = 0.1;
};

/// How well the machines explain the cuts.
struct BeliefFit {
    std::vector<std::optional<double>>
        chances; ///< of each cut being stable, without caution; nothing for one that was left out
    std::size_t tones = 0;
    double tonesExplained = 0.0;
    double roughness = 1.0;     ///< the model's errors over the usual ones
    double scatter = 0.0;       ///< of the logarithm of the limit, from one cut to the next
    double cuttingFactor = 1.0; ///< on the setup's coefficients
};

/// Immutable. The same inputs give the same belief, on any number of threads.
class Belief {
public:
    /// Takes the cuts that are stable, transitional or chatter, and were made with the setup's structure.
    /// Throws Error, naming the cut, if the setup cannot take its settings. On `stop` it means nothing.
    Belief(const Setup& setup, std::vector<Observation> cuts, const LearningOptions& options = {},
           const std::stop_token& stop = {});

    [[nodiscard]] const Setup& setup() const;
    [[nodiscard]] const std::vector<Observation>& cuts() const;
    /// Those of them that it has learnt from.
    [[nodiscard]] std::size_t learntCount() const;
    [[nodiscard]] const BeliefFit& fit() const;
    /// The setup's modes as the cuts have moved them, each with its spread, and then any mode that the cuts
    /// show and the setup lacks.
    [[nodiscard]] std::vector<Mode> modes() const;
    /// Whether a deeper cut is never more stable.
    [[nodiscard]] bool monotonic() const;

    /// For `cutting`, which is the setup but for values of its process, such as the width. Depths rise, and
    /// are above 0.
    [[nodiscard]] Chances chances(const Setup& cutting, std::span<const double> speedsRpm,
                                  std::span<const double> depths, const std::stop_token& stop = {}) const;
    /// With each cut's own settings. Throws Error as the constructor does.
    [[nodiscard]] std::vector<double> chancesOf(const std::vector<Observation>& cuts) const;

private:
    struct State;
    std::shared_ptr<const State> state_;
};

} // namespace chatter
