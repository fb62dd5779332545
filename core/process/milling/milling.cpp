#include "core/process/milling/milling.h"

#include "core/process/process_kind.h"
#include "core/wording/setup.h"

namespace chatter {
namespace {

// clang-format off
std::vector<SetupKey> millingKeys() {
    using enum Need;
    using namespace key_range;
    return {
        {"teeth",             "Teeth",                        "",      1.0,          {1.0, maxCutterTeeth}, Required, fieldAt<&Milling::teeth>},
        {"diameter_mm",       "Cutter diameter",              "mm",    millimetre,   diameters,             Required, fieldAt<&Milling::diameter>},
        {"radial_depth_mm",   "Radial depth",                 "mm",    millimetre,   {1e-3, 10'000.0},      Required, fieldAt<&Milling::radialDepth>},
        {"direction",         "Up or down milling",           "",      1.0,          {},                    Required, fieldAt<&Milling::direction>, {"up", "down"}},
        {"kt_n_per_mm2",      "Tangential force coefficient", "N/mm²", newtonPerMm2, coefficients,          Required, fieldAt<&Milling::kt>},
        {"kn_n_per_mm2",      "Radial force coefficient",     "N/mm²", newtonPerMm2, minorCoefficients,     Required, fieldAt<&Milling::kn>},
        {"ka_n_per_mm2",      "Axial force coefficient",      "N/mm²", newtonPerMm2, minorCoefficients,     Optional, fieldAt<&Milling::ka>},
        {"feed_mm_per_tooth", "Feed per tooth",               "mm",    millimetre,   feeds,                 Required, fieldAt<&Milling::feedPerTooth>},
        {"runout_mm",         "Run-out",                      "mm",    millimetre,   {0.0, 5.0},            Optional, fieldAt<&Milling::runout>},
        {"pitch_deg",         "Pitch angles",                 "°",     degree,       {0.5, 360.0},          Optional, fieldAt<&Milling::pitches>},
    };
}
// clang-format on

double axialCoefficient(const Milling& milling) {
    constexpr double ratioOfHelicalEndMill = 0.2;
    return milling.ka.value_or(ratioOfHelicalEndMill * milling.kt);
}

Engagement millingEngagement(const Process& process) {
    const auto& milling = process.as<Milling>();
    return {.contact = ContactKind::Teeth,
            .edges = milling.teeth,
            .arc = cuttingArc(milling),
            .law = {.kt = milling.kt, .kn = milling.kn, .ka = axialCoefficient(milling)},
            .feedPerEdge = milling.feedPerTooth,
            .diameter = milling.diameter,
            .sweptWidth = milling.radialDepth,
            .runout = milling.runout};
}

Spacing toothSpacing(const Process& process) {
    return {process.as<Milling>().pitches};
}

std::optional<SetupConflict> millingConflict(const Process& process, std::span<const Mode> /*modes*/) {
    const auto& milling = process.as<Milling>();
    if (milling.radialDepth > milling.diameter) {
        return {{"milling", 0, "radial_depth_mm", say::exceedsCutterDiameter({milling.diameter})}};
    }
    return pitchConflict("milling", milling.pitches, milling.teeth, say::teeth());
}

std::optional<double> millingImplies(const Process& process, std::string_view key) {
    return key == "ka_n_per_mm2" ? std::optional(axialCoefficient(process.as<Milling>())) : std::nullopt;
}

void millMaterial(Process& process, const Material& material) {
    auto& milling = process.as<Milling>();
    if (milling.ka) {
        // Its ratio to the tangential coefficient comes of the helix, which stays.
        *milling.ka *= material.kt / milling.kt;
    }
    milling.kt = material.kt;
    milling.kn = material.kn;
}

} // namespace

const ProcessKind& Milling::kind() {
    static const ProcessKind kind{.name = "milling",
                                  .menu = "&Milling",
                                  .blank = [] { return Process(Milling()); },
                                  .keys = millingKeys(),
                                  .twoDirections = true,
                                  .engagement = millingEngagement,
                                  .spacing = toothSpacing,
                                  .conflict = millingConflict,
                                  .implied = millingImplies,
                                  .takeMaterial = millMaterial};
    return kind;
}

Interval cuttingArc(const Milling& milling) {
    return cuttingArc(2.0 * milling.radialDepth / milling.diameter, milling.direction);
}

} // namespace chatter
