#include "core/detect/reading.h"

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

} // namespace chatter
