#include "tests/core/detect/shop/scorer_training.h"

#include "core/base/parallel.h"
#include "core/detect/auto/persistence.h"
#include "tests/core/detect/shop/draw.h"

#include <bit>
#include <numeric>

namespace chatter::test {
namespace {

using namespace tones;

constexpr std::size_t weightCount = sizeof(ScorerWeights) / sizeof(float);
using Flat = std::array<float, weightCount>;
constexpr std::size_t batchSize = 512;
constexpr double noOdds = -20.0;

/// The tones of a window that share a label: the cut's in a window of chatter, or those that are not chatter.
struct Bag {
    std::span<const PackedTone> tones;
    bool chatter = false;
    bool foreignOnly = false;
    float weight = 0.0F;
    float urge = 0.0F; ///< how often it is worth drawing

    [[nodiscard]] std::pair<const PackedTone*, double> likeliest(const ScorerWeights& weights) const {
        std::pair<const PackedTone*, double> best{nullptr, noOdds};
        for (const PackedTone& tone : tones) {
            if (chatter ? tone.suspect : tone.foreign || !foreignOnly) {
                const double odds = chatterOdds(tone.unpacked(), weights);
                best = best.first == nullptr || odds > best.second ? std::pair(&tone, odds) : best;
            }
        }
        return best;
    }

    /// The slope of the logistic loss.
    [[nodiscard]] double error(double odds) const {
        return 1.0 / (1.0 + std::exp(-odds)) - (chatter ? 1.0 : 0.0);
    }
};

/// Once a false alarm sounds, a further window of it matters less.
double nearnessToAlarm(const Persistence& persistence) {
    return persistence.evidence() * (persistence.alarm() ? 0.3 : 1.0);
}

/// Runs the rule of persistence over a lesson, so that the windows that decide it count most.
std::vector<Bag> weighWindows(const Lesson& lesson, const ScorerWeights& weights, const TrainingPlan& plan) {
    constexpr double usualWindows = 80.0;
    constexpr double heldWeight = 0.7;
    constexpr double earlyWeight = 5.0;
    constexpr int earlyWindows = 12;
    int waited = 0;
    const auto chattering =
        static_cast<double>(std::ranges::count(lesson.windows, Truth::Chatter, &LessonWindow::truth));
    // With no speed the detector may ask for one, so a missed alarm costs less than a false one.
    const double caution = lesson.speedGiven ? 1.0 : 2.0;
    std::vector<Bag> bags;
    Persistence persistence;
    for (const LessonWindow& window : lesson.windows) {
        const auto tones = std::span(lesson.tones).subspan(window.firstTone, window.tones);
        const auto add = [&](Bag bag, const auto& weightOf) {
            const auto [tone, odds] = bag.likeliest(weights);
            if (!bag.foreignOnly) {
                persistence.add(odds, odds, lesson.hopSeconds);
            }
            bag.weight = static_cast<float>(weightOf());
            bag.urge = bag.weight * static_cast<float>(0.01 + std::abs(bag.error(odds)));
            if (tone != nullptr && bag.weight > 0.0F) {
                bags.push_back(bag);
            }
        };
        if (window.truth == Truth::Chatter) {
            const double need = persistence.alarm()        ? heldWeight
                                : ++waited <= earlyWindows ? earlyWeight
                                                           : 1.5;
            add({tones, true},
                [&] { return need * usualWindows / std::max(chattering, 0.5 * usualWindows); });
            add({tones, false, true}, [] { return 0.3; });
        } else {
            // An alarm that comes before chatter has grown, or outlasts it, does little harm.
            const bool harmless = chattering > 0.0;
            add({tones}, [&] {
                const double near = harmless ? 0.0 : nearnessToAlarm(persistence);
                return window.truth == Truth::Calm ? caution * (plan.calmWeight + plan.alarmWeight * near)
                                                   : 0.0;
            });
        }
    }
    return bags;
}

void addSlope(const FeatureValues& features, float error, const ScorerWeights& weights,
              ScorerWeights& slope) {
    PerTest back = scoreOf(features, weights).shares;
    for (std::size_t test = 0; test < testCount; ++test) {
        // Shares that are next to nothing would make numbers too small to reckon with quickly.
        back[test] = back[test] > 1e-6F ? error * back[test] : 0.0F;
        slope.offsets[test] += back[test];
    }
    for (std::size_t feature = 0; feature < featureCount; ++feature) {
        for (std::size_t test = 0; test < testCount; ++test) {
            slope.ofFeatures[feature][test] += (features[feature] - 0.5F) * back[test];
        }
    }
}

void keepSigns(ScorerWeights& weights) {
    for (std::size_t feature = 0; feature < featureCount; ++feature) {
        const auto sign = static_cast<float>(featureKinds[feature].sign);
        for (float& weight : weights.ofFeatures[feature]) {
            weight = sign * weight < 0.0F ? 0.0F : weight;
        }
    }
}

/// Adam's rule of descent.
class Descent {
public:
    void step(ScorerWeights& weights, ScorerWeights slope, float rate, float decay) {
        for (std::size_t test = 0; test < testCount; ++test) {
            for (std::size_t feature = 0; feature < featureCount; ++feature) {
                slope.ofFeatures[feature][test] += decay * weights.ofFeatures[feature][test];
            }
        }
        auto values = std::bit_cast<Flat>(weights);
        const auto slopes = std::bit_cast<Flat>(slope);
        warmth_ += 0.002F * (1.0F - warmth_);
        for (std::size_t index = 0; index < weightCount; ++index) {
            mean_[index] += 0.1F * (slopes[index] - mean_[index]);
            square_[index] += 0.002F * (slopes[index] * slopes[index] - square_[index]);
            values[index] -= rate * mean_[index] / (std::sqrt(square_[index] / warmth_) + 1e-9F);
        }
        weights = std::bit_cast<ScorerWeights>(values);
        keepSigns(weights);
    }

private:
    Flat mean_{};
    Flat square_{};
    float warmth_ = 0.0F;
};

ScorerWeights firstGuess(Draw& draw) {
    ScorerWeights weights;
    for (auto& ofFeature : weights.ofFeatures) {
        std::ranges::generate(ofFeature, [&] { return static_cast<float>(0.6 * draw.noise()); });
    }
    std::ranges::generate(weights.offsets, [&] { return static_cast<float>(draw.noise()); });
    keepSigns(weights);
    return weights;
}

/// About `count` of the bags, in random order, each as often as its urge asks and weighted to make up for it.
std::vector<Bag> drawBags(std::span<const std::vector<Bag>> all, std::size_t count, Draw& draw) {
    double urges = 0.0;
    double weights = 0.0;
    for (const std::vector<Bag>& bags : all) {
        for (const Bag& bag : bags) {
            urges += bag.urge;
            weights += bag.weight;
        }
    }
    std::vector<Bag> drawn;
    double owed = draw.uniform(0.0, 1.0);
    for (const std::vector<Bag>& bags : all) {
        for (const Bag& bag : bags) {
            for (owed += bag.urge / urges * static_cast<double>(count); owed >= 1.0; owed -= 1.0) {
                drawn.push_back(bag);
                drawn.back().weight = static_cast<float>(bag.weight / bag.urge * urges / weights);
                std::swap(drawn.back(), drawn[draw.bits() % drawn.size()]);
            }
        }
    }
    return drawn;
}

} // namespace

ScorerWeights trainScorer(std::span<const Lesson> lessons, const TrainingPlan& plan) {
    Draw draw(1);
    ScorerWeights weights = firstGuess(draw);
    Descent descent;
    // The weights swing as the hard cuts change from round to round; the mean of the last rounds is steadier.
    Flat mean{};
    float averaged = 0.0F;
    for (int round = 0; round < plan.rounds; ++round) {
        std::vector<std::vector<Bag>> all(lessons.size());
        parallelFor(lessons.size(),
                    [&](std::size_t index) { all[index] = weighWindows(lessons[index], weights, plan); });
        const std::vector<Bag> bags = drawBags(all, plan.windowsPerRound, draw);
        const auto rate = static_cast<float>(0.06 * std::pow(0.02, static_cast<double>(round) / plan.rounds));
        for (std::size_t start = 0; start + batchSize <= bags.size(); start += batchSize) {
            ScorerWeights slope;
            for (const Bag& bag : std::span(bags).subspan(start, batchSize)) {
                const auto [tone, odds] = bag.likeliest(weights);
                addSlope(tone->unpacked(), bag.weight * static_cast<float>(bag.error(odds)) / batchSize,
                         weights, slope);
            }
            descent.step(weights, slope, rate, static_cast<float>(plan.decay));
        }
        if (3 * round >= 2 * plan.rounds) {
            averaged += 1.0F;
            std::ranges::transform(
                mean, std::bit_cast<Flat>(weights), mean.begin(),
                [&](float before, float now) { return before + (now - before) / averaged; });
        }
    }
    return averaged > 0.0F ? std::bit_cast<ScorerWeights>(mean) : weights;
}

} // namespace chatter::test
