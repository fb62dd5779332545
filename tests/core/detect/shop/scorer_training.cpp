#include "tests/core/detect/shop/scorer_training.h"

#include "core/base/parallel.h"
#include "core/detect/auto/persistence.h"
#include "tests/core/detect/shop/draw.h"

#include <bit>
#include <functional>
#include <numeric>

namespace chatter::test {
namespace {

using namespace tones;

constexpr std::size_t weightCount = sizeof(ScorerWeights) / sizeof(float);
using Flat = std::array<float, weightCount>;
constexpr std::size_t batchSize = 512;

/// A window's likeliest tone of those that share a label: the cut's in a window of chatter, or those that are
/// not chatter.
struct Example {
    const PackedTone* tone = nullptr;
    bool chatter = false;
    float weight = 0.0F;
    float urge = 0.0F; ///< how often it is worth drawing
};

double probability(double odds) {
    return 1.0 / (1.0 + std::exp(-odds));
}

/// The slope of the logistic loss.
double errorOf(bool chatter, double odds, const TrainingPlan& plan) {
    return chatter ? -probability(-odds) * probability(odds - plan.hopelessOdds) : probability(odds);
}

/// Most tones are far from mattering, and are scored again only in a thorough round.
void rescore(const Lesson& lesson, const ScorerWeights& weights, bool thorough, std::vector<float>& odds) {
    constexpr float remoteOdds = -5.5F;
    constexpr float farBehind = 2.5F;
    odds.resize(lesson.tones.size());
    for (const LessonWindow& window : lesson.windows) {
        const auto tones = std::span(lesson.tones).subspan(window.firstTone, window.tones);
        const std::span<float> own = std::span(odds).subspan(window.firstTone, window.tones);
        const float least = own.empty() ? 0.0F : std::max(remoteOdds, std::ranges::max(own) - farBehind);
        for (std::size_t index = 0; index < own.size(); ++index) {
            const bool wanted = window.truth == Truth::Chatter && tones[index].suspect;
            if (thorough || own[index] > (wanted ? least - farBehind : least)) {
                own[index] = static_cast<float>(chatterOdds(tones[index].unpacked(), weights));
            }
        }
    }
}

/// Once a false alarm sounds, a further window of it matters less.
double nearnessToAlarm(const Persistence& persistence) {
    return persistence.evidence() * (persistence.alarm() ? 0.3 : 1.0);
}

bool growsPlainly(const PackedTone& tone) {
    constexpr double leastSwellDb = 10.0;
    constexpr double leastShareDb = -13.0;
    const FeatureValues features = tone.unpacked();
    return tone.suspect && features.get(Feature::SwellOverAll) > leastSwellDb &&
           features.get(Feature::Share) > leastShareDb;
}

/// Its place among the tones of a window, of those that count.
std::optional<std::size_t> likeliest(std::span<const PackedTone> tones, std::span<const ScoredTone> scored,
                                     const auto& counts) {
    std::optional<std::size_t> best;
    for (std::size_t index = 0; index < tones.size(); ++index) {
        if (std::invoke(counts, tones[index]) && (!best || scored[index].odds > scored[*best].odds)) {
            best = index;
        }
    }
    return best;
}

/// Runs the rule of persistence over a lesson, so that the windows that decide it count most.
std::vector<Example> examplesOf(const Lesson& lesson, std::span<const float> odds, const TrainingPlan& plan) {
    constexpr double usualWindows = 40.0;
    constexpr double heldWeight = 0.7;
    constexpr int earlyWindows = 6;
    // A recording that begins in chatter looks at first like a pump in air, which is far more common.
    constexpr double firstListening = 0.45;
    constexpr double listeningWeight = 0.2;
    int waited = 0;
    double seconds = 0.0;
    const auto chattering =
        static_cast<double>(std::ranges::count(lesson.windows, Truth::Chatter, &LessonWindow::truth));
    const double caution = lesson.speedGiven ? 1.0 : plan.blindWeight;
    std::vector<Example> examples;
    Persistence persistence;
    std::vector<ScoredTone> scored;
    for (const LessonWindow& window : lesson.windows) {
        const auto tones = std::span(lesson.tones).subspan(window.firstTone, window.tones);
        scored.clear();
        for (const PackedTone& tone : tones) {
            scored.push_back({tone.hz, odds[window.firstTone + scored.size()], tone.mayBeTeeth});
        }
        for (int hop = 0; hop < Lesson::hopsPerWindow; ++hop) {
            persistence.add(scored, lesson.hopSeconds, lesson.speedGiven);
        }
        const auto add = [&](bool chatter, double ofWindow, const auto& counts) {
            const double weight = lesson.weight * ofWindow;
            if (const std::optional<std::size_t> best = likeliest(tones, scored, counts)) {
                const double urge = weight * (0.01 + std::abs(errorOf(chatter, scored[*best].odds, plan)));
                examples.push_back(
                    {&tones[*best], chatter, static_cast<float>(weight), static_cast<float>(urge)});
            }
        };
        seconds += Lesson::hopsPerWindow * lesson.hopSeconds;
        if (window.truth == Truth::Chatter) {
            const double need = seconds < firstListening   ? listeningWeight
                                : persistence.alarm()      ? heldWeight
                                : ++waited <= earlyWindows ? plan.earlyWeight
                                                           : 1.5;
            add(true, need * usualWindows / std::max(chattering, 0.5 * usualWindows), &PackedTone::suspect);
            add(false, 0.3, &PackedTone::foreign);
        } else if (window.truth == Truth::Unclear && !persistence.alarm() && waited == 0 &&
                   chattering > 0.0) {
            // A warning is worth most while chatter still grows.
            add(true, plan.growingWeight, growsPlainly);
        } else if (window.truth == Truth::Calm) {
            // An alarm that comes before chatter has grown, or outlasts it, does little harm.
            const double near = chattering > 0.0 ? 0.0 : nearnessToAlarm(persistence);
            add(false, caution * (plan.calmWeight + plan.alarmWeight * near),
                [](const PackedTone&) { return true; });
        }
    }
    return examples;
}

void addSlope(const Example& example, const ScorerWeights& weights, const TrainingPlan& plan, Draw& draw,
              ScorerWeights& slope) {
    FeatureValues features = example.tone->unpacked();
    static_assert(featureCount <= 128);
    const std::array signs{draw.bits(), draw.bits()};
    for (std::size_t index = 0; index < featureCount; ++index) {
        features[index] +=
            plan.blur * (static_cast<float>(signs[index / 64] >> index % 64 & 1U) * 2.0F - 1.0F);
    }
    auto [odds, back] = scoreOf(features, weights);
    const auto error = static_cast<float>(example.weight * errorOf(example.chatter, odds, plan) / batchSize);
    for (std::size_t test = 0; test < testCount; ++test) {
        // Shares that are next to nothing would make numbers too small to reckon with quickly.
        back[test] = back[test] > 1e-6F ? error * back[test] : 0.0F;
        slope.offsets[test] += back[test];
    }
    for (std::size_t feature = 0; feature < featureCount; ++feature) {
        const float centred = features[feature] - 0.5F;
        for (std::size_t test = 0; test < testCount; ++test) {
            slope.ofFeatures[feature][test] += centred * back[test];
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

/// About `count` of the examples, in random order, each as often as its urge asks and weighted to make up for
/// it.
std::vector<Example> drawExamples(std::span<const std::vector<Example>> all, std::size_t count, Draw& draw) {
    double urges = 0.0;
    double weights = 0.0;
    for (const std::vector<Example>& examples : all) {
        for (const Example& example : examples) {
            urges += example.urge;
            weights += example.weight;
        }
    }
    std::vector<Example> drawn;
    double owed = draw.uniform(0.0, 1.0);
    for (const std::vector<Example>& examples : all) {
        for (const Example& example : examples) {
            for (owed += example.urge / urges * static_cast<double>(count); owed >= 1.0; owed -= 1.0) {
                drawn.push_back(example);
                drawn.back().weight = static_cast<float>(example.weight / example.urge * urges / weights);
                std::swap(drawn.back(), drawn[draw.bits() % drawn.size()]);
            }
        }
    }
    return drawn;
}

} // namespace

ScorerWeights trainScorer(std::span<const Lesson> lessons, const TrainingPlan& plan) {
    Draw draw(plan.seed);
    ScorerWeights weights = firstGuess(draw);
    Descent descent;
    // The weights swing as the hard cuts change from round to round; the mean of the last rounds is steadier.
    Flat mean{};
    float averaged = 0.0F;
    std::vector<std::vector<float>> odds(lessons.size());
    for (int round = 0; round < plan.rounds; ++round) {
        std::vector<std::vector<Example>> all(lessons.size());
        parallelFor(lessons.size(), [&](std::size_t index) {
            rescore(lessons[index], weights, round < 2 || round % 6 == 3, odds[index]);
            all[index] = examplesOf(lessons[index], odds[index], plan);
        });
        const std::vector<Example> examples = drawExamples(all, plan.windowsPerRound, draw);
        const auto rate = static_cast<float>(0.06 * std::pow(0.02, static_cast<double>(round) / plan.rounds));
        for (std::size_t start = 0; start + batchSize <= examples.size(); start += batchSize) {
            ScorerWeights slope;
            for (const Example& example : std::span(examples).subspan(start, batchSize)) {
                addSlope(example, weights, plan, draw, slope);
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
