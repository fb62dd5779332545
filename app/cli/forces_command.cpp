// forces: the forces and the finish of a cut that does not chatter.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/output_file.h"
#include "core/process/engagement.h"
#include "core/stability/finish/steady_cut.h"

#include <fmt/core.h>

namespace chatter {
namespace {

struct ForceFigure {
    std::string_view field;
    std::string_view label;
    std::optional<double> value;
    std::string_view unit;
};

std::vector<ForceFigure> figuresOf(const SteadyCut& cut, bool turning) {
    const auto scaled = [](std::optional<double> value, double unit) {
        return value ? std::optional(*value / unit) : std::nullopt;
    };
    const auto ofWall = [&](const auto& pick) {
        return cut.wall.empty() ? std::nullopt : std::optional(pick(cut.wallErrors()) / micrometre);
    };
    const auto ofRoughness = [&](double Roughness::* part) {
        return cut.roughness ? std::optional((*cut.roughness).*part / micrometre) : std::nullopt;
    };
    return {
        {"mean_fx_n", turning ? "feed force" : "mean force in x", cut.meanForce[0], "N"},
        {"mean_fy_n", turning ? "cutting force" : "mean force in y", cut.meanForce[1], "N"},
        {"mean_fz_n", "mean force in z", turning ? std::nullopt : std::optional(cut.meanForce[2]), "N"},
        {"peak_n", "peak force", cut.peakForce, "N"},
        {"power_kw", "power", scaled(cut.load.power, 1e3), "kW"},
        {"torque_nm", "torque", cut.load.torque, "N m"},
        {"wall_error_um", "wall error at the tip", ofWall([&](Interval) { return cut.wall.front().error; }),
         "µm"},
        {"wall_error_min_um", "  least over the height", ofWall([](Interval all) { return all.low; }), "µm"},
        {"wall_error_max_um", "  most", ofWall([](Interval all) { return all.high; }), "µm"},
        {"wall_error_range_um", "  range", ofWall([](Interval all) { return all.high - all.low; }), "µm"},
        {"ra_um", "roughness Ra", ofRoughness(&Roughness::ra), "µm"},
        {"rt_um", "roughness Rt", ofRoughness(&Roughness::rt), "µm"}};
}

void writeForceTable(const Arguments& arguments, std::string_view option, const std::string& text) {
    if (const std::optional<std::string> name = arguments.text(option)) {
        OutputFile file(*name);
        file.write(text);
        file.commit();
    }
}

void writeForceTables(const Arguments& arguments, const SteadyCut& cut) {
    std::string forces = "angle_deg,fx_n,fy_n,fz_n\n";
    for (const auto& [angle, force] : cut.forces) {
        forces += fmt::format("{:.9g},{:.7g},{:.7g},{:.7g}\n", angle / degree, force[0], force[1], force[2]);
    }
    std::string wall = "height_mm,wall_error_um\n";
    for (const auto& [height, error] : cut.wall) {
        wall += fmt::format("{:.9g},{:.7g}\n", height / millimetre, error / micrometre);
    }
    writeForceTable(arguments, "--out", forces);
    writeForceTable(arguments, "--wall", wall);
}

int runForces(const Arguments& arguments) {
    for (const std::string_view option : {"--out", "--wall"}) {
        if (const auto name = arguments.text(option); name && !lowerCase(*name).ends_with(".csv")) {
            throw UsageError(fmt::format("{} {}: end the name with .csv", option, *name));
        }
    }
    const OperatingPoint point = pointOf(arguments);
    const Setup setup = setupOf(arguments);
    const SteadyCut cut = steadyCut(setup, point);
    const PointResult result = makeModel(setup, solverOf(arguments))->solve(point);
    writeForceTables(arguments, cut);

    const bool decided = result.stability != Stability::Undecided;
    const bool stable = result.stability == Stability::Stable;
    const std::vector<ForceFigure> figures =
        figuresOf(cut, engagementOf(setup).contact == ContactKind::Continuous);
    if (cut.wall.empty()) {
        printWarning(
            "while the speed varies the vibration is not steady, so there is no wall error or roughness");
    }
    if (stable && cut.edgesLeave) {
        printWarning(
            "the vibration lifts the teeth out of a part of the cut, so the wall error is uncertain");
    }
    if (arguments.has("--json")) {
        Json::Members members{{"stable", decided ? Json(stable) : Json()}};
        for (const ForceFigure& figure : figures) {
            members.emplace_back(figure.field, figure.value);
        }
        members.emplace_back("wall_error_uncertain", cut.edgesLeave);
        members.emplace_back("assumptions", assumptionsOf(setup));
        printLine(Json::object(members).text());
        return exitDone;
    }
    const char* doubt = decided ? "chatter, so these figures do not hold"
                                : "stability unknown, so these figures may not hold";
    printLine(fmt::format("{:g} rpm, {:g} mm: {}{}", point.speedRpm, point.depth / millimetre,
                          stable ? "stable" : doubt, assumptionsText(setup)));
    for (const ForceFigure& figure : figures) {
        if (figure.value) {
            printLine(fmt::format("  {:<25}{:.4g} {}", figure.label, *figure.value, figure.unit));
        }
    }
    return exitDone;
}

} // namespace

Command forcesCommand() {
    return {"forces", "Give the forces, power, wall error and roughness of a stable cut",
            stabilityOptions({{"--rpm", "N", "Spindle speed", true},
                              {"--depth", "MM", "Depth of cut", true},
                              {"--out", "F.csv", "Write the forces over a revolution"},
                              {"--wall", "F.csv", "Write the wall's error over its height"}}),
            runForces};
}

} // namespace chatter
