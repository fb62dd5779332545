#include "app/cli/features_file.h"

#include "core/base/error.h"
#include "core/formats/csv_cell.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace chatter {
namespace {

constexpr std::string_view firstColumns = "time_s,state";

/// Whoever takes --features for a switch names a recording next.
const std::filesystem::path& replaceable(const std::filesystem::path& path) {
    if (std::error_code absent; is_regular_file(path, absent) && file_size(path, absent) > 0) {
        std::string start(firstColumns.size(), ' ');
        std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
        if (start != firstColumns) {
            throw UsageError(
                fmt::format("--features would overwrite {}, which is no table of features; give it "
                            "the name of a new CSV file",
                            path.string()));
        }
    }
    return path;
}

} // namespace

FeaturesFile::FeaturesFile(const std::filesystem::path& path, const AnalysisSettings& settings)
    : file_(replaceable(path)) {
    std::string heading = fmt::format("{}{}", firstColumns, settings.beside.empty() ? "" : ",method");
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

} // namespace chatter
