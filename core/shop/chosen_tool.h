// One tool of the shop as it is put to work: its setup, and the cuts that teach its chart.
#pragma once

#include "core/setup_file/setup_notes.h"
#include "core/shop/shop.h"

namespace chatter {

/// More would slow the advice, and the oldest are the likeliest to be of a worn tool.
inline constexpr std::size_t maxTaughtCuts = 300;

struct ChosenTool {
    ShopMachine machine;
    ShopTool tool;
    Material material;
    std::shared_ptr<const Setup> setup; ///< null if the tool is incomplete or impossible,
    Message lack;                       ///< and then why
    /// Those that count, the oldest first. Of cuts that repeat one another it has the first, and the user's
    /// word on a cut replaces all that was said of it before.
    std::vector<ShopCut> taught;
    std::size_t setAside = 0; ///< of those looked at, the cuts of another build or material

    [[nodiscard]] std::string title() const { return toolTitle(tool.entry.number, tool.entry.name); }
    /// `taught`, each named by its id unless it has a name.
    [[nodiscard]] std::vector<Observation> cuts() const;
    /// As a cut that it makes now.
    [[nodiscard]] ShopCut made(Observation cut, const JobDetails& job = {}) const;
};

/// A cutting speed that it had for another material is dropped.
ShopTool withWorkMaterial(ShopTool tool, const Material& material);

/// For one use of a tool, in place of what the shop says.
struct CutChange {
    std::optional<Material> material;
    std::optional<double> width;
};

/// Nothing if there is no such tool.
std::optional<ChosenTool> chooseTool(Shop& shop, ShopId id, const CutChange& change = {});

enum class CutStanding { Counts, NoDepth, OtherMaterial, OtherBuild, Simulated, Real };
/// Whether it teaches the tool as that is now, or why not.
CutStanding standingOf(const ShopCut& cut, const ChosenTool& chosen);

/// The shop's of this name, or else the typical one.
std::optional<Material> materialNamed(Shop& shop, std::string_view name);

/// Stores the tool and its material, if they make a possible setup or lack a value for one. Returns the id.
ShopId putCheckedTool(Shop& shop, const ShopTool& tool, const Material& material);

} // namespace chatter
