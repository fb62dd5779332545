#include "core/shop/chosen_tool.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/detect/stretch_log.h"
#include "core/shop/composition.h"

#include <algorithm>

namespace chatter {
namespace {

std::vector<ShopCut> taughtCuts(Shop& shop, const ChosenTool& chosen) {
    std::vector<ShopCut> taught;
    shop.forCutsOf(chosen.tool.id, [&](ShopCut older) {
        if (standingOf(older, chosen) != CutStanding::Counts) {
            return true;
        }
        ShopCut* repeated = nullptr;
        for (ShopCut& newer : taught) {
            if (!samePlace(newer.cut, older.cut) || newer.cut.settings != older.cut.settings) {
                continue;
            }
            if (newer.cut.judge == Judge::User) {
                return true;
            }
            repeated = newer.cut.outcome == older.cut.outcome ? &newer : repeated;
        }
        // With the first, the list stays as it is while a job repeats its cuts.
        (repeated != nullptr ? *repeated : taught.emplace_back()) = std::move(older);
        return taught.size() < maxTaughtCuts;
    });
    std::ranges::sort(taught, {}, [](const ShopCut& cut) { return std::pair(cut.time, cut.id); });
    return taught;
}

} // namespace

std::vector<Observation> ChosenTool::cuts() const {
    std::vector<Observation> all;
    for (const ShopCut& kept : taught) {
        Observation& cut = all.emplace_back(kept.cut);
        cut.name = cut.name.empty() ? std::to_string(kept.id) : cut.name;
        cut.from = cut.to = std::nullopt;
    }
    return all;
}

ShopCut ChosenTool::made(Observation cut, const JobDetails& job) const {
    ShopCut kept;
    kept.tool = tool.id;
    kept.cut = setup ? withCutSettings(std::move(cut), *setup) : std::move(cut);
    kept.time = clockNow();
    kept.job = job;
    kept.job.tool.clear();
    kept.material = tool.workMaterial;
    kept.build = buildOf(tool.entry);
    return kept;
}

CutStanding standingOf(const ShopCut& cut, const ChosenTool& chosen) {
    if (const bool simulated = cut.cut.judge == Judge::Simulation; simulated != chosen.machine.simulated) {
        return simulated ? CutStanding::Simulated : CutStanding::Real;
    }
    if (!buildsAgree(cut.build, buildOf(chosen.tool.entry))) {
        return CutStanding::OtherBuild;
    }
    if (cut.material != chosen.tool.workMaterial) {
        return CutStanding::OtherMaterial;
    }
    return cut.cut.depth > 0.0 ? CutStanding::Counts : CutStanding::NoDepth;
}

std::optional<Material> materialNamed(Shop& shop, std::string_view name) {
    for (const std::vector<Material>& materials : {shop.materials(), typicalMaterials()}) {
        if (const auto found = std::ranges::find(materials, name, &Material::name);
            found != materials.end()) {
            return *found;
        }
    }
    return std::nullopt;
}

std::optional<ChosenTool> chooseTool(Shop& shop, ShopId id, const CutChange& change) {
    std::optional<ShopTool> tool = shop.tool(id);
    std::optional<ShopMachine> machine = tool ? shop.machine(tool->machine) : std::nullopt;
    if (!machine) {
        return std::nullopt;
    }
    ChosenTool chosen;
    chosen.machine = std::move(*machine);
    chosen.tool = std::move(*tool);
    chosen.material = change.material ? *change.material
                                      : materialNamed(shop, chosen.tool.workMaterial).value_or(Material());
    chosen.tool.entry.width = change.width ? change.width : chosen.tool.entry.width;
    chosen.tool.workMaterial = chosen.material.name;
    try {
        chosen.setup =
            std::make_shared<const Setup>(composedSetup(chosen.machine, chosen.tool, chosen.material));
    } catch (const Error& error) {
        chosen.lack = error.message();
    }
    chosen.taught = taughtCuts(shop, chosen);
    return chosen;
}

ShopId putCheckedTool(Shop& shop, const ShopTool& tool, const Material& material) {
    ShopId id = 0;
    shop.atOnce([&] {
        const std::optional<ShopMachine> machine = shop.machine(tool.machine);
        if (!machine) {
            throw Error("The tool's machine has been deleted.");
        }
        ShopTool stored = tool;
        stored.workMaterial = material.name;
        if (lackOf(stored).empty()) {
            composedSetup(*machine, stored, material);
        }
        if (!material.name.empty()) {
            shop.put(material);
        }
        id = shop.put(stored);
    });
    return id;
}

} // namespace chatter
