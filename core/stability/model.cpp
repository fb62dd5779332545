#include "core/stability/model.h"

#include "core/base/error.h"
#include "core/stability/wheel/wheel_model.h"

namespace chatter {

std::unique_ptr<Model> makeModel(const Setup& setup, const SolverChoice& /*choice*/) {
    if (const auto* wheel = std::get_if<WheelRegeneration>(&setup.process)) {
        return makeWheelModel(*wheel, setup.modes);
    }
    throw Error("The setup \"" + setup.name +
                "\" has no stability model. Use a setup with a [wheel_regeneration] table.");
}

} // namespace chatter
