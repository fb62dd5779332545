#include "core/base/error.h"
#include "core/simulate/cut_model.h"

namespace chatter {

double finestAngle(const WheelRegeneration& /*wheel*/) {
    return pi;
}

std::unique_ptr<CutModel> makeCutModel(const WheelRegeneration& /*wheel*/, std::span<const Mode> /*modes*/,
                                       const CutPlan& /*plan*/, double /*timeStep*/) {
    throw UsageError("Cannot simulate grinding.");
}

} // namespace chatter
