#include "app/cli/recording_input.h"

#include "app/cli/console.h"

namespace chatter {

Option rateOption() {
    return {"--rate", "HZ", "Sample rate, for a file that states none or a wrong one"};
}

Option groupOption() {
    return {"--group", "G", "Of a file with several groups of channels: the one to read, by name or number"};
}

Option columnsOption() {
    return {"--columns", "A,B",
            "Of a table: each column as time, sensor, speed or skip, as in time:ms,sensor:g,speed"};
}

ReadOptions readOptions(const Arguments& arguments) {
    const std::optional<std::string> columns = arguments.text("--columns");
    return {.rateHz = arguments.number("--rate"),
            .group = arguments.text("--group"),
            .columns = columns ? parseColumnPlan(*columns) : ColumnPlan()};
}

Json channelsJson(const StreamInfo& stream) {
    std::vector<Json> channels;
    for (const Channel& channel : stream.channels) {
        channels.push_back(Json::object({{"name", channel.name}, {"unit", Json::textOrNull(channel.unit)}}));
    }
    return channels;
}

std::vector<std::string> readToEnd(Reader& reader, const std::string& title,
                                   const std::function<void(const Block&)>& use) {
    constexpr std::size_t blockFrames = 4096; // small enough to stay in the processor's cache
    ProgressLine progress(title);
    std::vector<std::string> warnings;
    while (true) {
        const std::optional<Block> block = reader.read(blockFrames);
        for (std::string& warning : reader.takeWarnings()) {
            printWarning(warning);
            warnings.push_back(std::move(warning));
        }
        if (!block) {
            return warnings;
        }
        use(*block);
        progress.show(reader.progress());
    }
}

} // namespace chatter
