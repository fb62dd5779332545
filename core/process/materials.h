// Typical cutting coefficients, to start from until the user's own are measured.
#pragma once

#include "core/process/setup.h"

#include <string_view>

namespace chatter {

/// In N/m². Real values vary by tens of percent with tool, chip thickness and speed.
struct Material {
    std::string_view name;
    double kt = 0.0; ///< tangential
    double kn = 0.0; ///< along the chip's thickness
};

const std::vector<Material>& typicalMaterials();

/// Nothing for grinding, whose tiny chips take many times these forces.
std::optional<Setup> withMaterial(Setup setup, const Material& material);

} // namespace chatter
