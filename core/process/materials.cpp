#include "core/process/materials.h"

#include "core/process/process_kind.h"

namespace chatter {

const std::vector<Material>& typicalMaterials() {
    // Round figures for a sharp carbide edge and a chip of about 0.1 mm.
    static const std::vector<Material> table{
        {"Aluminium 7075-T6", 800 * newtonPerMm2, 200 * newtonPerMm2},
        {"Aluminium 6061-T6", 700 * newtonPerMm2, 210 * newtonPerMm2},
        {"Aluminium 356, cast", 700 * newtonPerMm2, 260 * newtonPerMm2},
        {"Brass C360", 900 * newtonPerMm2, 250 * newtonPerMm2},
        {"Grey cast iron", 1300 * newtonPerMm2, 500 * newtonPerMm2},
        {"Mild steel 1018", 1900 * newtonPerMm2, 700 * newtonPerMm2},
        {"Carbon steel 1045", 2000 * newtonPerMm2, 800 * newtonPerMm2},
        {"Alloy steel 4140", 2200 * newtonPerMm2, 900 * newtonPerMm2},
        {"Stainless steel 304", 2400 * newtonPerMm2, 1000 * newtonPerMm2},
        {"Titanium Ti-6Al-4V", 1900 * newtonPerMm2, 600 * newtonPerMm2},
        {"Nickel alloy Inconel 718", 3200 * newtonPerMm2, 1400 * newtonPerMm2},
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
    return {std::move(name), law.kt, law.kn, ka, law.kte, law.kne, law.kae, law.damping};
}

std::optional<Setup> withMaterial(Setup setup, const Material& material) {
    const auto take = setup.process.kind().takeMaterial;
    if (take == nullptr) {
        return std::nullopt;
    }
    take(setup.process, material);
    return setup;
}

} // namespace chatter
