#include "core/process/conflict.h"

#include "core/process/machine_load.h"
#include "core/process/predicted_modes.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/process_kind.h"
#include "core/process/tool_assembly.h"
#include "core/wording/setup.h"

#include <algorithm>
#include <numeric>

namespace chatter {

std::optional<SetupConflict> machineConflict(const MachineLimits& machine) {
    if (machine.minRpm && machine.maxRpm && *machine.minRpm > *machine.maxRpm) {
        return {{"machine", 0, "min_rpm", say::exceedsHighestSpeed(*machine.maxRpm)}};
    }
    if (machine.speedsRpm.size() > maxGears) {
        return {{"machine", 0, "speeds_rpm", say::listsTooMany(maxGears)}};
    }
    if (!machine.speedsRpm.empty() &&
        gearsWithin(machine, {machine.minRpm.value_or(0.0), machine.maxRpm.value_or(INFINITY)}).empty()) {
        return {{"machine", 0, "speeds_rpm", say::noGearWithinLimits()}};
    }
    const std::vector<double>& curve = machine.curveSpeedsRpm;
    if (std::ranges::adjacent_find(curve, std::greater_equal()) != curve.end()) {
        return {{"machine", 0, "power_curve_rpm", say::mustRise()}};
    }
    if (curve.size() != machine.curvePowers.size()) {
        return {{"machine", 0, "power_curve_kw",
                 say::needsAPowerEach(static_cast<double>(curve.size()),
                                      static_cast<double>(machine.curvePowers.size()))}};
    }
    return std::nullopt;
}

std::optional<SetupConflict> findConflict(const Setup& setup) {
    if (auto conflict = machineConflict(setup.machine)) {
        return conflict;
    }
    const ProcessKind& kind = setup.process.kind();
    for (std::size_t index = 0; index < setup.modes.size(); ++index) {
        if (std::ranges::any_of(setup.responses, [&](const MeasuredResponse& response) {
                return response.body == setup.modes[index].body &&
                       (response.direction == setup.modes[index].direction || !kind.threeDirections);
            })) {
            return {{"mode", index, "direction", say::directionIsMeasured()}};
        }
    }
    if (kind.grinding && setup.variation.active()) {
        return {{variationTable, 0, "amplitude_percent", say::mustBeLeftOut(say::grindingHasOneSpeed())}};
    }
    if (kind.grinding && (setup.tool != ToolShape() || setup.material != MaterialLimits())) {
        const bool ofTool = setup.tool != ToolShape();
        return {{ofTool ? toolTable : materialTable, 0, ofTool ? toolTable : materialTable,
                 say::mustBeLeftOut(say::notOfGrinding())}};
    }
    if (const auto marked = std::ranges::find_if(setup.modes, &Mode::fromDimensions);
        marked != setup.modes.end() && kind.grinding) {
        return {{"mode", static_cast<std::size_t>(marked - setup.modes.begin()), basisKey,
                 say::mustBeLeftOut(say::notPredictedInGrinding())}};
    }
    if (auto conflict = toolConflict(setup, hasPredictedModes(setup) || predictsUnasked(setup))) {
        return conflict;
    }
    if (auto conflict = kind.conflict != nullptr ? kind.conflict(setup.process, setup.modes) : std::nullopt) {
        return conflict;
    }
    if (kind.threeDirections && setup.modes.size() + setup.responses.size() > 0 &&
        cutterOf(setup).directions().empty()) {
        return {{setup.modes.empty() ? "frf" : "mode", 0, "direction", say::onlyAxialModes()}};
    }
    return std::nullopt;
}

std::optional<SetupConflict> secondDirection(std::span<const Mode> modes, const Message& reason) {
    for (std::size_t index = 0; index < modes.size(); ++index) {
        if (modes[index].direction != Direction::X) {
            return {{"mode", index, "direction", say::mustBeXOrLeftOut(reason)}};
        }
    }
    return std::nullopt;
}

std::optional<SetupConflict> pitchConflict(std::string_view table, std::span<const double> pitches, int count,
                                           const Message& edges) {
    // Pitches are copied from a drawing, where they are rounded.
    constexpr double sumTolerance = 0.1 * degree;

    if (pitches.empty()) {
        return std::nullopt;
    }
    if (std::ssize(pitches) != count) {
        return {
            {table, 0, pitchKey, say::needsAnAngleEach(count, edges, static_cast<double>(pitches.size()))}};
    }
    const double sum = std::accumulate(pitches.begin(), pitches.end(), 0.0);
    if (std::abs(sum - twoPi) > sumTolerance) {
        return {{table, 0, pitchKey, say::mustMakeOneTurn(sum / degree)}};
    }
    return std::nullopt;
}

} // namespace chatter
