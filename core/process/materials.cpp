#include "core/process/materials.h"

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
    if (auto* turning = std::get_if<Turning>(&setup.process)) {
        turning->kf = material.kn;
        turning->kt = material.kt;
    } else if (auto* milling = std::get_if<Milling>(&setup.process)) {
        if (milling->ka) {
            // Its ratio to the tangential coefficient comes of the helix, which stays.
            *milling->ka *= material.kt / milling->kt;
        }
        milling->kt = material.kt;
        milling->kn = material.kn;
    } else {
        return std::nullopt;
    }
    return setup;
}

} // namespace chatter
