#include "core/learn/sampler.h"

#include "core/base/parallel.h"
#include "core/learn/bell.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace chatter::learn {
namespace {

constexpr std::size_t population = 640;
/// The time for all moves, in the µs of Evidence::cost(), and the bounds on the moves that it buys.
constexpr double effort = 2.4e5;
constexpr Interval movesEach{28.0, 100.0};
constexpr int mostStages = 12;
/// Each stage takes in as much of the evidence as leaves this share of the particles alive.
constexpr double surviving = 0.5;

struct Particle {
    Unknowns unknowns;
    std::vector<float> margins;
    float ofTones = 0.0F;
    float ofVerdicts = 0.0F;

    [[nodiscard]] float fit() const { return ofTones + ofVerdicts; }
};

struct Target {
    const Prior& prior;
    const Correction& correction;
    const Evidence& evidence;
    std::vector<float> tones; ///< as the unknown frequency of an unforeseen mode
    float heat = 0.0F;        ///< the power of the likelihood, from 0 to 1

    void judge(Particle& particle) const {
        const auto own = std::span(particle.unknowns).subspan(prior.size());
        particle.ofVerdicts = evidence.judge(particle.margins, correction.terms(own), own);
    }
    void solve(Particle& particle) const {
        particle.ofTones = evidence.solve(prior.draw(particle.unknowns), particle.margins);
        judge(particle);
    }
};

/// Metropolis moves of one particle. Each proposal returns the logarithm of what it adds to the odds of being
/// taken, beside the likelihood.
class Walk {
public:
    Walk(const Target& target, std::span<const Particle> others, Particle& particle, std::uint64_t seed)
        : target_(target), others_(others), particle_(particle), trial_(particle), random_(seed) {}

    void step() {
        const double kind = chance();
        float odds = kind < 0.5 ? alongDifference() : kind < 0.88 ? freshen(anyBlock()) : toTone();
        // The likelihood seldom makes up for more.
        constexpr float hopeless = -12.0F;
        const bool worthSolving = odds > hopeless;
        if (worthSolving) {
            trial_.ofTones = target_.evidence.solve(target_.prior.draw(trial_.unknowns), trial_.margins);
            odds += chance() < 0.5 ? keepLevel() : 0.0F;
            target_.judge(trial_);
        }
        decide(worthSolving ? odds : -INFINITY);
        const std::size_t first = target_.prior.size();
        const std::size_t overall = Correction::overallUnknowns;
        for (const Block block :
             {Block{first, overall}, Block{first + overall, target_.correction.size() - overall}}) {
            freshen(block);
            target_.judge(trial_);
            decide(0.0F);
        }
    }

private:
    double chance() { return random_.uniform(0.0, 1.0); }
    std::size_t pick(std::size_t count) { return random_.bits() % count; }
    Block anyBlock() { return target_.prior.blocks()[pick(target_.prior.blocks().size())]; }

    void decide(float odds) {
        const float gain = odds + target_.heat * (trial_.fit() - particle_.fit());
        if (gain >= 0.0F || chance() < std::exp(gain)) {
            particle_ = trial_;
        } else {
            trial_ = particle_;
        }
    }

    /// Verdicts pin the level of the limits, and would refuse most changes of their shape. So the
    /// coefficients take back what the move did to that level.
    float keepLevel() {
        constexpr float farthest = 0.5F;
        float rise = 0.0F;
        for (std::size_t i = 0; i < trial_.margins.size(); ++i) {
            const float own = trial_.margins[i] - particle_.margins[i];
            rise += std::isnan(own) ? 0.0F : std::clamp(own, -farthest, farthest);
        }
        float& value = trial_.unknowns[target_.prior.size()];
        const float before = value;
        value += rise / static_cast<float>(target_.prior.cuttingSpread() *
                                           static_cast<double>(trial_.margins.size()));
        return (before * before - value * value) / 2.0F;
    }

    /// Mixes a few unknowns with new draws, which leaves the prior as it is.
    float freshen(Block block) {
        constexpr std::size_t most = 4;
        constexpr std::array shares{1.0F, 0.6F, 0.25F, 0.08F};
        const float fresh = shares.at(pick(shares.size()));
        const float kept = std::sqrt(1.0F - fresh * fresh);
        for (std::size_t left = 1 + pick(std::min(block.count, most)); left > 0; --left) {
            float& value = trial_.unknowns[block.first + pick(block.count)];
            value = kept * value + fresh * normal(random_);
        }
        return 0.0F;
    }

    /// By a share of the difference of two other particles, which knows the posterior's shape.
    float alongDifference() {
        constexpr std::array shares{1.0F, 0.5F, 0.25F, 0.12F};
        const Unknowns& from = others_[pick(others_.size())].unknowns;
        const Unknowns& to = others_[pick(others_.size())].unknowns;
        const float share = shares.at(pick(shares.size()));
        float odds = 0.0F;
        const auto shift = [&](Block block) {
            for (std::size_t i = block.first; i < block.first + block.count; ++i) {
                float& value = trial_.unknowns[i];
                odds += value * value / 2.0F;
                value += share * (to[i] - from[i]);
                odds -= value * value / 2.0F;
            }
        };
        const std::span<const Block> blocks = target_.prior.blocks();
        const std::uint64_t chosen = (random_.bits() & random_.bits()) | (1U << pick(blocks.size()));
        for (std::size_t block = 0; block < blocks.size(); ++block) {
            if (((chosen >> block) & 1U) != 0) {
                shift(blocks[block]);
            }
        }
        if (chance() < 0.5) {
            shift({target_.prior.size(), 2});
        }
        return odds;
    }

    /// Draws an unforeseen mode anew, half of the time near a tone: few would land there by luck.
    float toTone() {
        // About 5 % of the frequency.
        constexpr float width = 0.04F;
        const std::size_t which = pick(unforeseenModes);
        const Block block = target_.prior.blocks().last(unforeseenModes)[which];
        float& frequency = trial_.unknowns[target_.prior.unforeseenFrequency(which)];
        const auto overPrior = [&] {
            float sum = 0.0F;
            for (const float tone : target_.tones) {
                const float off = (frequency - tone) / width;
                sum += std::exp((frequency * frequency - off * off) / 2.0F) / width;
            }
            return 1.0F + sum / static_cast<float>(std::max<std::size_t>(target_.tones.size(), 1));
        };
        const float before = overPrior();
        for (std::size_t i = block.first; i < block.first + block.count; ++i) {
            trial_.unknowns[i] = normal(random_);
        }
        if (!target_.tones.empty() && chance() < 0.5) {
            frequency = target_.tones[pick(target_.tones.size())] + width * frequency;
        }
        return std::log(before / overPrior());
    }

    const Target& target_;
    std::span<const Particle> others_;
    Particle& particle_;
    Particle trial_;
    Random random_;
};

std::vector<double> weightsOf(std::span<const Particle> particles, double heat) {
    const float best = std::ranges::max_element(particles, {}, &Particle::fit)->fit();
    std::vector<double> weights;
    for (const Particle& particle : particles) {
        weights.push_back(std::exp(heat * (particle.fit() - best)));
    }
    return weights;
}

/// As far as `most`.
double bearableHeat(std::span<const Particle> particles, double most) {
    const auto bearable = [&](double heat) {
        const std::vector<double> weights = weightsOf(particles, heat);
        const double sum = std::reduce(weights.begin(), weights.end());
        return sum * sum >= surviving * static_cast<double>(weights.size()) *
                                std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
    };
    constexpr double shrinking = 0.8;
    constexpr double least = 1e-6;
    while (most > least && !bearable(most)) {
        most *= shrinking;
    }
    return most;
}

std::vector<Particle> resampled(std::span<const Particle> particles, double heat, Random& random) {
    std::vector<double> sums = weightsOf(particles, heat);
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    const double offset = random.uniform(0.0, 1.0);
    std::vector<Particle> chosen;
    for (std::size_t i = 0, source = 0; i < population; ++i) {
        while (source + 1 < sums.size() && sums[source] < (static_cast<double>(i) + offset) /
                                                              static_cast<double>(population) * sums.back()) {
            ++source;
        }
        chosen.push_back(particles[source]);
    }
    return chosen;
}

/// Calls `work` with each index and a seed of its own.
template <typename Work>
void forEachSeeded(std::size_t count, Random& random, const std::stop_token& stop, const Work& work) {
    const std::uint64_t first = random.bits();
    parallelFor(count, [&](std::size_t i) { work(i, Random(first + i).bits()); }, stop);
}

} // namespace

std::vector<Unknowns> sample(const Prior& prior, const Correction& correction, const Evidence& evidence,
                             std::uint64_t seed, const std::stop_token& stop) {
    Target target{prior, correction, evidence};
    for (const double hz : evidence.tonesHz()) {
        if (const std::optional<float> tone = prior.unforeseenAt(hz)) {
            target.tones.push_back(*tone);
        }
    }
    Random random(seed);
    std::vector<Particle> particles(evidence.size() == 0 ? population : 3 * population);
    forEachSeeded(particles.size(), random, {}, [&](std::size_t i, std::uint64_t own) {
        Random draws(own);
        Particle& particle = particles[i];
        particle.unknowns.resize(prior.size() + correction.size());
        std::ranges::generate(particle.unknowns, [&] { return normal(draws); });
        particle.margins.resize(evidence.size());
        target.solve(particle);
    });
    const auto moves = static_cast<int>(std::clamp(
        effort / static_cast<double>(population) / (1.0 + evidence.cost()), movesEach.low, movesEach.high));
    int left = evidence.size() == 0 ? 0 : moves;
    for (int stage = 1; left > 0 && !stop.stop_requested(); ++stage) {
        // Whatever the particles bear, the last stage must reach the whole of the evidence.
        constexpr double slowestRise = 0.6;
        const double heat = std::max(target.heat + bearableHeat(particles, 1.0 - target.heat),
                                     std::pow(slowestRise, mostStages - stage));
        const std::vector<Particle> others = resampled(particles, heat - target.heat, random);
        target.heat = static_cast<float>(heat);
        const int steps = target.heat >= 1.0F ? std::min(left, moves / 2) : moves / (mostStages + 2);
        left = target.heat >= 1.0F ? 0 : left - steps;
        particles = others;
        forEachSeeded(population, random, stop, [&](std::size_t i, std::uint64_t own) {
            Walk walk(target, others, particles[i], own);
            for (int step = 0; step < steps; ++step) {
                walk.step();
            }
        });
    }
    std::vector<Unknowns> drawn;
    for (Particle& particle : particles) {
        drawn.push_back(std::move(particle.unknowns));
    }
    return drawn;
}

} // namespace chatter::learn
