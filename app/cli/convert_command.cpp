// convert: a recording, or part of one, in another format.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/recording_input.h"
#include "app/report/result_text.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/recordings/convert.h"
#include "core/recordings/format_table.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

ConvertOptions convertOptions(const Arguments& arguments) {
    ConvertOptions options{
        .read = readOptions(arguments), .from = arguments.number("--from"), .to = arguments.number("--to")};
    for (const std::string& list : arguments.texts("--channels")) {
        for (const std::string_view name : split(list, ',')) {
            options.channels.emplace_back(name);
        }
    }
    return options;
}

int runConvert(const Arguments& arguments) {
    const std::string input = arguments.text("IN").value();
    const std::string output = arguments.text("OUT").value();
    // "convert *.csv" in a folder of two recordings must not cost the second.
    if (std::error_code absent; !arguments.has("--overwrite") &&
                                std::filesystem::is_regular_file(output, absent) &&
                                !std::filesystem::equivalent(input, output, absent)) {
        throw UsageError(fmt::format("{} exists; give another name, or --overwrite to replace it", output));
    }
    const Conversion done = [&] {
        ProgressLine progress(input);
        const auto show = [&](double part) { progress.show(part); };
        return convertRecording(input, output, convertOptions(arguments), {}, show).value();
    }();
    std::ranges::for_each(done.warnings, printWarning);
    if (arguments.has("--json")) {
        printLine(Json::object({{"file", output},
                                {"rate_hz", done.stream.rateHz},
                                {"samples", done.frames},
                                {"lost_samples", done.lostFrames},
                                {"channels", channelsJson(done.stream)},
                                {"warnings", done.warnings}})
                      .text());
    } else {
        printLine(fmt::format("{}: {} samples at {:.8g} Hz of {}", output, done.frames, done.stream.rateHz,
                              channelsText(done.stream)));
    }
    return exitDone;
}

} // namespace

Command convertCommand() {
    return {"convert",
            "Write a recording, or part of one, in another format",
            {
                {.name = "IN", .help = "A recording or session", .required = true},
                {.name = "OUT", .help = "The file to write: " + writtenEndings(), .required = true},
                {"--from", "S", "Start at this time"},
                {"--to", "S", "End at this time"},
                {"--channels", "A,B", "Only these channels, by name or by number from 1"},
                {"--overwrite", "", "Replace OUT if it exists"},
                rateOption(),
                groupOption(),
                columnsOption(),
            },
            runConvert};
}

} // namespace chatter
