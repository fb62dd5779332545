#include "core/shop/chosen_tool.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/detect/stretch_log.h"
#include "core/shop/composition.h"

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

void gatherCuts(Shop& shop, ChosenTool& chosen) {
    std::vector<ShopCut>& taught = chosen.taught;
    shop.forCutsOf(chosen.tool.id, [&](ShopCut older) {
        if (const CutStanding standing = standingOf(older, chosen); standing != CutStanding::Counts) {
            chosen.setAside +=
                standing == CutStanding::OtherBuild || standing == CutStanding::OtherMaterial ? 1U : 0U;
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

ShopTool withWorkMaterial(ShopTool tool, const Material& material) {
    if (std::exchange(tool.workMaterial, material.name) != material.name) {
        tool.entry.topSpeed.reset();
    }
    return tool;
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
    chosen.tool = withWorkMaterial(std::move(chosen.tool), chosen.material);
    try {
        chosen.setup =
            std::make_shared<const Setup>(composedSetup(chosen.machine, chosen.tool, chosen.material));
    } catch (const Error& error) {
        chosen.lack = error.message();
    }
    gatherCuts(shop, chosen);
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
