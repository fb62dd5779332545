#include "core/process/wheel/wheel.h"

#include "core/process/process_kind.h"
#include "core/wording/setup.h"

#include <cmath>

namespace chatter {
namespace {

using Wheel = WheelRegeneration;

constexpr std::string_view dullingKey = "dulling_j_per_m5";
constexpr std::string_view grindingRatioKey = "grinding_ratio";

// clang-format off
std::vector<SetupKey> wheelKeys() {
    using enum Need;
    return {
        {"wheel_radius_mm",           "Wheel radius",        "mm",     millimetre,  {0.1, 2000.0},  Required, fieldAt<&Wheel::radius>},
        {"width_mm",                  "Width of cut",        "mm",     millimetre,  {1e-3, 2000.0}, Required, fieldAt<&Wheel::width>},
        {"feed_mm_per_min",           "Feed",                "mm/min", mmPerMinute, {0.01, 2e5},    Required, fieldAt<&Wheel::feed>},
        {"force_ratio",               "Force ratio",         "",       1.0,         {0.01, 10.0},   Required, fieldAt<&Wheel::forceRatio>},
        {"direction",                 "Up or down grinding", "",       1.0,         {},             Required, fieldAt<&Wheel::direction>, {"up", "down"}},
        {"averaging",                 "Mean over the arc",   "",       1.0,         {},             Optional, fieldAt<&Wheel::averaging>, {"arithmetic", "weighted"}},
        {"grinding_ratio",            "Grinding ratio",      "",       1.0,         {0.01, 1e6},    Optional, fieldAt<&Wheel::grindingRatio>},
        {"dulling_j_per_m5",          "Dulling coefficient", "J/m⁵",   1.0,         {1e15, 1e27},   Optional, fieldAt<&Wheel::dulling>},
        {"grits",                     "Grits around",        "",       1.0,         {1.0, 1e8},     Optional, fieldAt<&Wheel::grits>},
        {"specific_energy_j_per_mm3", "Specific energy",     "J/mm³",  joulePerMm3, {0.1, 1e4},     Optional, fieldAt<&Wheel::specificEnergy>},
        {"energy_rise_j_per_mm3",     "Rise when dull",      "J/mm³",  joulePerMm3, {0.1, 1e4},     Optional, fieldAt<&Wheel::energyRise>},
        {"wear_flat_fraction",        "Wear-flat fraction",  "",       1.0,         {1e-4, 1.0},    Optional, fieldAt<&Wheel::wearFlatFraction>},
        {"grain_angle_deg",           "Grain tip angle",     "°",      degree,      {1.0, 179.0},   Optional, fieldAt<&Wheel::grainAngle>},
        {"grain_half_base_mm",        "Grain half-base",     "mm",     millimetre,  {1e-4, 5.0},    Optional, fieldAt<&Wheel::grainHalfBase>},
    };
}
// clang-format on

Engagement wheelEngagement(const Process& process) {
    const auto& wheel = process.as<Wheel>();
    // Tangential force over chip area is the work for each m³ removed.
    return {.contact = ContactKind::Dulling,
            .law = {.kt = wheel.specificEnergy},
            .feed = wheel.feed,
            .diameter = 2.0 * wheel.radius,
            .sweptWidth = wheel.width};
}

std::optional<SetupConflict> wheelConflict(const Process& process, std::span<const Mode> modes) {
    const auto& wheel = process.as<Wheel>();
    const std::string_view table = process.kind().name;
    if (wheel.dulling && wheel.grindingRatio) {
        return {{table, 0, grindingRatioKey, say::giveOneOfTwo(std::string(dullingKey))}};
    }
    if (!wheel.dulling && !wheel.grindingRatio) {
        return {{table, 0, grindingRatioKey, say::giveItOrItsRival(std::string(dullingKey))}};
    }
    if (wheel.grainHalfBase >= wheel.radius) {
        return {{table, 0, "grain_half_base_mm", say::mustBeBelowWheelRadius({wheel.radius})}};
    }
    return secondDirection(modes, say::grindingHasOneDirection());
}

std::optional<double> wheelImplies(const Process& process, std::string_view key) {
    const auto& wheel = process.as<Wheel>();
    if (key == grindingRatioKey) {
        Wheel atRatioOne = wheel;
        atRatioOne.grindingRatio = 1.0;
        return dullingCoefficient(atRatioOne) / dullingCoefficient(wheel);
    }
    if (key == dullingKey) {
        return dullingCoefficient(wheel);
    }
    return key == "grits" ? std::optional(gritCount(wheel)) : std::nullopt;
}

void widenCut(Process& process, double factor) {
    process.as<Wheel>().width *= factor;
}

} // namespace

const ProcessKind& WheelRegeneration::kind() {
    static const ProcessKind kind{.name = "wheel_regeneration",
                                  .menu = "Grinding, waves on the &wheel",
                                  .blank = [] { return Process(Wheel()); },
                                  .keys = wheelKeys(),
                                  .cutterKeys = {"wheel_radius_mm", "grits", "wear_flat_fraction",
                                                 "grain_angle_deg", "grain_half_base_mm"},
                                  .materialKeys = {"force_ratio", grindingRatioKey, dullingKey,
                                                   "specific_energy_j_per_mm3", "energy_rise_j_per_mm3"},
                                  .rivalKeys = {{dullingKey, grindingRatioKey}},
                                  .grinding = true,
                                  .takesResponses = false,
                                  .engagement = wheelEngagement,
                                  .conflict = wheelConflict,
                                  .implied = wheelImplies,
                                  .scaleGain = widenCut};
    return kind;
}

double gritCount(const WheelRegeneration& wheel) {
    return wheel.grits.value_or(pi * wheel.radius / wheel.grainHalfBase);
}

double dullingCoefficient(const WheelRegeneration& wheel) {
    if (!wheel.grindingRatio) {
        return wheel.dulling.value_or(0.0);
    }
    const double flat = wheel.wearFlatFraction * wheel.grainHalfBase;
    return wheel.energyRise * std::tan(wheel.grainAngle / 2.0) / (flat * flat * *wheel.grindingRatio);
}

double contactAngle(const WheelRegeneration& wheel, double depth) {
    // acos(1 − δ/R), in a form that keeps its digits in shallow cuts.
    return 2.0 * std::asin(std::sqrt(depth / (2.0 * wheel.radius)));
}

double forceAngle(const WheelRegeneration& wheel, double depth) {
    // cos α = (1 + cos φ) / 2
    return contactAngle(wheel, depth / 2.0);
}

double forceFactor(const WheelRegeneration& wheel, double depth) {
    const double angle = forceAngle(wheel, depth);
    const double lift = wheel.direction == CutDirection::Up ? -std::sin(angle) : std::sin(angle);
    return std::cos(angle) / wheel.forceRatio + lift;
}

} // namespace chatter
