#include "core/process/turning/turning.h"

#include "core/process/process_kind.h"
#include "core/wording/setup.h"

namespace chatter {
namespace {

// clang-format off
std::vector<SetupKey> turningKeys() {
    using enum Need;
    using namespace key_range;
    return {
        {"kf_n_per_mm2",    "Feed force Kf",                "N/mm²",  newtonPerMm2, coefficients,      Required, fieldAt<&Turning::kf>},
        {"kt_n_per_mm2",    "Tangential force Kt",          "N/mm²",  newtonPerMm2, minorCoefficients, Optional, fieldAt<&Turning::kt>},
        {"kfe_n_per_mm",    "Feed edge force",              "N/mm",   newtonPerMm,  edgeCoefficients,  Optional, fieldAt<&Turning::kfe>},
        {"kte_n_per_mm",    "Tangential edge force",        "N/mm",   newtonPerMm,  edgeCoefficients,  Optional, fieldAt<&Turning::kte>},
        {processDampingKey, "Process damping",              "N/m",    1.0,          processDampings,   Optional, fieldAt<&Turning::processDamping>},
        {"feed_mm_per_rev", "Feed",                         "mm/rev", millimetre,   feeds,             Required, fieldAt<&Turning::feedPerRev>},
        {"diameter_mm",     "Workpiece diameter",           "mm",     millimetre,   diameters,         Optional, fieldAt<&Turning::diameter>},
    };
}
// clang-format on

double tangentialCoefficient(const Turning& turning) {
    constexpr double ratioInSteel = 2.5;
    return turning.kt.value_or(ratioInSteel * turning.kf);
}

Engagement turningEngagement(const Process& process) {
    const auto& turning = process.as<Turning>();
    return {.contact = ContactKind::Continuous,
            .law = {.kt = tangentialCoefficient(turning),
                    .kn = turning.kf,
                    .kte = turning.kte,
                    .kne = turning.kfe,
                    .damping = turning.processDamping},
            .feedPerEdge = turning.feedPerRev,
            .diameter = turning.diameter,
            .sweptWidth = turning.diameter ? std::optional(pi * *turning.diameter) : std::nullopt};
}

std::optional<SetupConflict> turningConflict(const Process& process, std::span<const Mode> modes) {
    if (const auto& turning = process.as<Turning>(); turning.processDamping > 0.0 && !turning.diameter) {
        return {{"turning", 0, processDampingKey, say::dampingNeedsDiameter()}};
    }
    return secondDirection(modes, say::turningHasOneDirection());
}

std::optional<double> turningImplies(const Process& process, std::string_view key) {
    return key == "kt_n_per_mm2" ? std::optional(tangentialCoefficient(process.as<Turning>())) : std::nullopt;
}

void turnMaterial(Process& process, const Material& material) {
    auto& turning = process.as<Turning>();
    turning.kf = material.kn;
    turning.kt = material.kt;
    turning.kfe = material.kne;
    turning.kte = material.kte;
    turning.processDamping = turning.diameter ? material.processDamping : 0.0;
}

} // namespace

const ProcessKind& Turning::kind() {
    static const ProcessKind kind{
        .name = "turning",
        .menu = "&Turning",
        .blank = [] { return Process(Turning()); },
        .keys = turningKeys(),
        .materialKeys = {"kf_n_per_mm2", "kt_n_per_mm2", "kfe_n_per_mm", "kte_n_per_mm", processDampingKey},
        .engagement = turningEngagement,
        .conflict = turningConflict,
        .implied = turningImplies,
        .takeMaterial = turnMaterial};
    return kind;
}

} // namespace chatter
