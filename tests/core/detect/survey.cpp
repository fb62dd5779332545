#include "tests/core/detect/survey.h"

#include "core/base/random.h"
#include "core/base/units.h"
#include "core/signal/fft.h"
#include "core/simulate/simulation.h"
#include "tests/support/random_cut.h"

#include <algorithm>

namespace chatter::test {
namespace {

constexpr double rateHz = 12'800.0;

std::vector<std::size_t> channelsIn(const StreamInfo& stream, std::string_view unit) {
    std::vector<std::size_t> chosen;
    for (std::size_t index = 0; index < stream.channels.size(); ++index) {
        if (unit.empty() || stream.channels[index].unit == unit) {
            chosen.push_back(index);
        }
    }
    return chosen;
}

struct Amplitudes {
    double harmonic = 0.0;
    double other = 0.0;
    double mean = 0.0;
};

// The window holds a whole number of true revolutions, so every `revolutions`-th bin is a harmonic.
Amplitudes amplitudesIn(const Block& window, std::size_t revolutions, std::size_t teeth, RealFft& fft) {
    const std::vector<double> taper = hannWindow(window.frames());
    std::vector<double> power(fft.bins().size());
    for (std::size_t channel = 0; channel < window.channels(); ++channel) {
        std::ranges::transform(window.channel(channel), taper, fft.samples().begin(), std::multiplies{});
        fft.forward();
        std::ranges::transform(fft.bins(), power, power.begin(),
                               [](std::complex<double> bin, double sum) { return sum + std::norm(bin); });
    }
    Amplitudes result{.mean = std::sqrt(power[0]) / 2.0};
    const std::size_t spacing = revolutions * teeth;
    for (std::size_t bin = 2; bin < power.size(); ++bin) {
        const std::size_t off = std::min(bin % spacing, spacing - bin % spacing);
        if (off != 1) {
            double& strongest = off == 0 ? result.harmonic : result.other;
            strongest = std::max(strongest, std::sqrt(power[bin]));
        }
    }
    return result;
}

// Not causal: a window's value counts at its middle, and it uses the true speed.
std::optional<double> matchTime(const Block& signal, const SurveyCut& cut, double entered) {
    const double revolution = 1.0 / spindleHz(cut.speedRpm);
    const auto revolutions =
        static_cast<std::size_t>(std::max(cut.teeth == 1 ? 6.0 : 3.0, std::ceil(0.05 / revolution)));
    const auto length =
        static_cast<std::size_t>(std::lround(static_cast<double>(revolutions) * revolution * rateHz));
    RealFft fft(length);
    for (auto start = static_cast<std::size_t>(entered * rateHz); start + length <= signal.frames();
         start += length / 6) {
        const Amplitudes found =
            amplitudesIn(signal.slice(start, length), revolutions, static_cast<std::size_t>(cut.teeth), fft);
        if (cut.turning ? std::max(found.other, found.harmonic) >= 0.5 * found.mean
                        : found.other >= found.harmonic) {
            return (static_cast<double>(start) + static_cast<double>(length) / 2.0) / rateHz;
        }
    }
    return std::nullopt;
}

} // namespace

bool SurveyCut::right() const {
    return found.verdict == (unstable ? CutState::Chatter : CutState::Stable);
}

std::optional<double> SurveyCut::relativeDelay() const {
    if (!matchTime || found.episodes.empty()) {
        return std::nullopt;
    }
    return (found.episodes.front().alarm - *matchTime) / std::max(0.3, 8.0 / spindleHz(speedRpm));
}

SurveyRecording surveyRecording(std::uint64_t seed, std::string_view unit) {
    SurveyCut cut{.seed = seed, .turning = seed % 2 == 0, .unstable = seed / 2 % 2 == 0};
    const RandomCut drawn = cut.turning ? randomTurningCut(seed) : randomMillingCut(seed);
    Random random(~seed);
    const double beyond = std::max(0.0, random.uniform(-1.0, 1.0));
    cut.depthOverLimit = cut.unstable ? 1.2 + 0.8 * beyond : 0.8 - 0.4 * beyond;
    cut.speedRpm = drawn.speedRpm;
    cut.teeth = teethOf(drawn.setup);
    cut.trueChatterHz = drawn.chatterHz;

    const double revolution = 1.0 / spindleHz(cut.speedRpm);
    CutPlan plan{
        .speedRpm = cut.speedRpm, .depth = cut.depthOverLimit * drawn.limit, .rateHz = rateHz, .seed = seed};
    plan.airTime = std::max(0.5, 7.0 * revolution);
    plan.rampTime = random.uniform(0.02, 0.3);
    // Long enough for an unstable cut to grow a hundredfold.
    const double growing =
        cut.unstable ? std::log(100.0) / growthRate(drawn.setup, cut.speedRpm, plan.depth) : 0.0;
    plan.cutTime = std::max(3.0, 40.0 * revolution) + std::min(growing, 20.0);
    Simulation simulation(drawn.setup, plan);
    const double seconds = 2.0 * plan.airTime + *plan.cutTime + plan.rampTime;
    const Block signal = simulation.next(static_cast<std::size_t>(seconds * rateHz));

    const CutConditions typed{cut.speedRpm * (random.uniform(-1.0, 1.0) < 0.0 ? 0.98 : 1.02), cut.teeth};
    const std::vector<std::size_t> chosen = channelsIn(simulation.info(), unit);
    StreamInfo stream{.rateHz = rateHz};
    for (const std::size_t index : chosen) {
        stream.channels.push_back(simulation.info().channels[index]);
    }
    if (cut.unstable) {
        const Block inCut =
            signal.slice(0, static_cast<std::size_t>((plan.airTime + *plan.cutTime) * rateHz));
        const std::vector<std::size_t> feedForce{0};
        const std::vector<std::size_t> oneSensor =
            unit.empty() ? channelsIn(simulation.info(), "m/s2") : chosen;
        cut.matchTime =
            matchTime(inCut.select(cut.turning ? feedForce : oneSensor), cut, plan.airTime + plan.rampTime);
    }
    return {cut, stream, signal.select(chosen), typed, plan.airTime, plan.airTime + *plan.cutTime};
}

SurveyCut surveyCut(std::uint64_t seed, std::string_view unit, Told told) {
    SurveyRecording recording = surveyRecording(seed, unit);
    Analysis analysis(recording.stream,
                      {.conditions = told == Told::Nothing ? CutConditions() : recording.typed});
    analysis.push(recording.signal);
    recording.cut.found = analysis.summary();
    return recording.cut;
}

SurveyScore survey(std::uint64_t firstSeed, int cuts, std::string_view unit, Told told) {
    SurveyScore score{.cuts = cuts};
    for (int index = 0; index < cuts; ++index) {
        const SurveyCut cut = surveyCut(firstSeed + static_cast<std::uint64_t>(index), unit, told);
        const bool alarmed = cut.found.verdict == CutState::Chatter;
        score.right += cut.right() ? 1 : 0;
        score.falseAlarms += alarmed && !cut.unstable ? 1 : 0;
        score.missed += !alarmed && cut.unstable ? 1 : 0;
        if (const std::optional<double> delay = cut.relativeDelay()) {
            ++score.timed;
            score.inTime += *delay <= 1.0 ? 1 : 0;
        }
    }
    return score;
}

} // namespace chatter::test
