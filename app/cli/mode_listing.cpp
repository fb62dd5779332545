#include "app/cli/mode_listing.h"

#include "core/base/units.h"

#include <fmt/core.h>

namespace chatter {

Json listedModeJson(const Mode& mode, std::string_view basis) {
    const ModeSpread& spread = mode.spread;
    const Json spreads = Json::object({{"frequency_percent", spread.frequency / percent},
                                       {"damping_percent", spread.damping / percent},
                                       {"stiffness_percent", spread.stiffness / percent}});
    return Json::object({{"frequency_hz", mode.frequencyHz},
                         {"damping_ratio", mode.dampingRatio},
                         {"stiffness_n_per_m", mode.stiffness},
                         {"mass_kg", modalMass(mode)},
                         {"direction", directionNames.at(indexOf(mode.direction))},
                         {"body", bodyNames.at(static_cast<std::size_t>(mode.body))},
                         {"basis", basis},
                         {"spread", spread == ModeSpread() ? Json() : spreads}});
}

std::string listedModeText(const Mode& mode, std::string_view basis) {
    const auto within = [](double spread) {
        return spread > 0.0 ? fmt::format(" ±{:.0f} %", spread / percent) : std::string();
    };
    return fmt::format("{}, {:.1f} Hz{}: damping ratio {:.4f}{}, stiffness {:.3e} N/m{}, mass {:.4g} kg ({})",
                       nameOf(mode.place()), mode.frequencyHz, within(mode.spread.frequency),
                       mode.dampingRatio, within(mode.spread.damping), mode.stiffness,
                       within(mode.spread.stiffness), modalMass(mode), basis);
}

} // namespace chatter
