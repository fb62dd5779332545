#include "core/detect/revolution/perceptron.h"

#include "core/base/random.h"
#include "core/base/statistics.h"
#include "core/detect/revolution/cut_phases.h"
#include "core/detect/revolution/shipped_weights.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

/// The published four inputs, the steady part of `ci` and a 1 for the bias; or their weights.
using Vector = std::array<double, 6>;
constexpr std::size_t ciInput = 2;
constexpr std::size_t steadyInput = 4;
constexpr std::size_t biasInput = 5;

constexpr std::array<std::string_view, 6> weightNames{"weight_air_ci", "weight_air_ci_sd", "weight_ci",
                                                      "weight_ci_sd",  "weight_steady_ci", "bias"};
constexpr std::array<std::string_view, 6> weightLabels{
    "Weight of ci in air", "Weight of its deviation in air",  "Weight of ci",
    "Weight of ci_sd",     "Weight of the steady part of ci", "Bias"};
constexpr double largestWeight = 1e6;

/// What a whole class inside the margin costs, against the margin's width: a few wrong labels do not move it.
constexpr double classCost = 100.0;
constexpr int fitRounds = 500;

/// The steady part of `ci` grows from none at a steadiness that noise through a mode seldom reaches by
/// chance, to all at that of a tone which wanders a little over such noise.
constexpr double chanceSteadiness = 0.65;
constexpr double fullSteadiness = 0.85;

double dot(const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

std::optional<Vector> inputsOf(const Features& features) {
    using Feature = RevolutionFeature;
    if (features.size() != Feature::Count ||
        features[Feature::Phase] != static_cast<double>(CutPhase::Cutting)) {
        return std::nullopt;
    }
    const double deflection = features[Feature::Deflection].value_or(0.0);
    if (deflection <= 0.0) {
        return std::nullopt;
    }
    const auto input = [&](std::size_t index) { return features[index].value_or(0.0) / deflection; };
    const double steadyShare = std::clamp((features[Feature::Steadiness].value_or(0.0) - chanceSteadiness) /
                                              (fullSteadiness - chanceSteadiness),
                                          0.0, 1.0);
    return Vector{input(Feature::AirCi), input(Feature::AirCiSd),          input(Feature::Ci),
                  input(Feature::CiSd),  steadyShare * input(Feature::Ci), 1.0};
}

Vector weightsIn(const Tuning& tuning) {
    Vector weights = shippedWeights;
    std::size_t given = 0;
    for (std::size_t index = 0; index < weights.size(); ++index) {
        if (const auto found = tuning.find(weightNames[index]); found != tuning.end()) {
            weights[index] = found->second;
            ++given;
        }
    }
    if (given == weights.size() - 1 && !tuning.contains(weightNames[steadyInput])) {
        weights[steadyInput] = 0.0;
    }
    return weights;
}

struct Example {
    Vector inputs{};
    bool chatter = false;
    double cost = 0.0;
    double multiplier = 0.0;
};

double medianCi(std::span<const Example> examples, bool chatter) {
    std::vector<double> values;
    for (const Example& example : examples) {
        if (example.chatter == chatter) {
            values.push_back(example.inputs[ciInput]);
        }
    }
    return values.empty() ? 0.0 : median(values);
}

// A linear support vector machine by dual coordinate descent (Hsieh and others, 2008), in a seeded order.
// The weights of the cut's own vibration are kept from going negative: more of it never means less chatter.
Vector widestMargin(std::vector<Example>& examples) {
    Vector sums{};
    Vector weights{};
    Random random(1);
    for (std::size_t step = 0; step < fitRounds * examples.size(); ++step) {
        Example& example = examples[random.bits() % examples.size()];
        const double sign = example.chatter ? 1.0 : -1.0;
        const double shortfall = 1.0 - sign * dot(weights, example.inputs);
        const double multiplier = std::clamp(
            example.multiplier + shortfall / dot(example.inputs, example.inputs), 0.0, example.cost);
        for (std::size_t index = 0; index < weights.size(); ++index) {
            sums[index] += (multiplier - example.multiplier) * sign * example.inputs[index];
            weights[index] = index >= ciInput && index < biasInput ? std::max(sums[index], 0.0) : sums[index];
        }
        example.multiplier = multiplier;
    }
    return weights;
}

} // namespace

std::vector<TuningKey> perceptronKeys() {
    std::vector<TuningKey> keys;
    keys.reserve(weightNames.size());
    for (std::size_t index = 0; index < weightNames.size(); ++index) {
        keys.push_back({.name = weightNames[index],
                        .label = weightLabels[index],
                        .lowest = -largestWeight,
                        .highest = largestWeight,
                        .typed = false});
    }
    return keys;
}

Tuning weightsOf(const Tuning& tuning) {
    const Vector weights = weightsIn(tuning);
    Tuning named;
    for (std::size_t index = 0; index < weights.size(); ++index) {
        named.emplace(weightNames[index], weights[index]);
    }
    return named;
}

std::optional<double> perceptronSum(const Features& features, const Tuning& tuning) {
    const std::optional<Vector> inputs = inputsOf(features);
    if (!inputs) {
        return std::nullopt;
    }
    return dot(weightsIn(tuning), *inputs);
}

std::optional<bool> perceptronDecides(const Features& features, const Tuning& tuning) {
    const std::optional<double> sum = perceptronSum(features, tuning);
    if (!sum) {
        return std::nullopt;
    }
    // A drifting sensor can pass for a very light cut, whose small deflection magnifies the noise.
    return *sum > 0.0 && features[RevolutionFeature::Ci].value_or(0.0) >
                             loudOverAir * features[RevolutionFeature::AirCi].value_or(0.0);
}

Tuning fitPerceptron(std::span<const LabelledWindow> windows, const Tuning& start) {
    std::vector<Example> examples;
    double chatterWeight = 0.0;
    double stableWeight = 0.0;
    for (const LabelledWindow& window : windows) {
        if (const std::optional<Vector> inputs = inputsOf(window.features); inputs && window.weight > 0.0) {
            examples.push_back({.inputs = *inputs, .chatter = window.chatter, .cost = window.weight});
            (window.chatter ? chatterWeight : stableWeight) += window.weight;
        }
    }
    // One scale for all inputs, between the classes: an input that hardly varies is not blown up.
    const double scale = std::sqrt(medianCi(examples, false) * medianCi(examples, true));
    if (scale <= 0.0) {
        return start;
    }
    for (Example& example : examples) {
        example.cost *= classCost / (example.chatter ? chatterWeight : stableWeight);
        for (double& input : std::span(example.inputs).first(biasInput)) {
            input /= scale;
        }
    }
    const Vector weights = widestMargin(examples);

    // With a bias of -1 the rest of the sum is the indicator.
    const double bias = std::max(std::abs(weights[biasInput]), 1.0 / largestWeight);
    Tuning tuning = start;
    for (std::size_t index = 0; index < weights.size(); ++index) {
        const double weight = weights[index] / (index == biasInput ? bias : bias * scale);
        tuning[std::string(weightNames[index])] = std::clamp(weight, -largestWeight, largestWeight);
    }
    return tuning;
}

} // namespace chatter
