// tap: the modes in hammer records or measured frequency responses.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/recording_input.h"
#include "app/cli/tap_ring.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/frf_file.h"
#include "core/recordings/format_table.h"
#include "core/setup_file/modes_into_file.h"
#include "core/tap/hits.h"
#include "core/tap/modal_fit.h"
#include "core/tap/tap_test.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

/// Of all the good hits together, which then take 256 MB.
constexpr std::size_t mostHitSamples = 16'000'000;

struct Measurements {
    std::vector<Frf> tests; ///< one for each FRF file, and one for all the hits
    std::vector<Hit> hits;  ///< the good ones
    std::size_t hitSamples = 0;
    std::size_t rejectedHits = 0;
    std::vector<std::string> warnings;

    template <typename Words = Message>
    void warn(const std::vector<Words>& all, const std::string& place = {}) {
        for (const Words& words : all) {
            const std::string text = english(words);
            warnings.push_back(place.empty() ? text : fmt::format("{}: {}", place, text));
            printWarning(warnings.back());
        }
    }
};

TapSettings tapSettings(const Arguments& arguments) {
    TapSettings settings{.force = arguments.text("--force"), .response = arguments.text("--response")};
    constexpr double gram = 1e-3;
    settings.sensorMass = arguments.number("--sensor-mass").value_or(0.0) * gram;
    if (settings.sensorMass < 0.0 || settings.sensorMass > heaviestSensor) {
        throw UsageError(fmt::format("--sensor-mass takes 0 to {:g} grams", heaviestSensor / gram));
    }
    if (const std::optional<std::string> unit = arguments.text("--response-unit")) {
        settings.responseUnit = responseUnitNamed(*unit);
        if (!settings.responseUnit) {
            throw UsageError(fmt::format("--response-unit takes m/s2, g, m/s or m, not \"{}\"", *unit));
        }
    }
    return settings;
}

TapPlace placeOf(const Arguments& arguments) {
    const std::string axis = lowerCase(arguments.text("--direction").value_or("x"));
    const std::string part = lowerCase(arguments.text("--body").value_or("tool"));
    const std::optional<Direction> direction = directionNamed(axis);
    const std::optional<Body> body = bodyNamed(part);
    if (!direction) {
        throw UsageError(fmt::format("--direction takes x, y or z, not \"{}\"", axis));
    }
    if (!body) {
        throw UsageError(fmt::format("--body takes tool or workpiece, not \"{}\"", part));
    }
    return {*direction, *body};
}

std::string endingOf(const std::filesystem::path& file) {
    return lowerCase(file.extension().string());
}

void checkOutput(const std::string& output, const std::vector<std::string>& inputs) {
    for (const std::string& input : inputs) {
        refuseToOverwrite("--out", output, input);
    }
    if (const std::string ending = endingOf(output);
        ending != ".toml" && ending != ".uff" && ending != ".csv") {
        throw UsageError(fmt::format("{}: --out takes a setup (.toml) or an FRF (.uff or .csv)", output));
    }
}

/// Returns why the record has no good hit, if it has none.
std::optional<std::string> addRecord(const std::string& file, const ReadOptions& options,
                                     const TapSettings& settings, Measurements& found) {
    const std::unique_ptr<Reader> reader = openRecording(file, options);
    if (reader->info().channels.size() == 1) {
        throw UsageError(
            fmt::format("{}: a tap test needs two channels, force and response, but there is only \"{}\". "
                        "For frequencies and damping from that alone, add --ring",
                        file, reader->info().channels.front().name));
    }
    HitFinder finder(reader->info(), settings);
    const std::size_t before = found.hits.size();
    const auto take = [&](std::vector<Hit> hits) {
        for (Hit& hit : hits) {
            if (hit.rejection.empty()) {
                found.hitSamples += hit.force.size();
                if (found.hitSamples > mostHitSamples) {
                    throw Error(fmt::format("{}: {} hits pass the limit of {} samples in all; give fewer",
                                            file, found.hits.size() + 1, mostHitSamples));
                }
                found.hits.push_back(std::move(hit));
            } else {
                ++found.rejectedHits;
                found.warn(
                    {fmt::format("the hit at {:.3f} s is left out: {}", hit.time, english(hit.rejection))},
                    file);
            }
        }
    };
    std::ranges::copy(readToEnd(*reader, file, [&](const Block& block) { take(finder.push(block)); }),
                      std::back_inserter(found.warnings));
    take(finder.finish());
    found.warn(finder.takeWarnings(), file);
    if (found.hits.size() > before) {
        return std::nullopt;
    }
    return fmt::format("{}: {}", file, english(finder.diagnosis()));
}

Measurements measure(const Arguments& arguments) {
    const TapSettings settings = tapSettings(arguments);
    Measurements found;
    std::vector<std::string> faults;
    for (const std::string& file : arguments.texts("FILE")) {
        if (isFrfFile(file)) {
            LoadedFrf loaded = loadFrf(file, {arguments.text("--response-unit"), arguments.text("--group")});
            found.warn(loaded.warnings);
            found.tests.push_back(std::move(loaded.frf));
        } else if (auto fault = addRecord(file, readOptions(arguments), settings, found)) {
            faults.push_back(std::move(*fault));
        }
    }
    if (!found.hits.empty()) {
        AveragedHits averaged = averageHits(found.hits, settings);
        found.warn(averaged.warnings);
        found.tests.push_back(std::move(averaged.frf));
    }
    if (found.tests.empty()) {
        throw Error(fmt::format("{}", fmt::join(faults, "\n")));
    }
    found.warn(faults);
    for (Frf& test : found.tests) {
        test = withoutSensor(std::move(test), settings.sensorMass);
    }
    return found;
}

Json resultJson(const AveragedModes& result, const Measurements& found) {
    std::vector<Json> modes;
    modes.reserve(result.modes.size());
    for (const Mode& mode : result.modes) {
        modes.push_back(Json::object({{"frequency_hz", mode.frequencyHz},
                                      {"damping_ratio", mode.dampingRatio},
                                      {"stiffness_n_per_m", mode.stiffness},
                                      {"mass_kg", modalMass(mode)}}));
    }
    const Json spread = Json::object({{"frequency_percent", result.spread.frequency / percent},
                                      {"damping_percent", result.spread.damping / percent},
                                      {"stiffness_percent", result.spread.cutting / percent}});
    return Json::object({{"modes", modes},
                         {"hits", found.hits.size()},
                         {"rejected_hits", found.rejectedHits},
                         {"tests", found.tests.size()},
                         {"spread", found.tests.size() > 1 ? spread : Json()},
                         {"warnings", found.warnings}});
}

void printResult(const AveragedModes& result, const Measurements& found) {
    if (!found.hits.empty()) {
        printLine(fmt::format("hits: {} used, {} left out", found.hits.size(), found.rejectedHits));
    }
    if (result.modes.empty()) {
        printLine("no modes");
    }
    for (const Mode& mode : result.modes) {
        printLine(fmt::format("{:.1f} Hz: damping ratio {:.4f}, stiffness {:.3e} N/m, mass {:.4g} kg",
                              mode.frequencyHz, mode.dampingRatio, mode.stiffness, modalMass(mode)));
    }
    if (found.tests.size() > 1) {
        printLine(fmt::format(
            "spread of {} tests: {:.2f} % in frequency, {:.1f} % in damping, {:.1f} % in stiffness",
            found.tests.size(), result.spread.frequency / percent, result.spread.damping / percent,
            result.spread.cutting / percent));
    }
}

int runTap(const Arguments& arguments) {
    const TapPlace place = placeOf(arguments);
    const std::optional<std::string> output = arguments.text("--out");
    if (output) {
        checkOutput(*output, arguments.texts("FILE"));
    }
    if (arguments.has("--ring")) {
        return runRing(arguments, place);
    }
    Measurements found = measure(arguments);
    const bool writesFrf = output && endingOf(*output) != ".toml";
    if (writesFrf && found.tests.size() > 1) {
        throw UsageError(fmt::format("{} can hold one FRF, but these are {} tests; give one FRF file, or "
                                     "hammer records only",
                                     *output, found.tests.size()));
    }
    std::vector<ModalFit> fits;
    for (const Frf& test : found.tests) {
        fits.push_back(fitModes(test));
        found.warn(fits.back().warnings, found.tests.size() > 1 ? fmt::format("test {}", fits.size()) : "");
    }
    AveragedModes result = fits.size() > 1 ? averageModes(fits) : AveragedModes{fits.front().modes};
    for (Mode& mode : result.modes) {
        mode.basis = Basis::Measured;
    }
    if (const Message heavy = heavySensorWarning(result.modes, tapSettings(arguments).sensorMass);
        !heavy.empty()) {
        result.warnings.push_back(heavy);
    }
    found.warn(result.warnings);
    if (writesFrf) {
        saveFrf(withoutWindow(found.tests.front(), fits.front()), *output);
    } else if (output) {
        found.warn(putModesIntoFile(*output, place, result.modes, result.spread));
    }
    if (arguments.has("--json")) {
        printLine(resultJson(result, found).text());
    } else {
        printResult(result, found);
    }
    return exitDone;
}

} // namespace

Command tapCommand() {
    return {
        "tap",
        "Find the modes in hammer records, measured frequency responses or a tool's ring",
        {
            {.name = "FILE",
             .help = "Hammer records, whose hits are averaged, or FRF files, which are repeated tests",
             .required = true,
             .many = true},
            {"--ring", "", "No hammer: frequencies and damping from the sound or vibration of strikes alone"},
            {"--force", "C", "The hammer's channel, by name or by number from 1"},
            {"--response", "C", "The sensor's or microphone's channel"},
            {"--response-unit", "U", "m/s2, g, m/s or m, for a file that states none or a wrong one"},
            {"--sensor-mass", "G",
             "The sensor's mass in grams, with its wax and cable, to take out of the response"},
            {"--direction", "x|y|z", "Of the setup, to which the modes go (default x)"},
            {"--body", "B", "What was tapped: tool (the default) or workpiece. The other's modes stay"},
            {"--out", "F", "A setup (.toml) to put the modes into, or a file for the FRF (.uff or .csv)"},
            rateOption(),
            groupOption(),
            columnsOption(),
        },
        runTap};
}

} // namespace chatter
