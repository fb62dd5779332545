#include "app/cli/features_file.h"

#include "core/base/error.h"
#include "core/io/csv_cell.h"

#include <fmt/core.h>

#include <cmath>

namespace chatter {

FeaturesFile::FeaturesFile(const std::filesystem::path& path, const DetectorMethod& method)
    : file_(path), featureCount_(method.features.size()) {
    std::string heading = "time_s,state";
    for (const std::string_view feature : method.features) {
        heading += ',' + csvCell(feature);
    }
    file_.write(heading + '\n');
}

void FeaturesFile::write(std::span<const Reading> readings) {
    for (const Reading& reading : readings) {
        std::string row = fmt::format("{},{}", reading.time, stateName(reading.state));
        for (std::size_t index = 0; index < featureCount_; ++index) {
            const auto value = index < reading.features.size() ? reading.features[index] : std::nullopt;
            row += value && std::isfinite(*value) ? fmt::format(",{}", *value) : ",";
        }
        file_.write(row + '\n');
    }
}

void refuseToOverwrite(const std::filesystem::path& features, const std::filesystem::path& input) {
    if (std::error_code absent; std::filesystem::equivalent(features, input, absent)) {
        throw UsageError(
            fmt::format("--features would overwrite the input {}; give another name", features.string()));
    }
}

} // namespace chatter
