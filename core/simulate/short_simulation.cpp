#include "core/simulate/short_simulation.h"

#include "core/signal/fft.h"
#include "core/signal/peak_shift.h"
#include "core/simulate/stepping.h"
#include "core/simulate/wheel_surface.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace chatter {
namespace {

/// About 20 ms of computing.
constexpr std::size_t stepBudget = 600'000;
/// Over a recording's coarsest steps. A wheel's growth is often a small difference of large terms.
constexpr std::size_t wheelRefinement = 2;
constexpr std::size_t fewestSpans = 12;
constexpr std::size_t fewestSwings = 4;
constexpr std::size_t mostChipSpans = 400;
constexpr double longestSeconds = 60.0;
/// A span holds this many periods of the lowest mode, so that its level does not depend on the phase.
constexpr double periodsPerSpan = 2.0;

/// Roots beat against each other; the largest level of this many spans bridges the dips.
constexpr std::size_t beatSpans = 4;

constexpr double disturbance = 1e-7;
constexpr double largestShown = 1.0 * millimetre;
// Gains, or their inverses, since the first span. The fit needs more than is worth showing: slow beats and
// weakly excited roots take long to sort themselves out.
constexpr double shownGain = 1e3;
constexpr double fittedGain = 1e15;
constexpr double overflowing = 1e20;

/// Chips: a change of less than this in a tooth period is transitional.
constexpr double doubtfulPerPeriod = 0.005;
/// A wheel's short waves hardly change even when it is stable. Above this band they double within a pass.
constexpr Interval doubtfulWheelRates{0.002, 0.02};

constexpr std::size_t envelopePoints = 600;
constexpr std::size_t spectrumSteps = 32'768;

struct Record {
    double timeStep = 0.0;
    std::size_t spanSteps = 0;
    std::size_t mostSteps = stepBudget;
    SpeedVariation variation; ///< if active, a span is its period
    std::vector<float> displacement;
    std::vector<double> logLevels; ///< one for each span
    std::size_t shownSpans = 0;
};

/// Runs the model until the outcome is plain or the budget is spent.
std::optional<Record> run(CutModel& model, const CutPlan& plan, Record record, double kick,
                          const std::stop_token& stop) {
    const WheelSurface* wheel = model.wheel();
    const std::vector<Sensor> sensors = model.sensors();
    const auto first = static_cast<std::size_t>(
        std::ranges::find_if(sensors, [](const Sensor& sensor) { return sensor.channel.unit == "m"; }) -
        sensors.begin());
    const double spanTime = static_cast<double>(record.spanSteps) * record.timeStep;
    const std::size_t wanted = wheel ? static_cast<std::size_t>(longestSeconds / spanTime) : mostChipSpans;
    const bool swings = record.variation.active();
    const std::size_t fewest = swings ? fewestSwings : fewestSpans;
    const std::size_t spans = std::max(fewest, std::min(wanted, record.mostSteps / record.spanSteps));

    std::vector<std::vector<float>> axes(sensors.size() - first);
    std::vector<double> energies(axes.size());
    std::array<double, beatSpans> recent{};
    Motion motion{.angleStep = angularSpeed(plan.speedRpm) * record.timeStep,
                  .depth = plan.depth,
                  .linear = true,
                  .kick = kick};
    for (bool plain = false; !plain && record.logLevels.size() < spans;) {
        std::ranges::fill(energies, 0.0);
        for (std::size_t step = 0; step < record.spanSteps && !plain; ++step) {
            if (stop.stop_requested()) {
                return std::nullopt;
            }
            motion.angleStep = angularSpeed(plan.speedRpm) * record.timeStep *
                               record.variation.factorAt(static_cast<double>(step) * record.timeStep);
            const Frame frame = model.step(motion);
            motion.angle += motion.angleStep;
            motion.kick = 0.0;
            for (std::size_t axis = 0; axis < axes.size(); ++axis) {
                const double position = frame[first + axis];
                axes[axis].push_back(static_cast<float>(position));
                energies[axis] += position * position;
                plain = plain || std::abs(position) > overflowing;
            }
        }
        // Long after the wheel's fastest wave leads, the modes may still show others more.
        const double level = wheel ? wheel->strongestWave() : std::sqrt(std::ranges::max(energies));
        recent[swings ? 0 : record.logLevels.size() % beatSpans] =
            std::max(level, std::numeric_limits<double>::min());
        record.logLevels.push_back(std::log(std::ranges::max(recent)));
        const double gain = std::exp(std::abs(record.logLevels.back() - record.logLevels.front()));
        const bool enough = record.logLevels.size() > (swings ? 1 : fewest);
        if (wheel || !enough || (gain < shownGain && record.shownSpans + 1 == record.logLevels.size())) {
            ++record.shownSpans;
        }
        plain = plain || (wheel ? level > wheel->linearAmplitude() : enough && gain > fittedGain);
    }
    record.displacement =
        std::move(axes[static_cast<std::size_t>(std::ranges::max_element(energies) - energies.begin())]);
    return record;
}

/// The least-squares slope of the later half, when the fastest root leads.
double fitGrowth(const Record& record) {
    if (record.logLevels.size() < 2) {
        const double seconds = static_cast<double>(record.displacement.size()) * record.timeStep;
        return std::max(record.logLevels.front() - std::log(disturbance), 1.0) / seconds;
    }
    const auto levels = std::span(record.logLevels).subspan((record.logLevels.size() - 1) / 2);
    double products = 0.0;
    double squares = 0.0;
    for (std::size_t span = 0; span < levels.size(); ++span) {
        const double offset = static_cast<double>(span) - static_cast<double>(levels.size() - 1) / 2.0;
        products += offset * levels[span];
        squares += offset * offset;
    }
    return products / (squares * static_cast<double>(record.spanSteps) * record.timeStep);
}

/// The strongest line at the end, between the bins by a parabola through the logarithms.
std::optional<double> dominantHz(const Record& record) {
    const std::size_t count = std::min(record.displacement.size() / 2 + 1, spectrumSteps);
    RealFft fft(2 * std::bit_ceil(count));
    std::ranges::fill(fft.samples(), 0.0);
    std::ranges::transform(std::span(record.displacement).last(count), hannWindow(count),
                           fft.samples().begin(), std::multiplies());
    fft.forward();
    const auto bins = fft.bins();
    const auto power = [](std::complex<double> bin) { return std::norm(bin); };
    const auto peak = std::ranges::max_element(bins, {}, power);
    if (peak == bins.begin() || peak + 1 == bins.end()) {
        return std::nullopt;
    }
    const double below = std::log(power(peak[-1]) / power(*peak));
    const double above = std::log(power(peak[1]) / power(*peak));
    const double bin = static_cast<double>(peak - bins.begin()) + peakShift(below, above);
    return bin / (static_cast<double>(fft.samples().size()) * record.timeStep);
}

void drawEnvelope(const Record& record, ShortSimulation& simulation) {
    const std::span<const float> all =
        std::span(record.displacement)
            .first(std::min(record.displacement.size(), record.shownSpans * record.spanSteps));
    const std::size_t steps =
        record.variation.active()
            ? all.size() / envelopePoints + 1
            : std::min(all.size(), record.spanSteps * (record.shownSpans / envelopePoints + 1));
    double largest = largestShown;
    for (std::size_t start = 0; start + steps <= all.size(); start += steps) {
        const auto [low, high] = std::ranges::minmax(all.subspan(start, steps));
        simulation.times.push_back((static_cast<double>(start) + static_cast<double>(steps) / 2.0) *
                                   record.timeStep);
        simulation.lows.push_back(low);
        simulation.highs.push_back(high);
        largest = std::max({largest, -simulation.lows.back(), simulation.highs.back()});
    }
    // The motion is linear, so this is what a smaller disturbance would have given.
    for (std::size_t point = 0; point < simulation.times.size(); ++point) {
        simulation.lows[point] *= largestShown / largest;
        simulation.highs[point] *= largestShown / largest;
    }
}

/// A step costs more with every grit in the cut; a few cost as much as one of milling, and so do a few
/// slices.
std::size_t stepsFor(const Setup& setup, const CutPlan& plan) {
    constexpr double fewSlices = 4.0;
    constexpr double fewGrits = 8.0;
    return static_cast<std::size_t>(
        stepBudget / std::max({1.0, gritsInCut(setup) / fewGrits, slicesSimulated(setup, plan) / fewSlices}));
}

Outcome verdictOn(double growthRate, Interval doubtful) {
    if (growthRate > doubtful.high) {
        return Outcome::Chatter;
    }
    return growthRate < doubtful.low ? Outcome::Stable : Outcome::Transitional;
}

} // namespace

std::optional<ShortSimulation> runShortSimulation(const Setup& setup, double speedRpm, double depth,
                                                  const std::stop_token& stop) {
    const CutPlan plan{.speedRpm = speedRpm, .depth = depth, .processNoise = 0.0, .withRunout = false};
    const ContactKind contact = engagementOf(setup).contact;
    const double toothHz = spindleHz(speedRpm) * teethOf(setup);
    const std::size_t refinement = contact == ContactKind::Dulling ? wheelRefinement : 1;
    const std::size_t periodSteps = refinement * stepsPerTick(setup, plan, toothHz);
    const Mode& lowest = *std::ranges::min_element(setup.modes, {}, &Mode::frequencyHz);
    Record empty{.timeStep = 1.0 / (toothHz * static_cast<double>(periodSteps)),
                 .spanSteps = periodSteps * static_cast<std::size_t>(
                                                std::ceil(periodsPerSpan * toothHz / lowest.frequencyHz)),
                 .mostSteps = stepsFor(setup, plan),
                 .variation = setup.variation};
    if (setup.variation.active()) {
        empty.spanSteps = static_cast<std::size_t>(std::ceil(setup.variation.period / empty.timeStep));
    }
    const auto model = makeCutModel(setup, plan, empty.timeStep);
    const double kick = disturbance * modalMass(lowest) * naturalFrequency(lowest) / empty.timeStep;
    const std::optional<Record> record = run(*model, plan, empty, kick, stop);
    if (!record) {
        return std::nullopt;
    }

    ShortSimulation simulation{.growthRate = fitGrowth(*record), .frequencyHz = dominantHz(*record)};
    drawEnvelope(*record, simulation);
    // Hundreds of grits may pass in one wave, and too briefly for any change to show.
    const double periodHz = contact == ContactKind::Grits ? std::min(toothHz, lowest.frequencyHz) : toothHz;
    Interval doubtful{-doubtfulPerPeriod * periodHz, doubtfulPerPeriod * periodHz};
    if (const WheelSurface* wheel = model->wheel()) {
        doubtful = doubtfulWheelRates;
        simulation.wheelLast.assign(wheel->lastRevolution().begin(), wheel->lastRevolution().end());
        simulation.wheelBefore.assign(wheel->revolutionBefore().begin(), wheel->revolutionBefore().end());
    }
    simulation.verdict = verdictOn(simulation.growthRate, doubtful);
    return simulation;
}

} // namespace chatter
