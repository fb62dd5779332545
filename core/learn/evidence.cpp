#include "core/learn/evidence.h"

#include "core/learn/bell.h"
#include "core/stability/judge_cuts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace chatter::learn {
namespace {

/// The density of a tone that is none of the model's, over the logarithm of its frequency: one in twelve,
/// anywhere in six octaves.
constexpr float strayTone = 0.02F;

/// Over the logarithm of the frequency too. Chatter has lines at whole multiples of the edges' frequency plus
/// and minus its own, and a sensor may hear any of them best.
float toneDensity(float heardHz, float predictedHz, float edgeHz, float overLimit) {
    constexpr std::array bandShares{0.72F, 0.05F, 0.018F, 0.01F, 0.007F, 0.005F, 0.004F};
    constexpr float mirroredShare = 0.005F;
    // A tone moves as the cut goes past its limit.
    constexpr float usualWidth = 0.006F;
    constexpr float widening = 0.012F;
    constexpr float farOver = 1.5F;
    // Student's with three degrees of freedom.
    constexpr float peak = 0.3676F;
    if (!(predictedHz > 0.0F)) {
        return 0.0F;
    }
    const float width = predictedHz * (usualWidth + widening * std::clamp(overLimit, 0.0F, farOver));
    const float widthsPerBand = edgeHz / width;
    const auto within = [&](float bands, std::size_t band) {
        const float off = (bands - static_cast<float>(static_cast<int>(band))) * widthsPerBand;
        const float tail = 1.0F + off * off * (1.0F / 3.0F);
        return 1.0F / (tail * tail);
    };
    const auto nearest = [](float bands, std::size_t most) {
        return static_cast<std::size_t>(static_cast<int>(std::min(bands + 0.5F, static_cast<float>(most))));
    };
    const float apart = std::abs(heardHz - predictedHz) / edgeHz;
    const float together = (heardHz + predictedHz) / edgeHz;
    const std::size_t side = std::max<std::size_t>(1, nearest(apart, bandShares.size() - 1));
    return (bandShares[0] * within(apart, 0) + bandShares[side] * within(apart, side) +
            mirroredShare * within(together, nearest(together, 2 * bandShares.size()))) *
           peak * heardHz / width;
}

float toneDensity(float heardHz, float edgeHz, const Onset& onset) {
    return (1.0F - onset.rivalShare) * toneDensity(heardHz, onset.hz, edgeHz, -onset.margin) +
           onset.rivalShare * toneDensity(heardHz, onset.rivalHz, edgeHz, -onset.margin);
}

} // namespace

Evidence::Evidence(std::vector<CutGroup> groups, const Correction& correction) : groups_(std::move(groups)) {
    constexpr double sameSpeed = 0.01;
    constexpr Interval possibleHz{1.0, 1e5};
    for (const CutGroup& group : groups_) {
        for (const Observation& cut : group.cuts) {
            const auto [speedRpm, depth] = pointOf(cut);
            const bool hasTone = cut.outcome != Outcome::Stable && cut.chatterHz > possibleHz.low &&
                                 cut.chatterHz < possibleHz.high;
            const double heardHz = hasTone ? cut.chatterHz.value() : 0.0;
            probes_.push_back({speedRpm, depth, group.contact->loadAt(depth), heardHz > 0.0});
            cuts_.push_back({correction.placeOf(speedRpm, group.narrowing), cut.outcome,
                             static_cast<float>(heardHz),
                             static_cast<float>(spindleHz(speedRpm) * group.edges)});
        }
    }
    for (Cut& cut : cuts_) {
        const auto alike = std::ranges::count_if(cuts_, [&](const Cut& other) {
            return other.heardHz > 0.0F && std::abs(other.edgeHz / cut.edgeHz - 1.0) < sameSpeed;
        });
        cut.toneWeight = 1.0F / static_cast<float>(std::max<std::ptrdiff_t>(alike, 1));
    }
}

double Evidence::cost() const {
    constexpr double ofTone = 0.08;
    double sum = ofTone * static_cast<double>(tonesHz().size());
    for (const CutGroup& group : groups_) {
        sum += group.contact->cost(group.cuts.size());
    }
    return sum;
}

std::vector<double> Evidence::tonesHz() const {
    std::vector<double> tones;
    for (const Cut& cut : cuts_) {
        if (cut.heardHz > 0.0F) {
            tones.push_back(cut.heardHz);
        }
    }
    return tones;
}

template <typename Use>
void Evidence::forOnsets(const Draw& draw, const Use& use) const {
    thread_local std::vector<Onset> onsets;
    onsets.resize(cuts_.size());
    std::size_t first = 0;
    for (const CutGroup& group : groups_) {
        const std::size_t count = group.cuts.size();
        group.contact->solve(draw, std::span(probes_).subspan(first, count),
                             std::span(onsets).subspan(first, count));
        first += count;
    }
    for (std::size_t i = 0; i < cuts_.size(); ++i) {
        use(i, onsets[i]);
    }
}

float Evidence::solve(const Draw& draw, std::span<float> margins) const {
    float sum = 0.0F;
    forOnsets(draw, [&](std::size_t i, const Onset& onset) {
        const Cut& cut = cuts_[i];
        margins[i] = onset.margin;
        if (cut.heardHz > 0.0F) {
            sum += cut.toneWeight * std::log(strayTone + toneDensity(cut.heardHz, cut.edgeHz, onset));
        }
    });
    return sum;
}

std::vector<float> Evidence::tonesExplained(const Draw& draw) const {
    std::vector<float> chances;
    forOnsets(draw, [&](std::size_t i, const Onset& onset) {
        if (const Cut& cut = cuts_[i]; cut.heardHz > 0.0F) {
            const float density = toneDensity(cut.heardHz, cut.edgeHz, onset);
            chances.push_back(density / (density + strayTone));
        }
    });
    return chances;
}

std::vector<Veto> Evidence::overlooked(const Draw& draw, const Correction::Terms& terms,
                                       std::span<const float> unknowns) const {
    std::vector<Veto> vetoes;
    forOnsets(draw, [&](std::size_t i, const Onset& onset) {
        const float margin = onset.margin + Correction::atCut(cuts_[i].place, terms, unknowns);
        if (cuts_[i].outcome == Outcome::Chatter && margin > 0.0F) {
            vetoes.push_back({static_cast<float>(probes_[i].speedRpm), margin + 2.0F * terms.scatter});
        }
    });
    return vetoes;
}

float Evidence::judge(std::span<const float> margins, const Correction::Terms& terms,
                      std::span<const float> unknowns) const {
    constexpr float wrongVerdicts = 0.02F;
    // A cut is called transitional this near its limit.
    constexpr float nearLimit = 0.15F;
    constexpr double nearUnderflow = 1e-250;
    const float perScatter = 1.0F / terms.scatter;
    constexpr float right = 1.0F - 2.0F * wrongVerdicts;
    double product = 1.0;
    double sum = 0.0;
    for (std::size_t i = 0; i < cuts_.size(); ++i) {
        const Cut& cut = cuts_[i];
        const float margin = margins[i] + Correction::atCut(cut.place, terms, unknowns);
        const float fitting =
            cut.outcome == Outcome::Transitional
                ? shareBelow((margin + nearLimit) * perScatter) -
                      shareBelow((margin - nearLimit) * perScatter)
                : shareBelow((cut.outcome == Outcome::Stable ? margin : -margin) * perScatter);
        product *= wrongVerdicts + right * fitting;
        if (product < nearUnderflow) {
            sum += std::log(std::exchange(product, 1.0));
        }
    }
    return static_cast<float>(sum + std::log(product));
}

} // namespace chatter::learn
