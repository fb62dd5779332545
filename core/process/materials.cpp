#include "core/process/materials.h"

#include "core/process/process_kind.h"

#include <algorithm>

namespace chatter {

const std::vector<Material>& typicalMaterials() {
    const auto typical = [](const char* name, double kt, double kn, std::optional<double> metresAMinute) {
        return Material{.name = name,
                        .kt = kt * newtonPerMm2,
                        .kn = kn * newtonPerMm2,
                        .topSpeed = metresAMinute ? std::optional(*metresAMinute * (1.0 / secondsPerMinute))
                                                  : std::nullopt};
    };
    // Round figures for a sharp carbide edge and a chip of about 0.1 mm. The speeds are the upper ends of
    // recalled catalogue ranges; in wrought aluminium the spindle ends first.
    static const std::vector<Material> table{
        typical("Aluminium 7075-T6", 800, 200, std::nullopt),
        typical("Aluminium 6061-T6", 700, 210, std::nullopt),
        typical("Aluminium 356, cast", 700, 260, 900),
        typical("Brass C360", 900, 250, 500),
        typical("Grey cast iron", 1300, 500, 250),
        typical("Mild steel 1018", 1900, 700, 300),
        typical("Carbon steel 1045", 2000, 800, 250),
        typical("Alloy steel 4140", 2200, 900, 200),
        typical("Stainless steel 304", 2400, 1000, 150),
        typical("Titanium Ti-6Al-4V", 1900, 600, 90),
        typical("Nickel alloy Inconel 718", 3200, 1400, 45),
    };
    return table;
}

std::span<const TypicalDamping> typicalDampings() {
    // The low ends of recalled ranges, since too much would promise cuts that chatter.
    static constexpr TypicalDamping table[] = {
        {"Mild steel", 2.5e5}, {"Stainless steel 304", 4.1e5}, {"Ti-6Al-4V", 1.2e5}, {"Inconel 718", 1.0e5}};
    return table;
}

Material materialOf(const Setup& setup, std::string name) {
    const Engagement engagement = engagementOf(setup);
    const ForceLaw& law = engagement.law;
    const std::optional<double> ka =
        engagement.contact == ContactKind::Teeth ? std::optional(law.ka) : std::nullopt;
    return {std::move(name),        law.kt, law.kn, ka, law.kte, law.kne, law.kae, law.damping,
            setup.material.topSpeed};
}

bool hasMaterial(const Setup& setup, const Material& material) {
    const auto take = setup.process.kind().takeMaterial;
    if (take == nullptr) {
        return false;
    }
    Setup changed{.process = setup.process, .material = setup.material};
    take(changed.process, material);
    return materialOf(changed, {}) == materialOf(setup, {});
}

std::optional<double> topCuttingSpeed(const Setup& setup) {
    if (setup.material.topSpeed || setup.process.kind().takeMaterial == nullptr) {
        return setup.material.topSpeed;
    }
    const ForceLaw law = engagementOf(setup).law;
    const auto found = std::ranges::find_if(typicalMaterials(), [&](const Material& typical) {
        return typical.kt == law.kt && typical.kn == law.kn;
    });
    return found == typicalMaterials().end() ? std::nullopt : found->topSpeed;
}

std::optional<Setup> withMaterial(Setup setup, const Material& material) {
    const auto take = setup.process.kind().takeMaterial;
    if (take == nullptr) {
        return std::nullopt;
    }
    take(setup.process, material);
    setup.material.topSpeed = material.topSpeed;
    return setup;
}

} // namespace chatter
