#include "core/detect/detector.h"

#include "core/base/error.h"
#include "core/detect/auto/auto_detector.h"
#include "core/detect/band/band_detector.h"
#include "core/detect/peak/peak_detector.h"
#include "core/detect/ratio/ratio_detector.h"
#include "core/detect/revolution/revolution_detector.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {

const std::vector<DetectorMethod>& detectorMethods() {
    static const std::vector<DetectorMethod> methods = {
        autoMethod(),       grindingRatioMethod(), millingRatioMethod(),
        revolutionMethod(), bandRmsMethod(),       peakRatioMethod(),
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

Tuning tuningOf(const DetectorMethod& method, const Profile& profile) {
    const auto given = profile.find(method.name);
    Tuning tuning = given == profile.end() ? Tuning() : given->second;
    for (const auto& [name, value] : tuning) {
        const auto key = std::ranges::find(method.keys, name, &TuningKey::name);
        if (key == method.keys.end()) {
            throw UsageError(fmt::format("the method {} has no setting {}", method.name, name));
        }
        if (!(value >= key->lowest && value <= key->highest)) {
            throw UsageError(fmt::format("{} of {} must be from {:g} to {:g}, not {:g}", name, method.name,
                                         key->lowest, key->highest, value));
        }
    }
    for (const TuningKey& key : method.keys) {
        if (key.initial) {
            tuning.emplace(key.name, *key.initial);
        }
    }
    return tuning;
}

std::optional<std::size_t> featureIndex(const DetectorMethod& method, std::string_view name) {
    const auto found = std::ranges::find(method.features, name);
    if (found == method.features.end()) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(found - method.features.begin());
}

} // namespace chatter
