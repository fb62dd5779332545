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
        {"teeth",             "Flutes",                       "",      1.0,          {1.0, maxCutterTeeth}, Required, fieldAt<&Milling::teeth>},
        {"diameter_mm",       "Cutter diameter",              "mm",    millimetre,   diameters,             Required, fieldAt<&Milling::diameter>},
        {"helix_deg",         "Helix angle",                  "°",     degree,       {-75.0, 75.0},         Optional, fieldAt<&Milling::helices>, {}, true},
        {"corner_radius_mm",  "Corner radius",                "mm",    millimetre,   {0.0, 5000.0},         Optional, fieldAt<&Milling::cornerRadius>},
        {"edge_angle_deg",    "Edge angle",                   "°",     degree,       {5.0, 90.0},           Optional, fieldAt<&Milling::edgeAngle>},
        {radialDepthKey,      "Width of cut",                 "mm",    millimetre,   {1e-3, 10'000.0},      Required, fieldAt<&Milling::radialDepth>},
        {"direction",         "Milling",                      "",      1.0,          {},                    Required, fieldAt<&Milling::direction>, {"up", "down"}},
        {"kt_n_per_mm2",      "Tangential force Kt",          "N/mm²", newtonPerMm2, coefficients,          Required, fieldAt<&Milling::kt>},
        {"kn_n_per_mm2",      "Radial force Kn",              "N/mm²", newtonPerMm2, minorCoefficients,     Required, fieldAt<&Milling::kn>},
        {"ka_n_per_mm2",      "Axial force Ka",               "N/mm²", newtonPerMm2, minorCoefficients,     Optional, fieldAt<&Milling::ka>},
        {"kte_n_per_mm",      "Tangential edge force",        "N/mm",  newtonPerMm,  edgeCoefficients,      Optional, fieldAt<&Milling::kte>},
        {"kne_n_per_mm",      "Radial edge force",            "N/mm",  newtonPerMm,  edgeCoefficients,      Optional, fieldAt<&Milling::kne>},
        {"kae_n_per_mm",      "Axial edge force",             "N/mm",  newtonPerMm,  edgeCoefficients,      Optional, fieldAt<&Milling::kae>},
        {processDampingKey,   "Process damping",              "N/m",   1.0,          processDampings,       Optional, fieldAt<&Milling::processDamping>},
        {"feed_mm_per_tooth", "Feed per tooth",               "mm",    millimetre,   feeds,                 Required, fieldAt<&Milling::feedPerTooth>},
        {"feed_angle_deg",    "Feed's angle from x",          "°",     degree,       {-360.0, 360.0},       Optional, fieldAt<&Milling::feedAngle>},
        {"runout_mm",         "Run-out",                      "mm",    millimetre,   {0.0, 5.0},            Optional, fieldAt<&Milling::runout>},
        {pitchKey,            "Pitch angles",                 "°",     degree,       {0.5, 360.0},          Optional, fieldAt<&Milling::pitches>},
        {"max_wall_error_mm", "Largest wall error",           "mm",    millimetre,   {1e-4, 10.0},          Optional, fieldAt<&Milling::wallTolerance>},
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
            .law = {.kt = milling.kt,
                    .kn = milling.kn,
                    .ka = axialCoefficient(milling),
                    .kte = milling.kte,
                    .kne = milling.kne,
                    .kae = milling.kae,
                    .damping = milling.processDamping},
            .feedPerEdge = milling.feedPerTooth,
            .diameter = milling.diameter,
            .sweptWidth = milling.radialDepth,
            .runout = milling.runout,
            .direction = milling.direction,
            .shape = {milling.cornerRadius, milling.edgeAngle},
            .feedAngle = milling.feedAngle,
            .wallTolerance = milling.wallTolerance};
}

Spacing toothSpacing(const Process& process) {
    const auto& milling = process.as<Milling>();
    return {.pitches = milling.pitches, .helices = milling.helices};
}

std::optional<SetupConflict> millingConflict(const Process& process, std::span<const Mode> /*modes*/) {
    const auto& milling = process.as<Milling>();
    if (milling.radialDepth > milling.diameter) {
        return {{"milling", 0, radialDepthKey, say::exceedsCutterDiameter({milling.diameter})}};
    }
    if (milling.cornerRadius > milling.diameter / 2.0) {
        return {{"milling", 0, "corner_radius_mm", say::exceedsCutterRadius({milling.diameter / 2.0})}};
    }
    if (milling.helices.size() > 1 && std::ssize(milling.helices) != milling.teeth) {
        return {{"milling", 0, "helix_deg",
                 say::needsOneAngleOrOneEach(milling.teeth, static_cast<double>(milling.helices.size()))}};
    }
    return pitchConflict("milling", milling.pitches, milling.teeth, say::teeth());
}

std::optional<double> millingImplies(const Process& process, std::string_view key) {
    if (key == "helix_deg") {
        return 0.0;
    }
    return key == "ka_n_per_mm2" ? std::optional(axialCoefficient(process.as<Milling>())) : std::nullopt;
}

void millMaterial(Process& process, const Material& material) {
    auto& milling = process.as<Milling>();
    if (material.ka) {
        milling.ka = material.ka;
    } else if (milling.ka) {
        // Its ratio to the tangential coefficient comes of the helix, which stays.
        *milling.ka *= material.kt / milling.kt;
    }
    milling.kt = material.kt;
    milling.kn = material.kn;
    milling.kte = material.kte;
    milling.kne = material.kne;
    milling.kae = material.kae;
    milling.processDamping = material.processDamping;
}

void scaleMillingGain(Process& process, double factor) {
    auto& milling = process.as<Milling>();
    milling.ka = factor * axialCoefficient(milling);
    milling.kt *= factor;
    milling.kn *= factor;
    milling.processDamping *= factor;
}

} // namespace

const ProcessKind& Milling::kind() {
    static const ProcessKind kind{.name = "milling",
                                  .menu = "&Milling",
                                  .blank = [] { return Process(Milling()); },
                                  .keys = millingKeys(),
                                  .cutterKeys = {"diameter_mm", "teeth", "helix_deg", "corner_radius_mm",
                                                 "edge_angle_deg", pitchKey, "runout_mm"},
                                  .materialKeys = {"kt_n_per_mm2", "kn_n_per_mm2", "ka_n_per_mm2",
                                                   "kte_n_per_mm", "kne_n_per_mm", "kae_n_per_mm",
                                                   processDampingKey},
                                  .threeDirections = true,
                                  .engagement = millingEngagement,
                                  .spacing = toothSpacing,
                                  .conflict = millingConflict,
                                  .implied = millingImplies,
                                  .takeMaterial = millMaterial,
                                  .scaleGain = scaleMillingGain};
    return kind;
}

Interval cuttingArc(const Milling& milling) {
    return cuttingArc(2.0 * milling.radialDepth / milling.diameter, milling.direction);
}

} // namespace chatter
