#include "core/process/materials.h"

#include "core/process/process_kind.h"

namespace chatter {

const std::vector<Material>& typicalMaterials() {
    // Round figures for a sharp carbide edge and a chip of about 0.1 mm.
    static const std::vector<Material> table{
        {"Aluminium alloy", 800 * newtonPerMm2, 200 * newtonPerMm2},
        {"Brass", 900 * newtonPerMm2, 250 * newtonPerMm2},
        {"Grey cast iron", 1300 * newtonPerMm2, 500 * newtonPerMm2},
        {"Carbon steel", 2000 * newtonPerMm2, 800 * newtonPerMm2},
        {"Stainless steel", 2400 * newtonPerMm2, 1000 * newtonPerMm2},
        {"Titanium alloy", 1900 * newtonPerMm2, 600 * newtonPerMm2},
        {"Nickel alloy", 3200 * newtonPerMm2, 1400 * newtonPerMm2},
    };
    return table;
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
