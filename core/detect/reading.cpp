#include "core/detect/reading.h"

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

std::string misfitText(const Misfit& misfit) {
    if (!misfit.teeth) {
        return fmt::format("The signal fits {:.0f} rpm. Check the speed.", misfit.speedRpm);
    }
    return fmt::format("The signal fits {:.0f} rpm and {} {}. Check the speed and the teeth.",
                       misfit.speedRpm, *misfit.teeth, *misfit.teeth == 1 ? "tooth" : "teeth");
}

} // namespace chatter
