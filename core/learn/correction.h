// What the model gets wrong: a shift of the margin that is smooth over speed, and scatter from cut to cut.
#pragma once

#include "core/learn/prior.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace chatter::learn {

/// Between the quick model and the setup's own solver, in logarithms of the limit.
struct ModelError {
    double bias = 0.0; ///< the solver's less the model's
    double spread = 0.0;
    double unit = 1.0; ///< a factor on that, and on every other error of the model
};

class Correction {
public:
    /// Where a cut lies among the knots.
    struct Place {
        std::array<std::int32_t, 4> knots{}; ///< their names
        std::array<std::int32_t, 4> slots{}; ///< among the unknowns; −1 for one that no cut is near
        std::array<float, 4> weights{};
        float narrowing = 0.0F; ///< the logarithm of its width over the setup's
    };
    /// What follows from the unknowns for every cut.
    struct Terms {
        float shift = 0.0F;
        float roughness = 1.0F; ///< a factor on every error of the model
        float perNarrowing = 0.0F;
        float scatter = 0.0F;
    };

    /// Knots near these speeds become unknowns.
    Correction(double cuttingSpread, const ModelError& error, std::span<const double> speedsRpm);

    [[nodiscard]] std::size_t size() const { return overallUnknowns + knots_.size(); }
    [[nodiscard]] double unit() const { return error_.unit; }
    [[nodiscard]] Place placeOf(double speedRpm, double narrowing) const;
    [[nodiscard]] Terms terms(std::span<const float> unknowns) const;
    /// The factor on the setup's cutting coefficients.
    [[nodiscard]] double cuttingFactor(std::span<const float> unknowns) const;
    /// To add to a margin. The knots that are no unknowns are drawn from `seed`.
    [[nodiscard]] static float at(const Place& place, const Terms& terms, std::span<const float> unknowns,
                                  std::uint64_t seed);
    /// The same, quicker, at one of the speeds that it was made for.
    [[nodiscard]] static float atCut(const Place& place, const Terms& terms,
                                     std::span<const float> unknowns) {
        float sum = 0.0F;
        for (std::size_t i = 0; i < place.slots.size(); ++i) {
            sum += place.weights[i] * unknowns[static_cast<std::size_t>(place.slots[i])];
        }
        return terms.shift + terms.roughness * sum + terms.perNarrowing * place.narrowing;
    }

    /// They come first. The first lowers every margin by the prior's cutting spread, and the second shifts it
    /// too.
    static constexpr std::size_t overallUnknowns = 5;

private:
    double cuttingSpread_;
    ModelError error_;
    std::vector<std::int32_t> knots_; ///< rising
};

} // namespace chatter::learn
