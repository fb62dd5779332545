#include "core/base/version.h"

namespace chatter {

std::string_view version() {
    return CHATTER_VERSION;
}

} // namespace chatter
