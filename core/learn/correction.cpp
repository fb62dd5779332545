#include "core/learn/correction.h"

#include "core/learn/bell.h"

#include <algorithm>
#include <cmath>

namespace chatter::learn {
namespace {

enum Overall : std::size_t { Coefficients, Blunder, Roughness, OverWidth, Scatter };

// Knots lie so far apart in the logarithm of the speed: for a drift of the coefficients, and for the shape of
// a lobe.
constexpr double driftStep = 0.4;
constexpr double shapeStep = 0.04;
// Deviations of the logarithm of the limit, on a machine that the model suits.
constexpr double usualDrift = 0.05;
constexpr double leastShapeError = 0.03;
constexpr double mostShapeError = 0.25;
constexpr float usualScatter = 0.02F;
constexpr float usualWidthError = 0.08F;
/// One machine in ten lies past this many deviations, and is far from what the model says.
constexpr float rare = 1.3F;

} // namespace

Correction::Correction(double cuttingSpread, const ModelError& error, std::span<const double> speedsRpm)
    : cuttingSpread_(cuttingSpread),
      error_{error.bias, std::clamp(error.spread, leastShapeError, mostShapeError), error.unit} {
    std::vector<std::int32_t> near;
    for (const double speedRpm : speedsRpm) {
        std::ranges::copy(placeOf(speedRpm, 0.0).knots, std::back_inserter(near));
    }
    std::ranges::sort(near);
    std::ranges::unique_copy(near, std::back_inserter(knots_));
}

Correction::Place Correction::placeOf(double speedRpm, double narrowing) const {
    Place place{.narrowing = static_cast<float>(narrowing)};
    for (const std::int32_t kind : {0, 1}) {
        const double steps = std::log(speedRpm) / (kind == 0 ? driftStep : shapeStep);
        const double below = std::floor(steps);
        for (const std::int32_t side : {0, 1}) {
            const std::size_t i = 2 * static_cast<std::size_t>(kind) + static_cast<std::size_t>(side);
            place.knots.at(i) = 2 * (static_cast<std::int32_t>(below) + side) + kind;
            // Sine and cosine keep the deviation the same between the knots.
            place.weights.at(i) = static_cast<float>(error_.unit * (kind == 0 ? usualDrift : error_.spread) *
                                                     std::cos(pi / 2.0 * (steps - below - side)));
            const auto found = std::ranges::lower_bound(knots_, place.knots.at(i));
            place.slots.at(i) = found != knots_.end() && *found == place.knots.at(i)
                                    ? static_cast<std::int32_t>(overallUnknowns) +
                                          static_cast<std::int32_t>(found - knots_.begin())
                                    : -1;
        }
    }
    return place;
}

double Correction::cuttingFactor(std::span<const float> unknowns) const {
    return std::exp(error_.bias - terms(unknowns).shift);
}

Correction::Terms Correction::terms(std::span<const float> unknowns) const {
    // A wrong material, or a tap with the wrong unit: one in seven is off, and one in twenty by a factor of
    // two.
    constexpr float blunderEdge = 1.5F;
    constexpr float ofBlunder = 1.4F;
    constexpr float widestScatter = 1.2F;
    const auto risingTail = [](float deviations, float slope, float tailSlope) {
        return std::exp(slope * deviations + tailSlope * std::max(0.0F, deviations - rare));
    };
    const float roughness =
        std::min(risingTail(unknowns[Roughness], 0.35F, 1.6F), 0.8F / static_cast<float>(error_.spread));
    return {.shift = static_cast<float>(error_.bias - cuttingSpread_ * unknowns[Coefficients]) -
                     ofBlunder * beyond(unknowns[Blunder], blunderEdge),
            .roughness = roughness,
            .perNarrowing = usualWidthError * std::sqrt(roughness) * unknowns[OverWidth],
            .scatter = static_cast<float>(error_.unit) *
                       std::min(widestScatter, usualScatter * std::sqrt(roughness) *
                                                   risingTail(unknowns[Scatter], 0.35F, 2.2F))};
}

float Correction::at(const Place& place, const Terms& terms, std::span<const float> unknowns,
                     std::uint64_t seed) {
    float sum = 0.0F;
    for (std::size_t i = 0; i < place.slots.size(); ++i) {
        const std::uint64_t own = seed + (static_cast<std::uint64_t>(place.knots[i]) << 32U);
        sum += place.weights[i] * (place.slots[i] < 0 ? static_cast<float>(Random(own).noise())
                                                      : unknowns[static_cast<std::size_t>(place.slots[i])]);
    }
    return terms.shift + terms.roughness * sum + terms.perNarrowing * place.narrowing;
}

} // namespace chatter::learn
