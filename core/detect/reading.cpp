#include "core/detect/reading.h"

#include "core/wording/detect.h"

#include <fmt/core.h>

namespace chatter {

std::string_view stateName(CutState state) {
    switch (state) {
    case CutState::NoCut:
        return "no-cut";
    case CutState::Stable:
        return "stable";
    case CutState::Chatter:
        return "chatter";
    case CutState::Unknown:
        break;
    }
    return "unknown";
}

Message misfitText(const Misfit& misfit) {
    if (!misfit.teeth) {
        return say::fitsOtherSpeed(misfit.speedRpm);
    }
    return say::fitsOtherSpeedAndTeeth(misfit.speedRpm, say::countOfTeeth(*misfit.teeth));
}

} // namespace chatter
