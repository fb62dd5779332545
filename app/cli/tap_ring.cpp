#include "app/cli/tap_ring.h"

#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/recording_input.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/frf_file.h"
#include "core/recordings/format_table.h"
#include "core/setup_file/modes_into_file.h"
#include "core/tap/ring.h"
#include "core/wording/ring.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace chatter {
namespace {

struct RingRecords {
    std::vector<std::shared_ptr<const Strike>> strikes;
    std::map<const Strike*, std::string> files;
    std::vector<std::string> warnings;

    void warn(const std::string& text) {
        warnings.push_back(text);
        printWarning(text);
    }
};

void addStrikesOf(const std::string& file, const Arguments& arguments, RingRecords& records) {
    if (isFrfFile(file)) {
        throw UsageError(fmt::format("{} is a frequency response, not a recording; leave out --ring", file));
    }
    const std::unique_ptr<Reader> reader = openRecording(file, readOptions(arguments));
    StrikeFinder finder(reader->info(), arguments.text("--response"));
    bool found = false;
    bool full = false;
    const auto take = [&](std::vector<Strike> strikes) {
        for (Strike& strike : strikes) {
            found = true;
            if (!hasRoomFor(strike, records.strikes)) {
                full = true;
                continue;
            }
            records.strikes.push_back(std::make_shared<const Strike>(std::move(strike)));
            records.files[records.strikes.back().get()] = file;
        }
    };
    std::ranges::copy(readToEnd(*reader, file, [&](const Block& block) { take(finder.push(block)); }),
                      std::back_inserter(records.warnings));
    take(finder.finish());
    if (full) {
        records.warn(fmt::format("{}: {}", file, english(say::enoughStrikes())));
    } else if (!found && arguments.texts("FILE").size() > 1) {
        records.warn(fmt::format("{}: no strike was found", file));
    }
}

Json ringJson(const Ring& ring, const RingRecords& records) {
    std::vector<Json> modes;
    std::vector<Json> leftOut;
    for (const HeardMode& mode : ring.heard) {
        (mode.objection.empty() ? modes : leftOut)
            .push_back(Json::object({{"frequency_hz", mode.frequencyHz},
                                     {"damping_ratio", mode.dampingRatio},
                                     {"stiffness_n_per_m", Json()},
                                     {"mass_kg", Json()},
                                     {"level_db", mode.levelDb},
                                     {"damping_doubtful", mode.dampingDoubtful}}));
    }
    return Json::object({{"modes", modes},
                         {"left_out", leftOut},
                         {"channel", ring.channel},
                         {"hits", ring.usedStrikes()},
                         {"rejected_hits", ring.strikes.size() - ring.usedStrikes()},
                         {"tests", 1},
                         {"spread", Json()},
                         {"warnings", records.warnings}});
}

void printRing(const Ring& ring) {
    printLine(fmt::format("strikes: {} used, {} left out", ring.usedStrikes(),
                          ring.strikes.size() - ring.usedStrikes()));
    if (ring.modes().empty()) {
        printLine("no modes");
    }
    for (const HeardMode& mode : ring.heard) {
        if (mode.objection.empty()) {
            printLine(fmt::format("{:.1f} Hz: damping ratio {:.4f}{}, level {:.0f} dB", mode.frequencyHz,
                                  mode.dampingRatio, mode.dampingDoubtful ? " (doubtful)" : "",
                                  mode.levelDb));
        }
    }
}

} // namespace

int runRing(const Arguments& arguments, TapPlace place) {
    const std::optional<std::string> output = arguments.text("--out");
    if (output && lowerCase(std::filesystem::path(*output).extension().string()) != ".toml") {
        throw UsageError(
            fmt::format("{}: a ring gives no FRF; with --ring, --out takes a setup (.toml)", *output));
    }
    RingRecords records;
    for (const char* option : {"--force", "--response-unit", "--sensor-mass"}) {
        if (arguments.has(option)) {
            records.warn(fmt::format("{} has no effect on a ring", option));
        }
    }
    for (const std::string& file : arguments.texts("FILE")) {
        addStrikesOf(file, arguments, records);
    }
    const Ring ring = ringOf(records.strikes);
    if (!ring.failure.empty()) {
        throw Error(fmt::format("{}: {}", fmt::join(arguments.texts("FILE"), ", "), english(ring.failure)));
    }
    for (const JudgedStrike& judged : ring.strikes) {
        if (!judged.used && judged.remark != say::strikeNotNeeded()) {
            records.warn(fmt::format("{}: the strike at {:.3f} s is left out: {}",
                                     records.files.at(judged.strike.get()), judged.strike->time,
                                     english(judged.remark)));
        }
    }
    for (const Message& warning : ring.warnings) {
        records.warn(english(warning));
    }
    if (output) {
        for (const std::string& warning : putRingIntoFile(*output, ring.modes(place))) {
            records.warn(warning);
        }
    }
    if (arguments.has("--json")) {
        printLine(ringJson(ring, records).text());
    } else {
        printRing(ring);
    }
    return exitDone;
}

} // namespace chatter
