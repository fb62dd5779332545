// Every detector on the same simulated and real cuts: the table in docs/detectors.md.
#include "core/analysis/analysis.h"
#include "core/base/random.h"
#include "core/base/units.h"
#include "core/detect/band/learning.h"
#include "core/formats/reader.h"
#include "core/formats/text/named_table.h"
#include "core/process/milling/milling.h"
#include "core/process/turning/turning.h"
#include "core/recordings/format_table.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/simulation.h"
#include "core/stability/model.h"
#include "tests/support/paths.h"

#include <fmt/core.h>

#include <algorithm>

using namespace chatter;

namespace {

constexpr double rateHz = 20'000.0;
constexpr std::uint64_t calibrationCuts = 8;
constexpr std::uint64_t scoredCuts = 30;

enum class Kind { Turning, Milling, Grinding, Sound, Acceleration, Forces };

struct Cut {
    Kind kind = Kind::Turning;
    StreamInfo stream;
    std::vector<Block> blocks;
    CutConditions conditions;
    std::vector<std::string> channels; ///< those that hold signal, if not all do
    bool chatter = false;
    double start = 0.0; ///< from which the delay counts
    double from = 0.0;  ///< where the label holds
    double to = std::numeric_limits<double>::infinity();
};

struct Machine {
    Kind kind = Kind::Turning;
    std::string setup;
    int teeth = 1;
    Interval speedsRpm;
    Interval depthsMm;
    double cutTime = 0.0;
    double clearance = 1.0; ///< a stable cut is so at this multiple of its depth too
};

struct Row {
    std::string method;
    bool calibrated = false;
    std::vector<Kind> kinds; ///< those that it applies to
    std::vector<std::string> cells;

    [[nodiscard]] bool takes(Kind kind) const { return std::ranges::find(kinds, kind) != kinds.end(); }
};

/// Odd seeds chatter, and grow at least a thousandfold within the first three quarters of the cut.
Cut simulatedCut(const Machine& machine, std::uint64_t seed) {
    const Setup setup = loadSetup(machine.setup);
    const auto model = makeModel(setup);
    const bool chatter = seed % 2 == 1;
    Random random(seed);
    CutPlan plan{.rateHz = rateHz, .seed = seed, .airTime = 1.0, .cutTime = machine.cutTime};
    const auto suits = [&] {
        const PointResult point = model->solve({plan.speedRpm, plan.depth});
        return chatter ? point.growthRate.value_or(0.0) * 0.75 * machine.cutTime > std::log(1000.0)
                       : point.stability == Stability::Stable &&
                             model->solve({plan.speedRpm, machine.clearance * plan.depth}).stability ==
                                 Stability::Stable;
    };
    while (plan.depth == 0.0 || !suits()) {
        plan.speedRpm = random.uniform(machine.speedsRpm.low, machine.speedsRpm.high);
        plan.depth = random.uniform(machine.depthsMm.low, machine.depthsMm.high) * millimetre;
    }
    Simulation simulation(setup, plan);
    const double exit = plan.airTime + machine.cutTime;
    return {.kind = machine.kind,
            .stream = simulation.info(),
            .blocks = {simulation.next(static_cast<std::size_t>((exit + plan.airTime) * rateHz))},
            .conditions = {plan.speedRpm * random.uniform(0.99, 1.01), machine.teeth},
            .chatter = chatter,
            .start = plan.airTime,
            .from = chatter ? exit - 0.25 * machine.cutTime : plan.airTime,
            .to = exit};
}

Cut realCut(const TableRow& row, const std::filesystem::path& file) {
    const auto reader = openRecording(file);
    Cut cut{.kind = file.extension() == ".wav" ? Kind::Sound : Kind::Forces,
            .stream = reader->info(),
            .conditions = {row.number("rpm"), static_cast<int>(row.number("teeth"))},
            .chatter = row.text("label") == "chatter"};
    if (const std::string list = row.text("channels"); !list.empty()) {
        cut.kind = Kind::Acceleration;
        cut.channels = {list.substr(0, list.find(',')), list.substr(list.find(',') + 1)};
    } else if (cut.kind == Kind::Forces && cut.stream.channels.size() == 1) { // one accelerometer
        cut.kind = Kind::Acceleration;
        cut.channels = {"1"};
    }
    if (cut.chatter) {
        cut.start = cut.from = row.number("from_s");
        cut.to = row.number("to_s");
    }
    while (std::optional<Block> block = reader->read(65'536)) {
        cut.blocks.push_back(std::move(*block));
    }
    return cut;
}

std::vector<Cut> realCuts(const std::filesystem::path& list) {
    const TableForm form{
        .contents = "cuts",
        .needed = {"file", "rpm", "teeth", "label"},
        .optional = {"channels", "from_s", "to_s", "chatter_hz", "true_rpm", "labelled_by", "note"},
        .textColumns = {"file", "channels", "note"}};
    std::vector<Cut> cuts;
    readTableRows(tableLines(list, form), form, [&](const TableRow& row) {
        const std::filesystem::path file = list.parent_path() / "cuts" / row.text("file");
        cuts.push_back(realCut(row, file));
    });
    return cuts;
}

struct Run {
    AnalysisSummary summary;
    std::vector<Reading> labelled;
};

Run run(const Cut& cut, const std::string& method, const Tuning& tuning) {
    AnalysisSettings settings{.method = method,
                              .channels = cut.channels,
                              .conditions = cut.conditions,
                              .profile = {{method, tuning}}};
    if (method == "band-rms" && !cut.channels.empty()) {
        settings.channels.resize(1);
    }
    Analysis analysis(cut.stream, settings);
    Run result;
    for (const Block& block : cut.blocks) {
        std::ranges::copy_if(
            analysis.push(block).readings, std::back_inserter(result.labelled),
            [&](const Reading& each) { return each.time > cut.from && each.time <= cut.to; });
    }
    result.summary = analysis.summary();
    return result;
}

/// `band-rms` takes its band from the first chattering cut and the first stable one.
Tuning calibrated(const Row& row, const std::vector<const Cut*>& cuts) {
    if (!row.calibrated) {
        return {};
    }
    const DetectorMethod& method = detectorMethod(row.method);
    Tuning tuning = tuningOf(method, {});
    if (row.method == "band-rms") {
        const auto first = [&](bool chatter) {
            return run(**std::ranges::find(cuts, chatter, &Cut::chatter), row.method, tuning).labelled;
        };
        const FrequencyBand band = proposeBand(first(true), first(false));
        tuning["band_low_hz"] = band.lowHz;
        tuning["band_high_hz"] = band.highHz;
    }
    std::vector<LabelledWindow> windows;
    for (const Cut* cut : cuts) {
        std::vector<Reading> readings = run(*cut, row.method, tuning).labelled;
        std::erase_if(readings, [&](const Reading& each) { return !method.decide(each.features, tuning); });
        for (const Reading& reading : readings) {
            windows.push_back({reading.features, cut->chatter, 1.0 / static_cast<double>(readings.size())});
        }
    }
    return method.fit(windows, tuning);
}

class Score {
public:
    void add(const Cut& cut, const AnalysisSummary& found) {
        ++(cut.chatter ? chattering_ : stable_);
        unknown_ += found.verdict == CutState::Unknown ? 1 : 0;
        if (cut.chatter && !found.episodes.empty()) {
            delays_.push_back(found.episodes.front().alarm - cut.start);
            std::ranges::sort(delays_);
        } else if (!found.episodes.empty()) {
            ++falseAlarms_;
        }
    }

    [[nodiscard]] std::string text() const {
        if (chattering_ + stable_ == 0) {
            return "does not apply";
        }
        return fmt::format("{}/{}, {}/{}{}{}", delays_.size(), chattering_, falseAlarms_, stable_,
                           delays_.empty() ? "" : fmt::format(", {:.2f} s", delays_[delays_.size() / 2]),
                           unknown_ == 0 ? "" : fmt::format(" ({} unknown)", unknown_));
    }

private:
    int chattering_ = 0;
    int stable_ = 0;
    int falseAlarms_ = 0;
    int unknown_ = 0;
    std::vector<double> delays_;
};

void scoreSimulated(const Machine& machine, std::vector<Row>& rows) {
    std::vector<Cut> known;
    std::vector<const Cut*> knownCuts;
    known.reserve(calibrationCuts);
    for (std::uint64_t seed = 0; seed < calibrationCuts; ++seed) {
        knownCuts.push_back(&known.emplace_back(simulatedCut(machine, seed)));
    }
    std::vector<Tuning> tunings(rows.size());
    std::ranges::transform(rows, tunings.begin(), [&](const Row& row) {
        return row.takes(machine.kind) ? calibrated(row, knownCuts) : Tuning();
    });
    std::vector<Score> scores(rows.size());
    for (std::uint64_t seed = calibrationCuts; seed < calibrationCuts + scoredCuts; ++seed) {
        const Cut cut = simulatedCut(machine, seed);
        for (std::size_t index = 0; index < rows.size(); ++index) {
            if (rows[index].takes(cut.kind)) {
                scores[index].add(cut, run(cut, rows[index].method, tunings[index]).summary);
            }
        }
    }
    for (std::size_t index = 0; index < rows.size(); ++index) {
        rows[index].cells.push_back(scores[index].text());
    }
}

/// Each cut is scored by a calibration on the others of its kind.
std::string scoreReal(const Row& row, const std::vector<Cut>& cuts) {
    Score score;
    for (const Cut& cut : cuts) {
        std::vector<const Cut*> others;
        for (const Cut& other : cuts) {
            if (&other != &cut && other.kind == cut.kind) {
                others.push_back(&other);
            }
        }
        if (row.takes(cut.kind)) {
            score.add(cut, run(cut, row.method, calibrated(row, others)).summary);
        }
    }
    return score.text();
}

} // namespace

int main() {
    using enum Kind;
    std::vector<Row> rows{{"auto", false, {Turning, Milling, Grinding, Sound, Acceleration, Forces}},
                          {"grinding-ratio", false, {Grinding}},
                          {"grinding-ratio", true, {Grinding}},
                          {"milling-ratio", false, {Milling, Forces}},
                          {"milling-ratio", true, {Milling}},
                          {"revolution", false, {Turning}},
                          {"band-rms", true, {Turning, Milling, Grinding, Acceleration}},
                          {"peak-ratio", false, {Grinding}}};
    scoreSimulated({Turning, "turning-bar-35", 1, {800.0, 2400.0}, {0.2, 2.5}, 4.0, 1.2}, rows);
    scoreSimulated({Milling, "milling-4-flutes", 4, {3000.0, 12'000.0}, {0.2, 5.0}, 4.0, 1.2}, rows);
    scoreSimulated({Grinding, "wheel-basic", 1, {3050.0, 3150.0}, {12.0, 24.0}, 40.0, 1.02}, rows);
    const std::optional<std::filesystem::path> list = test::measuredData("cuts.csv");
    const std::vector<Cut> cuts = list ? realCuts(*list) : std::vector<Cut>();

    fmt::print("Hits, false alarms, median delay\n| Method | Turning | Milling | Grinding | Real |\n");
    for (const Row& row : rows) {
        fmt::print("| `{}`{} | {} | {} | {} | {} |\n", row.method, row.calibrated ? ", calibrated" : "",
                   row.cells[0], row.cells[1], row.cells[2], list ? scoreReal(row, cuts) : "no recordings");
    }
}
