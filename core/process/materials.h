// Typical cutting coefficients, to start from until the user's own are measured.
#pragma once

#include "core/process/setup.h"

#include <span>
#include <string>
#include <string_view>

namespace chatter {

/// As in ForceLaw. Real values vary by tens of percent with tool, chip thickness and speed.
struct Material {
    std::string name;
    double kt = 0.0;
    double kn = 0.0;
    std::optional<double> ka; ///< else it keeps its ratio to `kt`
    double kte = 0.0;
    double kne = 0.0;
    double kae = 0.0;
    double processDamping = 0.0;
    std::optional<double> topSpeed; ///< m/s

    bool operator==(const Material&) const = default;
};

/// With no edge forces and no process damping.
const std::vector<Material>& typicalMaterials();

struct TypicalDamping {
    std::string_view material;
    double damping = 0.0; ///< N/m
};

std::span<const TypicalDamping> typicalDampings();

/// The setup's own coefficients.
Material materialOf(const Setup& setup, std::string name);

/// Whether the setup has this material's coefficients, whatever its top speed.
bool hasMaterial(const Setup& setup, const Material& material);

/// In m/s: the one that the setup gives or, if it has a typical material's coefficients, that material's.
std::optional<double> topCuttingSpeed(const Setup& setup);

/// Nothing for grinding, whose tiny chips take many times these forces.
std::optional<Setup> withMaterial(Setup setup, const Material& material);

} // namespace chatter
