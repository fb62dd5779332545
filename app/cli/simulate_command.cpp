// simulate: writes a recording of a simulated cut.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/recording_input.h"
#include "app/cli/stability_options.h"
#include "app/report/result_text.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/recordings/format_table.h"
#include "core/session/session.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/simulation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr double longestSeconds = 86'400.0;
/// Even a short recording is mostly of the cut.
constexpr double largestPartInAir = 0.1;

CutPlan planOf(const Arguments& arguments, double seconds) {
    CutPlan plan{.speedRpm = arguments.number("--rpm").value(),
                 .depth = arguments.number("--depth").value() * millimetre,
                 .cutTime = arguments.number("--cut")};
    plan.rateHz = arguments.number("--rate").value_or(plan.rateHz);
    plan.airTime = arguments.number("--air").value_or(std::min(plan.airTime, largestPartInAir * seconds));
    plan.rampTime = arguments.number("--entry").value_or(std::min(plan.rampTime, largestPartInAir * seconds));
    if (const std::optional<int> seed = arguments.wholeNumber("--seed")) {
        plan.seed = static_cast<std::uint64_t>(*seed);
    }
    if (const std::optional<double> noise = arguments.number("--process-noise")) {
        plan.processNoise = *noise * percent;
    }
    if (const std::optional<double> noise = arguments.number("--sensor-noise")) {
        plan.sensorNoise = *noise * percent;
    }
    return plan;
}

void refuseToReplaceWork(const std::string& file) {
    if (isSession(file)) {
        if (const Session there(file); !there.header().simulated || !there.marks().empty()) {
            throw UsageError(file +
                             " is a session with a real cut, labels or notes; give --out another name");
        }
    }
}

void record(Simulation& simulation, std::size_t frames, const std::string& file) {
    constexpr std::size_t blockFrames = 4096;
    const auto writer = createRecording(file, simulation.info(), true);
    ProgressLine progress(file);
    for (std::size_t done = 0; done < frames; done += blockFrames) {
        writer->write(simulation.next(std::min(blockFrames, frames - done)));
        progress.show(static_cast<double>(done) / static_cast<double>(frames));
    }
    writer->finish();
}

int runSimulate(const Arguments& arguments) {
    const double seconds = arguments.number("--seconds").value();
    if (seconds <= 0.0 || seconds > longestSeconds) {
        throw UsageError(
            fmt::format("--seconds must be above 0 and at most {:g}, not {:g}", longestSeconds, seconds));
    }
    const CutPlan plan = planOf(arguments, seconds);
    const Setup setup = loadSetup(arguments.text("SETUP").value());
    Simulation simulation(setup, plan);
    warnOfPrediction(setup);
    const auto frames = static_cast<std::size_t>(std::max(1.0, std::round(seconds * plan.rateHz)));
    const std::string file = arguments.text("--out").value();
    refuseToReplaceWork(file);
    record(simulation, frames, file);

    if (arguments.has("--json")) {
        printLine(Json::object({{"file", file},
                                {"rate_hz", plan.rateHz},
                                {"samples", frames},
                                {"channels", channelsJson(simulation.info())}})
                      .text());
    } else {
        printLine(fmt::format("{}: {} simulated samples at {:.8g} Hz of {}", file, frames, plan.rateHz,
                              channelsText(simulation.info())));
    }
    return exitDone;
}

} // namespace

Command simulateCommand() {
    const CutPlan usual;
    const auto withDefault = [](std::string_view help, double value) {
        return fmt::format("{}; the default is {:g}", help, value);
    };
    return {
        "simulate",
        "Write a recording of a simulated cut",
        {
            {.name = "SETUP", .help = "A setup file, or the name of an example", .required = true},
            {"--rpm", "N", "Spindle speed", true},
            {"--depth", "MM", "Depth of cut; in milling the axial depth", true},
            {"--seconds", "S", "Length of the recording", true},
            {"--out", "F", "The recording to write: " + writtenEndings(), true},
            {"--seed", "N", withDefault("Seed of the noise", static_cast<double>(usual.seed))},
            {"--rate", "HZ", withDefault("Sample rate", usual.rateHz)},
            {"--air", "S",
             withDefault("Time before the tool enters", usual.airTime) + ", or less in a short recording"},
            {"--entry", "S",
             withDefault("Length of the entry and of the exit", usual.rampTime) + ", or less likewise"},
            {"--cut", "S", "Time from the entry to the exit; by default the tool stays in the cut"},
            {"--process-noise", "PERCENT",
             withDefault("Scatter of the cutting force", usual.processNoise / percent)},
            {"--sensor-noise", "PERCENT", withDefault("Noise of each channel", usual.sensorNoise / percent)},
        },
        runSimulate};
}

} // namespace chatter
