#include "core/process/grit/grit.h"

#include "core/base/random.h"
#include "core/process/process_kind.h"
#include "core/wording/setup.h"

#include <algorithm>

namespace chatter {
namespace {

using Grits = GritRegeneration;

// clang-format off
std::vector<SetupKey> gritKeys() {
    using enum Need;
    using namespace key_range;
    return {
        {"wheel_radius_mm",   "Wheel radius",                 "mm",     millimetre,   {0.1, 2000.0},     Required, fieldAt<&Grits::radius>},
        {"depth_mm",          "Depth of cut",                 "mm",     millimetre,   {1e-4, 2000.0},    Required, fieldAt<&Grits::depth>},
        {"grits",             "Grits around",                 "",       1.0,          {1.0, maxGrits},   Required, fieldAt<&Grits::grits>},
        {"direction",         "Up or down grinding",          "",       1.0,          {},                Required, fieldAt<&Grits::direction>, {"up", "down"}},
        {"kt_n_per_mm2",      "Tangential force Kt",          "N/mm²",  newtonPerMm2, coefficients,      Required, fieldAt<&Grits::kt>},
        {"kn_n_per_mm2",      "Radial force Kn",              "N/mm²",  newtonPerMm2, minorCoefficients, Required, fieldAt<&Grits::kn>},
        {"feed_mm_per_min",   "Feed",                         "mm/min", mmPerMinute,  {0.01, 2e5},       Optional, fieldAt<&Grits::feed>},
        {"force_exponent",    "Force exponent",               "",       1.0,          {0.1, 2.0},        Optional, fieldAt<&Grits::forceExponent>},
        {"reference_chip_mm", "Reference chip",               "mm",     millimetre,   {1e-6, 1000.0},    Optional, fieldAt<&Grits::referenceChip>},
        {"pitch_deg",         "Pitch angles",                 "°",      degree,       {1e-4, 360.0},     Optional, fieldAt<&Grits::pitches>},
        {"pitch_seed",        "Random wheel's seed",          "",       1.0,          {0.0, 1e9},        Optional, fieldAt<&Grits::pitchSeed>},
        {"pitch_scatter",     "Scatter of pitches",           "",       1.0,          {0.0, 1.0},        Optional, fieldAt<&Grits::pitchScatter>},
    };
}
// clang-format on

Engagement gritEngagement(const Process& process) {
    const auto& wheel = process.as<Grits>();
    return {.contact = ContactKind::Grits,
            .edges = wheel.grits,
            .arc = cuttingArc(wheel.depth / wheel.radius, wheel.direction),
            .law = {.kt = wheel.kt,
                    .kn = wheel.kn,
                    .exponent = wheel.forceExponent,
                    .referenceChip = wheel.referenceChip},
            .feed = wheel.feed.value_or(0.0),
            .diameter = 2.0 * wheel.radius,
            .sweptWidth = wheel.feed ? std::optional(wheel.depth) : std::nullopt,
            .flexibleIn = Direction::Y};
}

/// A random wheel has each grit moved by up to half a mean pitch.
Spacing gritSpacing(const Process& process) {
    const auto& wheel = process.as<Grits>();
    if (!wheel.pitches.empty()) {
        return {wheel.pitches, wheel.pitchScatter};
    }
    std::vector<double> pitches(static_cast<std::size_t>(wheel.grits), 1.0);
    if (wheel.pitchSeed) {
        Random random(static_cast<std::uint64_t>(*wheel.pitchSeed));
        for (std::size_t grit = 0; grit < pitches.size(); ++grit) {
            const double move = random.uniform(-0.5, 0.5);
            pitches[grit] -= move;
            pitches[(grit + pitches.size() - 1) % pitches.size()] += move;
        }
    }
    return {std::move(pitches), wheel.pitchScatter};
}

std::optional<SetupConflict> gritConflict(const Process& process, std::span<const Mode> modes) {
    const auto& wheel = process.as<Grits>();
    const std::string_view table = process.kind().name;
    if (wheel.depth > wheel.radius) {
        return {{table, 0, "depth_mm", say::exceedsWheelRadius({wheel.radius})}};
    }
    if (wheel.forceExponent != 1.0 && !wheel.feed) {
        return {{table, 0, "force_exponent", say::exponentNeedsFeed()}};
    }
    if (wheel.pitchSeed && !wheel.pitches.empty()) {
        return {{table, 0, "pitch_seed", say::giveOneOfTwo("pitch_deg")}};
    }
    if (wheel.pitchScatter && (wheel.pitchSeed || !wheel.pitches.empty())) {
        return {{table, 0, "pitch_scatter", say::giveOneOfThree("pitch_deg", "pitch_seed")}};
    }
    const auto turns = [](const Mode& one, const Mode& next) { return one.direction != next.direction; };
    if (const auto before = std::ranges::adjacent_find(modes, turns); before != modes.end()) {
        return {{"mode", static_cast<std::size_t>(before - modes.begin()) + 1, "direction",
                 say::mustBeLeftOut(say::grindingHasOneDirection())}};
    }
    return pitchConflict(table, wheel.pitches, wheel.grits, say::grits());
}

} // namespace

const ProcessKind& GritRegeneration::kind() {
    static const ProcessKind kind{
        .name = "grit_regeneration",
        .menu = "Grinding, &grit by grit",
        .blank = [] { return Process(Grits()); },
        .keys = gritKeys(),
        .cutterKeys = {"wheel_radius_mm", "grits", "pitch_deg", "pitch_seed", "pitch_scatter"},
        .materialKeys = {"kt_n_per_mm2", "kn_n_per_mm2", "force_exponent", "reference_chip_mm"},
        .exclusiveKeys = {"pitch_deg", "pitch_seed", "pitch_scatter"},
        .grinding = true,
        .depthIsWidth = true,
        .engagement = gritEngagement,
        .spacing = gritSpacing,
        .conflict = gritConflict};
    return kind;
}

} // namespace chatter
