#include "core/detect/auto/swing_follower.h"

#include "core/base/units.h"
#include "core/signal/butterworth.h"

#include <algorithm>
#include <cmath>

namespace chatter::tones {
namespace {

/// The swing's phase is fitted to one swing, within these seconds, and to no more samples of all channels.
constexpr double leastHeard = 0.6;
constexpr double mostHeard = 4.0;
constexpr double mostKept = 1 << 23;
/// Of the given speed.
constexpr double meanSpeedError = 0.03;
/// In waves of the tone, between the delays that are tried.
constexpr double delayStep = 1.0 / 32.0;

/// How much a stretch of signal differs from itself some time before, for a range of such delays.
struct Stretch {
    double time = 0.0;
    double power = 0.0;
    std::vector<float> changes; ///< 0 if it repeats, and 1 if it is unrelated
};

struct Delays {
    std::size_t first = 0; ///< in samples
    std::size_t step = 1;
    std::size_t count = 0;

    [[nodiscard]] std::size_t at(std::size_t index) const { return first + step * index; }
    [[nodiscard]] std::size_t nearest(double samples) const {
        const double index = (samples - static_cast<double>(first)) / static_cast<double>(step);
        return static_cast<std::size_t>(std::clamp(index + 0.5, 0.0, static_cast<double>(count - 1)));
    }
};

/// In Hz to either side of a tone, so that a harmonic is always within it.
double reachOf(double hz, double toothHz) {
    return std::clamp(0.6 * toothHz, 0.1 * hz, 0.5 * hz);
}

double stretchLength(double wave, double tooth) {
    return std::clamp(tooth, 3.0 * wave, 8.0 * wave);
}

/// The latest first. Times are in samples before the end.
std::vector<Stretch> stretchesOf(std::span<const double> signal, const Delays& delays, double wave,
                                 double tooth) {
    const auto length = static_cast<std::size_t>(stretchLength(wave, tooth));
    const auto stride = static_cast<std::size_t>(std::max(1.0, wave / 5.0));
    std::vector<Stretch> found;
    for (std::size_t end = signal.size(); end >= length + delays.at(delays.count); end -= length) {
        Stretch& stretch =
            found.emplace_back(static_cast<double>(signal.size() - end) + static_cast<double>(length) / 2.0);
        for (std::size_t index = 0; index < delays.count; ++index) {
            double alike = 0.0;
            double power = 0.0;
            for (std::size_t now = end - length; now < end; now += stride) {
                const double before = signal[now - delays.at(index)];
                alike += 2.0 * signal[now] * before;
                power += signal[now] * signal[now] + before * before;
            }
            stretch.changes.push_back(power > 0.0 ? static_cast<float>(1.0 - alike / power) : 1.0F);
            stretch.power += power;
        }
    }
    return found;
}

/// Each stretch's change from the tooth before, at the phase and the mean speed that fit best. Quiet
/// stretches count as much as loud ones, so that a burst of chatter cannot draw the fit onto itself.
std::vector<double> changesInStep(std::span<const Stretch> stretches, const Delays& delays, SpeedSwing swing,
                                  double wave, double tooth) {
    const double waves = std::max(1.0, tooth / wave);
    const int phases =
        static_cast<int>(std::clamp(twoPi * swing.amplitude * waves / delayStep / 2.0, 24.0, 200.0));
    const int speeds = static_cast<int>(std::min(meanSpeedError * waves / delayStep, 8.0)) + 1;
    std::vector<double> best;
    double least = INFINITY;
    std::vector<double> nominal(stretches.size());
    std::vector<double> changes(stretches.size());
    for (int phase = 0; phase < phases; ++phase) {
        std::ranges::transform(stretches, nominal.begin(), [&](const Stretch& stretch) {
            return tooth / (1.0 + swing.amplitude *
                                      std::sin(twoPi * (stretch.time / swing.period + 1.0 * phase / phases)));
        });
        for (int speed = -speeds; speed <= speeds; ++speed) {
            const double factor = 1.0 + meanSpeedError * speed / speeds;
            double sum = 0.0;
            for (std::size_t i = 0; i < stretches.size(); ++i) {
                changes[i] = stretches[i].changes[delays.nearest(factor * nominal[i])];
                sum += changes[i];
            }
            if (sum < least) {
                least = sum;
                best = changes;
            }
        }
    }
    return best;
}

} // namespace

SwingFollower::SwingFollower(const StreamInfo& stream)
    : rateHz_(stream.rateHz), kept_(stream.channels.size()) {}

bool SwingFollower::active() const {
    return conditions_.swing && conditions_.swing->milling && conditions_.speedRpm && conditions_.teeth;
}

double SwingFollower::toothHz() const {
    return spindleHz(conditions_.speedRpm.value_or(0.0)) * conditions_.teeth.value_or(1);
}

std::size_t SwingFollower::keptFrames() const {
    const double seconds = std::clamp(conditions_.swing.value_or(SpeedSwing()).period, leastHeard, mostHeard);
    return static_cast<std::size_t>(
        std::min(seconds * rateHz_, mostKept / static_cast<double>(kept_.size())));
}

void SwingFollower::push(const Block& block) {
    for (std::size_t channel = 0; channel < kept_.size(); ++channel) {
        std::vector<double>& kept = kept_[channel];
        if (!active() || block.firstIndex() != endIndex_) {
            kept.clear();
        }
        if (kept.size() > 2 * keptFrames()) {
            kept.erase(kept.begin(), kept.end() - static_cast<std::ptrdiff_t>(keptFrames()));
        }
        if (active()) {
            kept.insert(kept.end(), block.channel(channel).begin(), block.channel(channel).end());
        }
    }
    endIndex_ = block.endIndex();
}

SwingFollower::Motion SwingFollower::motionOf(std::size_t channel, double hz, double end, double duration) {
    // One that could raise an alarm is not relied on twice.
    std::erase_if(answers_, [&](const Answer& answer) {
        return answer.motion <= Motion::Unsure || alarmed_ ? answer.end <= end - duration : answer.end != end;
    });
    const auto known = std::ranges::find_if(answers_, [&](const Answer& answer) {
        return answer.channel == channel && std::abs(answer.hz - hz) < reachOf(hz, toothHz()) / 2.0;
    });
    if (known != answers_.end()) {
        return known->motion;
    }
    Answer& answer = answers_.emplace_back(channel, hz, end);
    answer.motion = measure(answer, duration, toothHz());
    if (answer.motion > Motion::Unsure && conditions_.teeth > 1) {
        // Run-out and uneven pitch repeat only with the spindle.
        answer.motion =
            std::min(answer.motion, measure(answer, duration, spindleHz(conditions_.speedRpm.value_or(0.0))));
    }
    return answer.motion;
}

SwingFollower::Motion SwingFollower::measure(const Answer& question, double duration, double repeatHz) const {
    constexpr double repeats = 0.1; // more would hide chatter that stays near a harmonic
    constexpr double unrelated = 0.5;
    constexpr double enoughOfSwing = 0.3;
    constexpr double mostWaves = 25.0;
    const SpeedSwing swing = conditions_.swing.value_or(SpeedSwing());
    const double hz = question.hz;
    const double reach = reachOf(hz, toothHz());
    const std::vector<double>& kept = kept_[question.channel];
    const auto later = static_cast<std::size_t>(endIndex_ - std::llround(question.end * rateHz_));
    if (later >= kept.size() || hz + reach >= rateHz_ / 2.0 || !(hz > 0.0) || hz > mostWaves * repeatHz) {
        return Motion::Hidden;
    }
    const std::span<const double> before = std::span(kept).first(kept.size() - later);
    const std::span<const double> heard = before.last(std::min(before.size(), keptFrames()));
    std::vector<double> signal(heard.begin(), heard.end());
    Butterworth band = Butterworth::bandPass(hz - reach, hz + reach, rateHz_);
    band.restart(signal.front());
    band.apply(signal);

    const double wave = rateHz_ / hz;
    const double tooth = rateHz_ / repeatHz;
    Delays delays{.first = static_cast<std::size_t>(tooth * (1.0 - meanSpeedError) / (1.0 + swing.amplitude)),
                  .step = static_cast<std::size_t>(std::max(1.0, delayStep * wave))};
    delays.count =
        (static_cast<std::size_t>(tooth * (1.0 + meanSpeedError) / (1.0 - swing.amplitude)) - delays.first) /
            delays.step +
        2;
    const std::vector<Stretch> stretches = stretchesOf(signal, delays, wave, tooth);
    const std::vector<double> changes =
        changesInStep(stretches, delays, {swing.amplitude, swing.period * rateHz_}, wave, tooth);
    double changed = 0.0;
    double power = 0.0;
    for (std::size_t i = 0; i < changes.size() && stretches[i].time < duration * rateHz_; ++i) {
        changed += stretches[i].power * changes[i];
        power += stretches[i].power;
    }
    if (!(changed < repeats * power)) {
        return changed > unrelated * power ? Motion::Free : Motion::Mixed;
    }
    const auto inStep =
        static_cast<double>(std::ranges::count_if(changes, [=](double change) { return change < repeats; }));
    const double secondsInStep = inStep * stretchLength(wave, tooth) / rateHz_;
    return secondsInStep >= enoughOfSwing * std::min(swing.period, mostHeard) ? Motion::Forced
                                                                              : Motion::Unsure;
}

} // namespace chatter::tones
