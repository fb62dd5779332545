#include "core/shop/shop_import.h"

#include "core/base/error.h"
#include "core/detect/stretch_log.h"
#include "core/process/keys.h"
#include "core/process/tool_assembly.h"
#include "core/shop/composition.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace chatter {
namespace {

bool isSameCutter(const ToolEntry& listed, const ToolEntry& known) {
    return listed.kind == known.kind &&
           buildsAgree({listed.diameter, listed.teeth}, {known.diameter, known.teeth});
}

/// `listed`, with what it leaves empty from `known`.
ToolEntry mergedEntry(ToolEntry listed, const ToolEntry& known) {
    const auto keep = [&](auto... members) {
        ((listed.*members = listed.*members ? listed.*members : known.*members), ...);
    };
    keep(&ToolEntry::diameter, &ToolEntry::teeth, &ToolEntry::stickOut, &ToolEntry::fluteLength,
         &ToolEntry::shankDiameter, &ToolEntry::cornerRadius, &ToolEntry::helix, &ToolEntry::material,
         &ToolEntry::holder, &ToolEntry::holderLength, &ToolEntry::width, &ToolEntry::feedPerEdge,
         &ToolEntry::boreDiameter, &ToolEntry::topSpeed);
    listed.name = listed.name.empty() ? known.name : listed.name;
    return listed;
}

/// `known` has its number or its name.
void importTool(Shop& shop, ShopId machine, const ToolEntry& entry, const std::optional<ShopTool>& known,
                const Material& material, ImportResult& result) {
    const bool same = known && isSameCutter(entry, known->entry);
    ShopTool tool = same ? withEntry(*known, mergedEntry(entry, known->entry)) : withEntry({}, entry);
    tool.machine = machine;
    const Material cut = materialNamed(shop, tool.workMaterial).value_or(material);
    tool.workMaterial = cut.name;
    const bool complete = lackOf(tool).empty();
    try {
        if (complete) {
            composedSetup(shop.machine(machine).value(), tool, cut);
        }
    } catch (const Error& error) {
        result.notes.push_back(
            fmt::format("{} is left out. {}", toolTitle(entry.number, entry.name), error.what()));
        return;
    }
    result.incomplete += complete ? 0U : 1U;
    if (!cut.name.empty()) {
        shop.put(cut);
    }
    if (known && (same || entry.number)) {
        ShopTool changed = same ? tool : *known;
        if (!same) {
            changed.entry.number.reset();
            result.notes.push_back(fmt::format("T{} is another cutter in this list. The former one, {}, "
                                               "stays in the shop with its cuts and with no number.",
                                               *entry.number, toolTitle(std::nullopt, known->entry.name)));
        }
        shop.put(changed);
        result.replaced.push_back(*known);
        result.updated.push_back(std::move(changed));
    }
    if (!same) {
        result.added.push_back(shop.put(tool));
    }
}

/// One that the shop or the program has, or else the setup's own under a name that is free.
Material workMaterialOf(Shop& shop, const Setup& setup, const std::string& preferred) {
    std::vector<Material> known = shop.materials();
    std::ranges::copy(typicalMaterials(), std::back_inserter(known));
    std::ranges::stable_partition(known, [&](const Material& each) { return each.name == preferred; });
    for (const Material& material : known) {
        // One of the shop's may have the name of a typical one, and is then the one that the name finds.
        if (hasMaterial(setup, material) && materialNamed(shop, material.name) == material) {
            return material;
        }
    }
    Material own = materialOf(setup, {});
    const std::string stem = fmt::format("Own material, Kt {:.0f} N/mm²", own.kt / newtonPerMm2);
    own.name = stem;
    for (int count = 2; materialNamed(shop, own.name); ++count) {
        own.name = fmt::format("{} ({})", stem, count);
    }
    return own;
}

ShopId putSetupAsTool(Shop& shop, ShopTool tool, const Setup& setup) {
    ToolEntry entry = entryOf(setup);
    entry.number = tool.entry.number;
    entry.name = tool.entry.name;
    tool.entry = std::move(entry);
    tool.details = setup;
    return putCheckedTool(shop, tool, workMaterialOf(shop, setup, tool.workMaterial));
}

/// A stick-out among its settings is part of the tool's build here.
ShopCut keptCutOf(const ChosenTool& chosen, const Observation& cut) {
    ShopCut kept = chosen.made(cut);
    kept.cut.from = kept.cut.to = std::nullopt;
    std::erase_if(kept.cut.settings, [&](const auto& setting) {
        if (setting.first == stickOutKey) {
            kept.build.stickOut = setting.second * millimetre;
        }
        return setting.first == stickOutKey;
    });
    return kept;
}

/// A taught cut stands for all that repeat it, and the next of those would take its place.
void removeWithRepeats(Shop& shop, const ChosenTool& chosen, const ShopCut& taught) {
    std::vector<ShopId> repeats;
    shop.forCutsOf(chosen.tool.id, [&](const ShopCut& other) {
        if (standingOf(other, chosen) == CutStanding::Counts && samePlace(other.cut, taught.cut) &&
            other.cut.settings == taught.cut.settings && other.cut.outcome == taught.cut.outcome) {
            repeats.push_back(other.id);
        }
        return true;
    });
    for (const ShopId id : repeats) {
        shop.remove(ShopPart::Cut, id);
    }
}

} // namespace

ImportResult importTools(Shop& shop, ShopId machine, std::span<const ToolEntry> entries,
                         const Material& material) {
    ImportResult result;
    shop.atOnce([&] {
        std::map<std::string, ShopId> unnumbered;
        for (const ToolRow& row : shop.tools()) {
            if (row.machine == machine && !row.number) {
                unnumbered.emplace(row.name, row.id);
            }
        }
        for (const ToolEntry& entry : entries) {
            ShopId id = entry.number ? shop.toolNumbered(machine, *entry.number).value_or(0) : 0;
            if (const auto named = unnumbered.find(entry.name); !entry.number && named != unnumbered.end()) {
                id = unnumbered.extract(named).mapped();
            }
            importTool(shop, machine, entry, shop.tool(id), material, result);
        }
    });
    return result;
}

std::vector<ToolEntry> entriesOf(Shop& shop, ShopId machine) {
    std::vector<ToolEntry> entries;
    for (const ToolRow& row : shop.tools()) {
        if (const std::optional<ShopTool> tool = row.machine == machine ? shop.tool(row.id) : std::nullopt) {
            entries.push_back(tool->entry);
        }
    }
    return entries;
}

void refuseToReplace(const Shop& shop, const std::filesystem::path& output) {
    if (std::error_code absent; std::filesystem::equivalent(shop.file(), output, absent)) {
        throw UsageError(output.string() + ": this is the shop itself; give another name");
    }
}

ShopId importSetup(Shop& shop, ShopId machine, const NotedSetup& noted, std::optional<int> number) {
    ShopId id = 0;
    shop.atOnce([&] {
        ShopTool tool;
        tool.machine = machine;
        tool.entry.number = number;
        tool.entry.name = noted.setup.name;
        id = putSetupAsTool(shop, tool, noted.setup);
        if (ShopMachine own = shop.machine(machine).value();
            own.fit == SpindleFit() && noted.setup.tool.fit.spindle == own.spindle) {
            own.fit = noted.setup.tool.fit;
            shop.put(own);
        }
        const ChosenTool chosen = chooseTool(shop, id).value();
        for (const Observation& cut : noted.notes.cuts) {
            shop.put(keptCutOf(chosen, cut));
        }
    });
    return id;
}

ShopMachine machineOf(const Setup& setup, std::string name) {
    ShopMachine machine;
    machine.name = std::move(name);
    machine.spindle = dimensionsOf(setup).spindle;
    machine.limits = setup.machine;
    machine.fit = setup.tool.fit;
    return machine;
}

void storeChangedSetup(Shop& shop, const ChosenTool& before, const Setup& setup,
                       const std::vector<Observation>& cuts) {
    shop.atOnce([&] {
        const std::optional<ShopTool> tool = shop.tool(before.tool.id);
        if (!tool) {
            throw Error(before.title() + " has been deleted from the shop. Save the setup as a file.");
        }
        const Setup& was = *before.setup;
        ShopMachine machine = shop.machine(tool->machine).value();
        machine.limits = setup.machine != was.machine ? setup.machine : machine.limits;
        machine.fit = setup.tool.fit != was.tool.fit ? setup.tool.fit : machine.fit;
        if (setup.tool.spindle != was.tool.spindle) {
            machine.spindle = setup.tool.spindle.value_or(machine.spindle);
        }
        shop.put(machine);
        if (setup != was) {
            putSetupAsTool(shop, *tool, setup);
        }

        const ChosenTool now = chooseTool(shop, tool->id).value();
        const std::vector<Observation> lent = before.cuts();
        for (std::size_t index = 0; index < lent.size(); ++index) {
            if (std::ranges::count(cuts, lent[index]) == 0) {
                removeWithRepeats(shop, before, before.taught[index]);
            }
        }
        for (const Observation& cut : cuts) {
            if (std::ranges::count(lent, cut) > 0) {
                continue;
            }
            ShopCut kept = keptCutOf(now, cut);
            // One that was overruled is still that cut.
            if (const auto same = std::ranges::find(lent, cut.name, &Observation::name); same != lent.end()) {
                const ShopCut& old = before.taught[static_cast<std::size_t>(same - lent.begin())];
                const Observation changed = kept.cut;
                const ToolBuild build = kept.build;
                kept = old;
                kept.cut = changed;
                kept.cut.name = old.cut.name;
                kept.cut.from = old.cut.from;
                kept.cut.to = old.cut.to;
                kept.build.stickOut =
                    build.stickOut != buildOf(now.tool.entry).stickOut ? build.stickOut : old.build.stickOut;
            }
            kept.cut.judge = now.machine.simulated ? Judge::Simulation : kept.cut.judge;
            shop.put(kept);
        }
    });
}

} // namespace chatter
