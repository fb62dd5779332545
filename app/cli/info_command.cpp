// info: what a recording holds.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/recording_input.h"
#include "app/cli/session_listing.h"
#include "app/report/result_text.h"
#include "core/formats/channel_range.h"
#include "core/recordings/format_table.h"

#include <fmt/core.h>

namespace chatter {
namespace {

struct Contents {
    StreamInfo stream;
    std::size_t samples = 0;
    std::vector<ChannelRange> ranges;
    std::vector<ChannelGroup> groups;
    std::vector<std::string> warnings;
    std::unique_ptr<const Session> session; ///< if it is one
};

void printInfoJson(const std::string& file, const Contents& contents) {
    std::vector<Json> channels;
    for (std::size_t index = 0; index < contents.ranges.size(); ++index) {
        const Channel& channel = contents.stream.channels[index];
        const ChannelRange& range = contents.ranges[index];
        channels.push_back(Json::object({{"name", channel.name},
                                         {"unit", Json::textOrNull(channel.unit)},
                                         {"min", range.min()},
                                         {"max", range.max()},
                                         {"mean", range.mean()}}));
    }
    std::vector<Json> groups;
    for (const ChannelGroup& group : contents.groups) {
        const double rateHz = group.stream.rateHz;
        groups.push_back(Json::object({{"name", group.name},
                                       {"rate_hz", rateHz > 0.0 ? Json(rateHz) : Json()},
                                       {"samples", group.frames},
                                       {"channels", channelsJson(group.stream)}}));
    }
    printLine(Json::object({{"file", file},
                            {"rate_hz", contents.stream.rateHz},
                            {"samples", contents.samples},
                            {"channels", channels},
                            {"groups", groups},
                            {"session", contents.session ? sessionJson(*contents.session) : Json()},
                            {"warnings", contents.warnings}})
                  .text());
}

void printInfoText(const std::string& file, const Contents& contents) {
    printLine(fmt::format("{}: {} samples at {:.8g} Hz, {:.3f} s", file, contents.samples,
                          contents.stream.rateHz,
                          static_cast<double>(contents.samples) / contents.stream.rateHz));
    for (std::size_t index = 0; index < contents.ranges.size(); ++index) {
        const Channel& channel = contents.stream.channels[index];
        const ChannelRange& range = contents.ranges[index];
        const std::string unit = channel.unit.empty() ? "" : fmt::format(" ({})", channel.unit);
        const std::string values =
            range.mean() ? fmt::format("{:g} to {:g}, mean {:g}", *range.min(), *range.max(), *range.mean())
                         : "no values";
        printLine(fmt::format("{:3}  {}{}: {}", index + 1, channel.name, unit, values));
    }
    if (!contents.groups.empty()) {
        printLine("Groups, to choose with --group:");
    }
    for (std::size_t index = 0; index < contents.groups.size(); ++index) {
        const ChannelGroup& group = contents.groups[index];
        const double rateHz = group.stream.rateHz;
        printLine(fmt::format("{:3}  {}: {} samples at {} of {}", index + 1, group.name, group.frames,
                              rateHz > 0.0 ? fmt::format("{:.8g} Hz", rateHz) : "no stated rate",
                              channelsText(group.stream)));
    }
    if (contents.session) {
        printSession(*contents.session);
    }
}

int runInfo(const Arguments& arguments) {
    const std::string file = arguments.text("FILE").value();
    const auto reader = openRecording(file, readOptions(arguments));
    Contents contents{.stream = reader->info(), .groups = reader->groups()};
    if (isSession(file)) {
        contents.session = std::make_unique<Session>(file);
    }
    contents.ranges.resize(contents.stream.channels.size());
    contents.warnings = readToEnd(*reader, file, [&contents](const Block& block) {
        contents.samples += block.frames();
        for (std::size_t index = 0; index < block.channels(); ++index) {
            contents.ranges[index].add(block.channel(index));
        }
    });
    (arguments.has("--json") ? printInfoJson : printInfoText)(file, contents);
    return exitDone;
}

} // namespace

Command infoCommand() {
    return {"info",
            "Show a recording's sample rate, length and channels",
            {{.name = "FILE", .help = "A recording", .required = true},
             rateOption(),
             groupOption(),
             columnsOption()},
            runInfo};
}

} // namespace chatter
