#include "core/shop/composition.h"

#include "core/base/error.h"
#include "core/base/round_numbers.h"
#include "core/process/milling/milling.h"
#include "core/process/parameters.h"
#include "core/process/predicted_modes.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/turning/turning.h"
#include "core/shop/shop.h"
#include "core/wording/shop.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Aluminium and brass cut with less than this.
constexpr double lightMetal = 1000.0 * newtonPerMm2;

/// A value of a tool's entry, and the key of a setup that holds it.
struct EntryValue {
    std::string_view table;
    std::string_view key;
    std::optional<double> ToolEntry::* length = nullptr;
    double toSi = millimetre;
};

std::vector<EntryValue> valuesOfKind(ToolKind kind) {
    const std::string_view milling = Milling::kind().name;
    const std::string_view turning = Turning::kind().name;
    std::vector<EntryValue> values{{toolTable, stickOutKey, &ToolEntry::stickOut},
                                   {toolTable, "holder_length_mm", &ToolEntry::holderLength}};
    if (kind == ToolKind::EndMill) {
        values.insert(values.end(), {{milling, "diameter_mm", &ToolEntry::diameter},
                                     {milling, "corner_radius_mm", &ToolEntry::cornerRadius},
                                     {milling, "helix_deg", &ToolEntry::helix, degree},
                                     {milling, radialDepthKey, &ToolEntry::width},
                                     {milling, "feed_mm_per_tooth", &ToolEntry::feedPerEdge},
                                     {toolTable, "flute_length_mm", &ToolEntry::fluteLength},
                                     {toolTable, "shank_diameter_mm", &ToolEntry::shankDiameter}});
        return values;
    }
    values.push_back({turning, "feed_mm_per_rev", &ToolEntry::feedPerEdge});
    if (kind == ToolKind::BoringBar) {
        values.insert(values.end(), {{toolTable, "shank_diameter_mm", &ToolEntry::diameter},
                                     {turning, "diameter_mm", &ToolEntry::boreDiameter}});
    } else {
        values.push_back({turning, "diameter_mm", &ToolEntry::diameter});
    }
    return values;
}

ParameterPath pathTo(std::string_view table, std::string_view key) {
    return {std::string(table), 0, std::string(key)};
}

bool lengthsAgree(std::optional<double> first, std::optional<double> second) {
    // Less than a caliper tells, and more than a change of units loses.
    constexpr double same = 0.005 * millimetre;
    return !first || !second || std::abs(*first - *second) < same;
}

/// Null if they are of another cutter.
const Setup* detailsOf(const ShopTool& tool) {
    if (!tool.details) {
        return nullptr;
    }
    const ToolEntry was = entryOf(*tool.details);
    const bool same = was.kind == tool.entry.kind && was.teeth == tool.entry.teeth &&
                      lengthsAgree(was.diameter, tool.entry.diameter);
    return same ? &*tool.details : nullptr;
}

bool hasOwnStructure(const Setup& setup) {
    return !setup.responses.empty() || !std::ranges::all_of(setup.modes, &Mode::fromDimensions);
}

/// So that what follows from it is round in the catalogue's unit.
double unitOfSize(double size) {
    constexpr double sixtyFourths = 64.0;
    const auto isWhole = [](double value) { return std::abs(value - std::round(value)) < 1e-3; };
    return !isWhole(size / millimetre) && isWhole(sixtyFourths * size / inch) ? inch : millimetre;
}

/// With what a setup cannot do without.
ToolEntry completed(ToolEntry entry, const Material& material, bool predicted) {
    if (!entry.feedPerEdge) {
        entry.feedPerEdge = usualFeedPerEdge(entry, material);
    }
    if (entry.kind == ToolKind::EndMill && !entry.width) {
        entry.width = usualWidth(entry);
    }
    if (predicted && entry.kind == ToolKind::EndMill && !entry.fluteLength) {
        entry.fluteLength = usualFluteLength(entry);
    }
    if (predicted && entry.kind == ToolKind::TurningTool) {
        entry.holder = ToolHolder::Chuck;
        // The bar is of the material that is cut, and aluminium and brass bend more than steel does.
        entry.material =
            entry.material.value_or(material.kt < lightMetal ? ToolMaterial::Aluminium : ToolMaterial::Steel);
    }
    return entry;
}

/// Those in which `now` differs from `was`.
std::vector<ParameterEntry> changesBetween(const ToolEntry& was, const ToolEntry& now) {
    std::vector<ParameterEntry> changes;
    const auto change = [&](std::string_view table, std::string_view key, auto before, auto after,
                            double toSi) {
        if (before != after) {
            changes.push_back({pathTo(table, key), {}});
            if (after) {
                changes.back().values = {static_cast<double>(*after) / toSi};
            }
        }
    };
    for (const EntryValue& value : valuesOfKind(now.kind)) {
        change(value.table, value.key, was.*value.length, now.*value.length, value.toSi);
    }
    if (now.kind == ToolKind::EndMill) {
        change(Milling::kind().name, "teeth", was.teeth, now.teeth, 1.0);
    }
    change(toolTable, "material", was.material, now.material, 1.0);
    change(toolTable, "holder", was.holder, now.holder, 1.0);
    return changes;
}

Setup cuttingMaterial(Setup setup, const Material& material, const ToolEntry& entry) {
    setup = withMaterial(std::move(setup), material).value();
    setup.material.topSpeed = usualTopSpeed(entry, material);
    return setup;
}

} // namespace

Message lackOf(const ShopTool& tool) {
    const ToolEntry& entry = tool.entry;
    const Setup* details = detailsOf(tool);
    const bool tapped = details != nullptr && hasOwnStructure(*details);
    const bool mills = entry.kind == ToolKind::EndMill;
    Message lacks;
    for (const auto& [missing, what] : {std::pair(!entry.diameter && (mills || !tapped), say::itsDiameter()),
                                        std::pair(mills && !entry.teeth, say::itsFlutes()),
                                        std::pair(!entry.stickOut && !tapped, say::itsStickOut()),
                                        std::pair(tool.workMaterial.empty(), say::itsMaterial())}) {
        if (missing) {
            lacks = lacks.empty() ? what : say::oneAndOther(lacks, what);
        }
    }
    return lacks.empty() ? lacks : say::toolLacks(lacks);
}

bool tapsAreOutdated(const ShopTool& tool) {
    const Setup* details = detailsOf(tool);
    return tool.details && hasOwnStructure(*tool.details) &&
           (details == nullptr || !buildsAgree(buildOf(entryOf(*details)), buildOf(tool.entry)));
}

Setup composedSetup(const ShopMachine& machine, const ShopTool& tool, const Material& material) {
    if (const Message lack = lackOf(tool); !lack.empty()) {
        throw Error(lack);
    }
    const Setup* details = detailsOf(tool);
    const ToolEntry entry = completed(tool.entry, material, details == nullptr || tapsAreOutdated(tool));
    Setup setup;
    ToolEntry was{.kind = entry.kind};
    if (details != nullptr) {
        setup = *details;
        was = entryOf(setup);
    } else {
        setup.process = entry.kind == ToolKind::EndMill ? Milling::kind().blank() : Turning::kind().blank();
        setup = cuttingMaterial(std::move(setup), material, entry);
    }
    setup.name = toolTitle(entry.number, entry.name) + " on " + machine.name +
                 (machine.simulated ? " (simulated)" : "");
    setup.machine = machine.limits;
    if (const auto problem = setParameters(setup, changesBetween(was, entry))) {
        const std::optional<Parameter> parameter = parameterAt(setup, problem->path);
        throw Error(say::valueOfTool(parameter ? std::string(parameter->key->label) : problem->path.key,
                                     problem->cause));
    }
    if (details == nullptr || !hasMaterial(setup, material)) {
        setup = cuttingMaterial(std::move(setup), material, entry);
    }
    setup.material.topSpeed = entry.topSpeed ? entry.topSpeed : setup.material.topSpeed;
    if (details != nullptr && tapsAreOutdated(tool)) {
        setup = withPredictedModes(std::move(setup));
    }
    // To name a spindle would start a prediction in a setup that has only its workpiece's modes.
    if ((hasPredictedModes(setup) || setup.tool.spindle) && setup.tool.holder != ToolHolder::Rigid) {
        setup.tool.spindle = machine.spindle;
        setup.tool.fit = machine.fit.spindle == machine.spindle ? machine.fit : SpindleFit();
        renewPrediction(setup);
    }
    return setup;
}

ToolEntry entryOf(const Setup& setup) {
    const ProcessKind* kind = &setup.process.kind();
    if (kind != &Milling::kind() && kind != &Turning::kind()) {
        throw Error(say::shopHoldsNoGrinding());
    }
    ToolEntry entry;
    entry.material = setup.tool.material;
    entry.holder = setup.tool.holder;
    if (kind == &Milling::kind()) {
        entry.teeth = teethOf(setup);
    } else {
        const bool bores = setup.tool.shankDiameter && setup.tool.holder != ToolHolder::Chuck;
        entry.kind = bores ? ToolKind::BoringBar : ToolKind::TurningTool;
    }
    for (const EntryValue& value : valuesOfKind(entry.kind)) {
        const std::vector<double> given = parameterAt(setup, pathTo(value.table, value.key)).value().values;
        if (given.size() == 1) {
            entry.*value.length = given.front() * value.toSi;
        }
    }
    return entry;
}

ShopTool withEntry(ShopTool tool, ToolEntry entry) {
    tool.entry = std::move(entry);
    if (detailsOf(tool) != nullptr && hasOwnStructure(*tool.details)) {
        ToolShape& tapped = tool.details->tool;
        if (!tapped.stickOut && tool.entry.stickOut >= tapped.fluteLength) {
            tapped.stickOut = tool.entry.stickOut;
        }
    }
    return tool;
}

double usualWidth(const ToolEntry& entry) {
    return entry.diameter.value() / 2.0;
}

double usualFluteLength(const ToolEntry& entry) {
    // Those of a stub end mill, so that no advised depth puts the shank into the work.
    constexpr double diameters = 1.5;
    return std::min(diameters * entry.diameter.value(), entry.stickOut.value_or(INFINITY));
}

double usualFeedPerEdge(const ToolEntry& entry, const Material& material) {
    // The cautious middle of recalled catalogue ranges.
    constexpr double inLightMetal = 1.0 / 150.0;
    constexpr double inSteel = 1.0 / 240.0;
    constexpr double most = 0.16 * millimetre;
    const double diameter = entry.diameter.value_or(1.0);
    const double share = material.kt < lightMetal ? inLightMetal : inSteel;
    const double feed = entry.kind == ToolKind::EndMill ? std::min(share * diameter, most) : most;
    const double unit = unitOfSize(diameter);
    return roundedDown(feed / unit * (1.0 + 1e-9), {1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0}) * unit;
}

double usualTopSpeed(const ToolEntry& entry, const Material& material) {
    // A typical material's is the most that a good carbide edge survives, and the best cut is as a rule at
    // the top. These give the middle of recalled catalogue ranges.
    constexpr double shareForCarbide = 0.5;
    constexpr double shareForHss = 0.11;
    constexpr double ofAluminium = 2000.0 / secondsPerMinute;
    constexpr double ofUnknownSteel = 200.0 / secondsPerMinute;
    const bool typical = std::ranges::count(typicalMaterials(), material) > 0;
    const double top = material.topSpeed.value_or(material.kt < lightMetal ? ofAluminium : ofUnknownSteel);
    if (entry.kind == ToolKind::EndMill && entry.material == ToolMaterial::Hss) {
        return shareForHss * top;
    }
    return material.topSpeed && !typical ? top : shareForCarbide * top;
}

ToolBuild buildOf(const ToolEntry& entry) {
    return {entry.diameter, entry.teeth, entry.stickOut, entry.holder};
}

bool buildsAgree(const ToolBuild& first, const ToolBuild& second) {
    const auto agree = [](const auto& one, const auto& other) { return !one || !other || one == other; };
    return lengthsAgree(first.diameter, second.diameter) && lengthsAgree(first.stickOut, second.stickOut) &&
           agree(first.teeth, second.teeth) && agree(first.holder, second.holder);
}

Observation withCutSettings(Observation cut, const Setup& setup) {
    const std::string_view process = setup.process.kind().name;
    for (const std::string_view key :
         {radialDepthKey, std::string_view("direction"), std::string_view("feed_mm_per_tooth"),
          std::string_view("feed_mm_per_rev")}) {
        const std::optional<Parameter> parameter = parameterAt(setup, pathTo(process, key));
        const auto states = [&](const auto& setting) { return setting.first == key; };
        if (parameter && std::ranges::none_of(cut.settings, states)) {
            cut.settings.emplace_back(key, parameter->effective().value());
        }
    }
    return cut;
}

std::optional<double> widthOf(const Observation& cut) {
    const auto found =
        std::ranges::find(cut.settings, radialDepthKey, &std::pair<std::string, double>::first);
    return found == cut.settings.end() ? std::nullopt : std::optional(found->second * millimetre);
}

} // namespace chatter
