#include "app/cli/features_file.h"

#include "core/base/error.h"
#include "core/io/csv_cell.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {

FeaturesFile::FeaturesFile(const std::filesystem::path& path, const AnalysisSettings& settings)
    : file_(path) {
    std::string heading = settings.beside.empty() ? "time_s,state" : "time_s,state,method";
    for (const DetectorChoice& choice : allChoices(settings)) {
        methods_.push_back(&detectorMethod(choice.method));
        for (const std::string_view feature : methods_.back()->features) {
            if (std::ranges::count(columns_, feature) == 0) {
                columns_.push_back(feature);
                heading += ',' + csvCell(feature);
            }
        }
    }
    file_.write(heading + '\n');
}

void FeaturesFile::write(std::size_t place, std::span<const Reading> readings) {
    const DetectorMethod& method = *methods_.at(place);
    for (const Reading& reading : readings) {
        std::string row = fmt::format("{},{}", reading.time, stateName(reading.state));
        if (methods_.size() > 1) {
            row += fmt::format(",{}", method.name);
        }
        for (const std::string_view column : columns_) {
            const std::size_t index = featureIndex(method, column).value_or(reading.features.size());
            const auto value = index < reading.features.size() ? reading.features[index] : std::nullopt;
            row += value && std::isfinite(*value) ? fmt::format(",{}", *value) : ",";
        }
        file_.write(row + '\n');
    }
}

void refuseToOverwrite(std::string_view option, const std::filesystem::path& output,
                       const std::filesystem::path& input) {
    if (std::error_code absent; std::filesystem::equivalent(output, input, absent)) {
        throw UsageError(
            fmt::format("{} would overwrite the input {}; give another name", option, output.string()));
    }
}

} // namespace chatter
