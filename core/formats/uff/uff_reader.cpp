#include "core/formats/uff/uff_reader.h"

#include "core/formats/columns/timing.h"
#include "core/formats/uff/time_records.h"

#include <algorithm>

namespace chatter {
namespace {

/// Holds on to the file, since its values are read from there.
template <typename Part>
ColumnSource columnOf(std::shared_ptr<const UffFile> file, const UffDataset& dataset, Part part) {
    return [file = std::move(file), values = UffValues(dataset), part](std::span<double> column) mutable {
        std::ranges::generate(column, [&] { return part(values.next()); });
    };
}

} // namespace

std::unique_ptr<Reader> openUff(const std::filesystem::path& path, const ReadOptions& options) {
    std::vector<std::string> warnings;
    const auto file = std::make_shared<UffFile>(path, warnings);
    const std::vector<UffTimeRecord> records = findTimeRecords(path, *file, options, warnings);
    std::vector<ListedChannel> listed(records.size());
    std::ranges::transform(records, listed.begin(), &UffTimeRecord::listed);
    ChosenGroup chosen = chooseGroup(path, listed, options, warnings);

    std::vector<ColumnSource> columns;
    columns.reserve(chosen.members.size());
    for (const std::size_t member : chosen.members) {
        const double factor = records[member].factor;
        columns.push_back(columnOf(file, *records[member].dataset,
                                   [factor](const UffValue& value) { return factor * value.y.real(); }));
    }
    ColumnSource sampleNumbers;
    // The channels of a group have the same times.
    if (const UffTimeRecord& first = records[chosen.members.front()]; first.pace) {
        const auto open = [&] {
            return columnOf(file, *first.dataset, [](const UffValue& value) { return value.x; });
        };
        sampleNumbers =
            sampleNumbersOf({open, chosen.group.frames, *first.pace, path.string()}, options, warnings);
    }
    return readColumns(path, std::move(chosen), std::move(columns), std::move(sampleNumbers),
                       std::move(warnings));
}

} // namespace chatter
