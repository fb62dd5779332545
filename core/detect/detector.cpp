#include "core/detect/detector.h"

#include "core/base/error.h"
#include "core/detect/auto/auto_detector.h"

#include <fmt/core.h>

namespace chatter {

const std::vector<DetectorMethod>& detectorMethods() {
    static const std::vector<DetectorMethod> methods = {
        autoMethod(),
    };
    return methods;
}

const DetectorMethod& detectorMethod(std::string_view name) {
    std::string names;
    for (const DetectorMethod& method : detectorMethods()) {
        if (method.name == name) {
            return method;
        }
        names += fmt::format("{}{}", names.empty() ? "" : ", ", method.name);
    }
    throw UsageError(fmt::format("there is no method \"{}\"; choose from {}", name, names));
}

} // namespace chatter
