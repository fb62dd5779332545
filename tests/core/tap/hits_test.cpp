// Hits found, judged and averaged, against the modes' formula and a published measurement.
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/simulate/hammer.h"
#include "core/tap/hits.h"
#include "devices/open_source.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <array>
#include <fstream>

using namespace chatter;

namespace {

constexpr double rateHz = 25600.0;
// Where accuracy is checked. Noise then moves a hit's worst line, at half the first mode, by about 0.6 %.
constexpr double faint = 1e-4;
constexpr std::array twoModes{Mode{Direction::X, 600.0, 0.03, 2e7}, Mode{Direction::X, 1500.0, 0.02, 4e7}};

struct Record {
    StreamInfo stream;
    Block block;
};

Record simulated(double seconds, HammerPlan plan = {}, std::span<const Mode> modes = twoModes) {
    plan.rateHz = rateHz;
    Hammer hammer(modes, plan);
    return {hammer.info(), hammer.next(static_cast<std::size_t>(seconds * rateHz))};
}

template <typename Change>
Record changed(Record record, std::size_t channel, Change change) {
    std::ranges::transform(record.block.channel(channel), record.block.channel(channel).begin(), change);
    return record;
}

struct Found {
    std::vector<Hit> hits;
    QString diagnosis;
};

Found found(const Record& record, const TapSettings& settings = {}, std::size_t blockFrames = 4096) {
    HitFinder finder(record.stream, settings);
    std::vector<Hit> hits;
    for (std::size_t at = 0; at < record.block.frames(); at += blockFrames) {
        const std::size_t frames = std::min(blockFrames, record.block.frames() - at);
        std::ranges::move(finder.push(record.block.slice(at, frames)), std::back_inserter(hits));
    }
    std::ranges::move(finder.finish(), std::back_inserter(hits));
    return {hits, QString::fromStdString(english(finder.diagnosis()))};
}

/// The largest error from half the first mode to past the last, as a share of the highest peak.
double errorOf(const Frf& frf, std::span<const Mode> modes = twoModes) {
    double error = 0.0;
    double peak = 0.0;
    for (std::size_t i = 0; i < frf.frequenciesHz.size(); ++i) {
        const double hz = frf.frequenciesHz[i];
        if (hz > 0.5 * modes.front().frequencyHz && hz < 1.2 * modes.back().frequencyHz) {
            const std::complex<double> exact = receptance(modes, Direction::X, {frf.addedDecay, twoPi * hz});
            error = std::max(error, std::abs(frf.receptance[i] - exact));
            peak = std::max(peak, std::abs(exact));
        }
    }
    return error / peak;
}

std::vector<std::array<double, 3>> rowsOf(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::vector<std::array<double, 3>> rows;
    for (std::array<double, 3> row{}; file >> row[0] >> row[1] >> row[2];) {
        rows.push_back(row);
    }
    return rows;
}

void expectCause(const Record& record, const char* cause, const TapSettings& settings = {}) {
    const Found result = found(record, settings);
    QVERIFY2(result.diagnosis.contains(QLatin1String(cause)),
             qPrintable(QLatin1String(cause) + QLatin1String(" is not in: ") + result.diagnosis));
    QVERIFY_THROWS_EXCEPTION(Error, averageHits(result.hits, settings));
}

} // namespace

class HitsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void averageMatchesTheModes() {
        const Found result = found(simulated(4.5, {.noise = faint}));
        QCOMPARE(result.hits.size(), 3U);
        QCOMPARE(result.diagnosis, QString());
        QVERIFY(std::abs(result.hits[1].time - 1.8) < 0.001);
        const auto [frf, warnings] = averageHits(result.hits, {});
        qInfo("error %.4f, band %.0f to %.0f Hz", errorOf(frf), frf.lowHz, frf.highHz);
        QVERIFY(errorOf(frf) < 0.01);
        QVERIFY(warnings.empty());
        QCOMPARE(frf.addedDecay, 0.0);
        QVERIFY(frf.lowHz > 10.0 && frf.lowHz < 300.0);
        // The pulse's spectrum, exp(−(1.2 f / 1500 Hz)² / 2), is 60 dB down at 4650 Hz.
        QVERIFY(frf.highHz > 2000.0 && frf.highHz < 4650.0);
        QVERIFY(frf.coherence.at(600) > 0.99);
        QVERIFY(std::ranges::min(std::span(frf.coherence).first(10)) < 0.5);
    }

    void blocksDoNotMatter() {
        const Record record = simulated(1.4, {.interval = 0.6});
        const std::vector<Hit> whole = found(record, {}, record.block.frames()).hits;
        const std::vector<Hit> pieces = found(record, {}, 7).hits;
        QCOMPARE(whole.size(), 2U);
        QVERIFY(std::ranges::equal(whole, pieces, [](const Hit& one, const Hit& other) {
            return one.time == other.time && one.force == other.force && one.response == other.response;
        }));
    }

    void earlyHitWithOffsetsPolarityAndUnits() {
        Record record = changed(simulated(1.0, {.firstHit = 0.001, .noise = faint}), 0,
                                [](double f) { return 0.5 - f / 1e3; });
        record = changed(record, 1, [](double a) { return a / 9.80665 + 30.0; });
        record.stream.channels[0].unit = "kN";
        record.stream.channels[1].unit = "g";
        const auto [frf, warnings] = averageHits(found(record).hits, {});
        QVERIFY(errorOf(frf) < 0.02);
        QVERIFY(warnings.empty());
        QVERIFY(frf.coherence.empty());
    }

    void reversedSensorIsPutRight() {
        const auto [frf, warnings] =
            averageHits(found(changed(simulated(1.4, {.noise = faint}), 1, std::negate())).hits, {});
        QVERIFY(errorOf(frf) < 0.02);
        QCOMPARE(warnings.size(), 1U);
    }

    void longRingingGetsAWindow() {
        const std::array modes{Mode{Direction::X, 120.0, 0.003, 1e7}};
        const std::vector<Hit> hits = found(simulated(1.4, {}, modes)).hits;
        const Frf frf = averageHits(hits, {}).frf;
        // It decays at 2.3/s by itself, and needs ln(1000) = 6.9/s.
        QVERIFY(frf.addedDecay > 4.0 && frf.addedDecay < 5.5);
        QVERIFY(errorOf(frf, modes) < 0.01);
        QVERIFY(frf.lowHz < 100.0 && frf.highHz > 150.0);
        QVERIFY(errorOf(averageHits(hits, {.exponentialWindow = false}).frf, modes) > 0.05);
    }

    void noisyHitsKeepTheirModesInTheBand() {
        const Frf frf = averageHits(found(simulated(7.5, {.noise = 0.005})).hits, {}).frf;
        QVERIFY(frf.lowHz < 550.0 && frf.highHz > 1600.0);
    }

    void sourceOffersDoubleAndWeakHits() {
        const auto source = openSource("hammer:milling-demo?direction=y&faults=1&speed=0&seconds=7.5");
        HitFinder finder(source->info().stream, {});
        std::vector<Hit> hits;
        while (const std::optional<Block> block = source->read({})) {
            std::ranges::move(finder.push(*block), std::back_inserter(hits));
        }
        QCOMPARE(hits.size(), 5U);
        QCOMPARE(english(hits[0].rejection) + english(hits[1].rejection) + english(hits[3].rejection), "");
        QVERIFY(english(hits[2].rejection).starts_with("double hit"));
        QVERIFY(english(hits[4].rejection).starts_with("weak hit"));
        QVERIFY_THROWS_EXCEPTION(UsageError, openSource("hammer:milling-demo?direction=z"));
    }

    void overloadsAreRejected() {
        Record record = simulated(1.4);
        expectCause(changed(record, 0, [](double f) { return std::min(f, 120.0); }), "overload of the force");
        const double limit = 0.6 * std::ranges::max(record.block.channel(1));
        expectCause(changed(record, 1, [&](double a) { return std::clamp(a, -limit, limit); }),
                    "overload of the response");
        // The steps of a coarse converter are no overload.
        QCOMPARE(found(changed(record, 0, [](double f) { return std::round(f); })).diagnosis, QString());
        record.stream.channels[0].fullScale = 150.0;
        expectCause(record, "overload of the force");
    }

    void causesAreNamed() {
        const Record record = simulated(1.4);
        Random random(1);
        const auto noise = [&](double) { return random.noise(); };
        expectCause(simulated(1.0, {.firstHit = 5.0}), "no hit was found");
        expectCause(record, "swapped", {.force = "2", .response = "1"});
        expectCause(record, "trigger", {.trigger = 1000.0});
        expectCause(changed(record, 1, noise), "dead sensor");
        expectCause(changed(record, 1, [](double) { return 0.1; }), "dead sensor");
        double phase = 0.0;
        expectCause(changed(record, 1, [&](double) { return std::sin(phase += twoPi * 50.0 / rateHz); }),
                    "dead sensor");
        expectCause(changed(record, 0, noise), "hammer's sensor is dead");
        expectCause(simulated(0.305), "cut short");
        Record holed = record;
        holed.block.channel(1)[8000] = std::nan("");
        expectCause(holed, "lost");
        QVERIFY_THROWS_EXCEPTION(UsageError, found(record, {.force = "1", .response = "force"}));
    }

    void measuredHitGivesThePublishedPeak() {
        const auto hitFile = test::measuredData("taps/tool-hit.txt");
        const auto frfFile = test::measuredData("taps/tool-frf.txt");
        if (!hitFile || !frfFile) {
            QSKIP("the measured data is absent");
        }
        const auto rows = rowsOf(*hitFile);
        Record record{{51200.0, {{.name = "1"}, {.name = "2"}}}, Block(0, 2, rows.size())};
        for (std::size_t i = 0; i < rows.size(); ++i) {
            record.block.channel(0)[i] = rows[i][1];
            record.block.channel(1)[i] = rows[i][2];
        }
        const Found result = found(record);
        QCOMPARE(result.diagnosis, QString());
        QCOMPARE(result.hits.size(), 1U);
        const Frf frf = averageHits(result.hits, {}).frf;
        const auto [hz, real, imaginary] = rowsOf(*frfFile).at(1074);
        const auto bin = std::ranges::lower_bound(frf.frequenciesHz, hz - 0.5) - frf.frequenciesHz.begin();
        const double error =
            std::abs(frf.receptance.at(static_cast<std::size_t>(bin)) / std::complex(real, imaginary) - 1.0);
        qInfo("error %.4f, band %.0f to %.0f Hz, decay %.2f/s", error, frf.lowHz, frf.highHz, frf.addedDecay);
        QVERIFY(error < 0.03);
        QVERIFY(frf.lowHz > 50.0); // below, drift gives more than the resonance does
        QVERIFY(frf.lowHz < 900.0 && frf.highHz > 2700.0);
        expectCause(record, "swapped", {.force = "2"});
    }
};

CHATTER_TEST(HitsTest)
#include "hits_test.moc"
