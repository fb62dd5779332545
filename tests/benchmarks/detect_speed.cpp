// How much faster than real time a recording of one 48 kHz channel is read and analysed, as `detect` does,
// and how much faster each published detector analyses a chattering cut at its published rate.
#include "core/analysis/analysis.h"
#include "core/formats/reader.h"
#include "core/formats/writer.h"
#include "core/recordings/format_table.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/simulation.h"

#include <QTemporaryDir>
#include <fmt/core.h>

#include <chrono>

using namespace chatter;

namespace {

constexpr double rateHz = 48'000.0;
constexpr int seconds = 120;
constexpr double speedRpm = 3000.0;

void record(const std::filesystem::path& path, double depth) {
    Simulation simulation(loadSetup("milling-4-flutes"),
                          {.speedRpm = speedRpm, .depth = depth, .rateHz = rateHz});
    const std::vector<std::size_t> acceleration{3};
    const auto writer = createRecording(path, {rateHz, {simulation.info().channels[acceleration[0]]}});
    for (int second = 0; second < seconds; ++second) {
        writer->write(simulation.next(static_cast<std::size_t>(rateHz)).select(acceleration));
    }
    writer->finish();
}

void measure(const std::filesystem::path& path, const CutConditions& conditions) {
    const auto start = std::chrono::steady_clock::now();
    const auto reader = openRecording(path);
    Analysis analysis(reader->info(), {.conditions = conditions});
    while (const std::optional<Block> block = reader->read(8192)) {
        analysis.push(*block);
    }
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    fmt::print("{:<8} {:<12} {:5.0f} times real time\n", stateName(analysis.summary().verdict),
               conditions.speedRpm ? "speed given" : "no speed", seconds / taken.count());
}

struct Published {
    std::string method;
    double rateHz = 0.0;
    std::string setup;
    double speedRpm = 0.0;
    double depth = 0.0;
    Tuning tuning;
};

void measure(const Published& cut) {
    Simulation simulation(loadSetup(cut.setup),
                          {.speedRpm = cut.speedRpm, .depth = cut.depth, .rateHz = cut.rateHz});
    Analysis analysis(simulation.info(), {.method = cut.method,
                                          .conditions = {.speedRpm = cut.speedRpm},
                                          .profile = {{cut.method, cut.tuning}}});
    std::chrono::duration<double> taken{};
    for (int tenth = 0; tenth < 10 * seconds; ++tenth) {
        const Block block = simulation.next(static_cast<std::size_t>(cut.rateHz / 10.0));
        const auto start = std::chrono::steady_clock::now();
        analysis.push(block);
        taken += std::chrono::steady_clock::now() - start;
    }
    fmt::print("{:<14} {:4.1f} kHz {:5.0f} times real time\n", cut.method, cut.rateHz / 1000.0,
               seconds / taken.count());
}

} // namespace

int main() {
    const QTemporaryDir folder;
    const std::filesystem::path path = folder.filePath(QStringLiteral("cut.wav")).toStdString();
    for (const double depth : {0.5e-3, 1.5e-3}) {
        record(path, depth);
        measure(path, {speedRpm, 4});
        measure(path, {});
    }
    measure({"grinding-ratio", 10'000.0, "wheel-basic", 3100.0, 21e-3});
    measure({"milling-ratio", 10'000.0, "milling-4-flutes", speedRpm, 1.5e-3});
    measure({"revolution", 51'200.0, "turning-bar-35", 1700.0, 2e-3});
    measure({"band-rms", 20'000.0, "milling-4-flutes", speedRpm, 1.5e-3, {{"threshold", 1.0}}});
    measure({"peak-ratio", 10'000.0, "wheel-basic", 3100.0, 21e-3});
}
