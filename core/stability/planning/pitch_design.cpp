// Pitches that step by πΩ/ω cancel the regeneration of a tone ω. The tone then moves, so all steps are tried
// in zero order, and the best few by the setup's own solver.
#include "core/base/error.h"
#include "core/process/parameters.h"
#include "core/stability/chart.h"
#include "core/stability/chip/traits.h"
#include "core/stability/planning/remedies.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <numeric>

namespace chatter {
namespace {

/// Of the mean. A narrower flute would not clear its chips.
constexpr double narrowestPitch = 0.6;
constexpr double mostTrials = 40.0;
constexpr std::size_t finalists = 4;
/// A smaller gain is not worth a special cutter.
constexpr double worthwhilePitchGain = 1.02;
/// Times the limit before. Nothing deeper is searched.
constexpr double mostPitchGain = 8.0;

using Pitches = std::vector<double>;

/// In tenths of a degree that add up to a turn. `step` is in degrees.
Pitches steppedPitches(int teeth, bool alternating, double step) {
    Pitches pitches;
    for (int tooth = 0; tooth < teeth; ++tooth) {
        const double steps = alternating ? tooth % 2 - 0.5 : tooth - (teeth - 1) / 2.0;
        pitches.push_back(std::round(10.0 * (360.0 / teeth + steps * step)) / 10.0);
    }
    pitches.back() = std::round(10.0 * (360.0 - std::reduce(pitches.begin(), pitches.end() - 1))) / 10.0;
    return pitches;
}

/// `cancelling` is the step for the weakest mode in the middle of the range.
std::vector<Pitches> trialPitches(int teeth, double cancelling) {
    std::vector<Pitches> trials;
    for (const bool alternating : {false, true}) {
        if (alternating && (teeth % 2 == 1 || teeth == 2)) {
            continue;
        }
        const double widest =
            (1.0 - narrowestPitch) * 360.0 / teeth * (alternating ? 2.0 : 2.0 / (teeth - 1));
        const double stride = std::max(0.1, std::min(widest, 4.0 * cancelling) / mostTrials);
        for (int count = 1; count <= mostTrials && count * stride <= widest * (1.0 + 1e-9); ++count) {
            trials.push_back(steppedPitches(teeth, alternating, count * stride));
        }
    }
    return trials;
}

double lowestLimit(const Setup& setup, const SolverChoice& choice, const GridAxis& speeds, double deepest,
                   const std::stop_token& stop) {
    const auto bands = solveBands(*makeModel(setup, choice), speeds, deepest, stop);
    for (const std::vector<StableBand>& column : bands.value_or(std::vector<std::vector<StableBand>>())) {
        deepest = std::min(deepest, column.front().upper.value_or(deepest));
    }
    return deepest;
}

} // namespace

std::optional<PitchDesign> designPitch(const Setup& setup, Interval speedsRpm, const SolverChoice& choice,
                                       const std::stop_token& stop) {
    const Cutter cutter = cutterOf(setup);
    if (cutter.contact != ContactKind::Teeth || cutter.edges < 2 || cutter.variation.active()) {
        throw UsageError(say::pitchNeedsTeeth());
    }
    const double toneHz = weakestResonance(setup).frequencyHz;
    const double turns = toneHz * (1.0 / spindleHz(speedsRpm.low) - 1.0 / spindleHz(speedsRpm.high));
    const auto count =
        static_cast<std::size_t>(speedsRpm.high > speedsRpm.low ? std::clamp(6.0 * turns, 12.0, 60.0) : 1.0);
    const GridAxis coarse{speedsRpm.low, speedsRpm.high, count};
    const GridAxis fine{speedsRpm.low, speedsRpm.high, 3 * count - 2};

    PitchDesign design{
        .limitBefore =
            lowestLimit(setup, choice, fine, std::min(100.0 * millimetre, deepestCut(cutter) / 2.0), stop)};
    const double deepest = mostPitchGain * design.limitBefore;
    const auto limitOf = [&](const Pitches& pitches, const SolverChoice& solver, const GridAxis& speeds,
                             double most) {
        return lowestLimit(withValues(setup, pitchKey, pitches), solver, speeds, most, stop);
    };
    std::vector<std::pair<double, Pitches>> ranked;
    for (Pitches& pitches :
         trialPitches(cutter.edges, 180.0 * spindleHz((speedsRpm.low + speedsRpm.high) / 2.0) / toneHz)) {
        const double limit = limitOf(pitches, {Solver::ZeroOrder}, coarse, deepest);
        ranked.emplace_back(limit, std::move(pitches));
    }
    std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, Pitches>::first);
    design.limitAfter = design.limitBefore;
    for (const double pitch : cutter.pitches) {
        design.pitchesDeg.push_back(std::round(1e6 * pitch / degree) / 1e6);
    }
    for (const auto& [rough, pitches] : std::span(ranked).first(std::min(finalists, ranked.size()))) {
        const double limit = limitOf(pitches, choice, fine, std::min(deepest, 2.0 * rough));
        if (limit > std::max(design.limitAfter, worthwhilePitchGain * design.limitBefore)) {
            design = {pitches, design.limitBefore, limit, true};
        }
    }
    return stop.stop_requested() ? std::nullopt : std::optional(design);
}

} // namespace chatter
