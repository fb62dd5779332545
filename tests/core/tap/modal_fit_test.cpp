// The modal fit on responses from the formula, on simulated hits, and on a published tap test.
#include "core/base/random.h"
#include "core/base/units.h"
#include "core/formats/frf_file.h"
#include "core/simulate/hammer.h"
#include "core/tap/hits.h"
#include "core/tap/modal_fit.h"
#include "random_taps.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <cmath>
#include <fstream>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

using Modes = std::vector<Mode>;
using Complex = std::complex<double>;

Mode mode(double hz, double damping, double stiffness) {
    return {Direction::X, hz, damping, stiffness};
}

Modes three() {
    return {mode(420, 0.04, 3e7), mode(1150, 0.02, 2e7), mode(2300, 0.015, 6e7)};
}

/// On lines 1 Hz apart, with this much white noise in the accelerance, in m/s² for each N.
Frf made(const Modes& modes, double noise, std::uint64_t seed = 1, double decay = 0.0, int lines = 4000) {
    Random random(seed);
    Frf frf;
    frf.lowHz = 1.0;
    frf.highHz = lines;
    frf.addedDecay = decay;
    for (int hz = 1; hz <= lines; ++hz) {
        const double omega = twoPi * hz;
        frf.frequenciesHz.push_back(hz);
        frf.receptance.push_back(receptance(modes, Direction::X, {decay, omega}) +
                                 Complex{random.noise(), random.noise()} * noise / (omega * omega));
    }
    return frf;
}

bool within(double value, double expected, double share) {
    return std::abs(value / expected - 1.0) <= share;
}

/// Empty if the frequencies agree within 0.5 %, and damping and stiffness within 5 %. Else the modes found.
QString mismatch(const Modes& found, const Modes& truth) {
    const auto agrees = [](const Mode& a, const Mode& b) {
        return within(a.frequencyHz, b.frequencyHz, 0.005) && within(a.dampingRatio, b.dampingRatio, 0.05) &&
               within(a.stiffness, b.stiffness, 0.05);
    };
    QString text = u"found"_s;
    for (const Mode& each : found) {
        text += u" (%1, %2, %3)"_s.arg(each.frequencyHz).arg(each.dampingRatio).arg(each.stiffness);
    }
    return std::ranges::equal(found, truth, agrees) ? QString() : text;
}

void addStructures() {
    QTest::addColumn<Modes>("modes");
    QTest::newRow("one") << Modes{mode(922, 0.011, 1.34e6)};
    QTest::newRow("one, low and damped") << Modes{mode(95, 0.08, 2e6)};
    QTest::newRow("one, hardly damped") << Modes{mode(2500, 0.002, 5e7)};
    QTest::newRow("ringing beyond the record") << Modes{mode(120, 0.005, 2e6), mode(400, 0.02, 1e7)};
    QTest::newRow("two") << Modes{mode(600, 0.03, 1e7), mode(1800, 0.02, 3e7)};
    QTest::newRow("a close pair") << Modes{mode(1000, 0.02, 2e7), mode(1050, 0.02, 2.5e7)};
    QTest::newRow("a pair with one peak") << Modes{mode(1000, 0.02, 2e7), mode(1025, 0.025, 2e7)};
    QTest::newRow("three") << three();
    QTest::newRow("four, with a close pair")
        << Modes{mode(310, 0.05, 4e7), mode(880, 0.025, 2e7), mode(930, 0.02, 3e7), mode(2100, 0.015, 5e7)};
    QTest::newRow("two close pairs") << Modes{mode(700, 0.02, 2e7), mode(735, 0.03, 2e7),
                                              mode(1900, 0.015, 4e7), mode(1970, 0.02, 5e7)};
}

AveragedHits averaged(const StreamInfo& stream, const Block& block) {
    HitFinder finder(stream, {});
    std::vector<Hit> hits = finder.push(block);
    std::ranges::move(finder.finish(), std::back_inserter(hits));
    return averageHits(hits, {});
}

AveragedHits tapped(Random& random, const Modes& modes, bool accelerometer, double noise) {
    return averaged(
        {test::randomTapRateHz,
         {{.name = "force", .unit = "N"}, {.name = "motion", .unit = accelerometer ? "m/s2" : "m"}}},
        test::randomTaps(random, modes, accelerometer, noise));
}

/// Of a file whose columns are time, force and acceleration.
Frf responseOf(const std::filesystem::path& file) {
    std::ifstream in(file);
    const std::vector<double> values(std::istream_iterator<double>(in), {});
    Block block(0, 2, values.size() / 3);
    for (std::size_t i = 0; i < block.frames(); ++i) {
        block.channel(0)[i] = values[3 * i + 1];
        block.channel(1)[i] = values[3 * i + 2];
    }
    return averaged({1.0 / values.at(3), {{"force", "N", {}, {}}, {"acceleration", "m/s2", {}, {}}}}, block)
        .frf;
}

} // namespace

class ModalFitTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void fitsANoisyResponse_data() { addStructures(); }
    void fitsANoisyResponse() {
        QFETCH(const Modes, modes);
        for (std::uint64_t seed = 1; seed <= 5; ++seed) {
            QCOMPARE(mismatch(fitModes(made(modes, 0.01, seed)).modes, modes), QString());
        }
    }

    void fitsAnExactResponse_data() { addStructures(); }
    void fitsAnExactResponse() {
        QFETCH(const Modes, modes);
        const ModalFit fit = fitModes(made(modes, 0.0, 1, 0.0, 25'000));
        QCOMPARE(mismatch(fit.modes, modes), QString());
        QCOMPARE_LT(fit.misfit, 1e-4);
        QVERIFY(fit.warnings.empty());
    }

    void fitsSimulatedHits_data() { addStructures(); }
    void fitsSimulatedHits() {
        QFETCH(const Modes, modes);
        for (std::uint64_t seed = 1; seed <= 3; ++seed) {
            const HammerPlan plan{.seed = seed};
            Hammer hammer(modes, plan);
            const Block fiveHits = hammer.next(static_cast<std::size_t>(5.0 * plan.interval * plan.rateHz));
            QCOMPARE(mismatch(fitModes(averaged(hammer.info(), fiveHits).frf).modes, modes), QString());
        }
    }

    void fitsRandomStructures_data() {
        QTest::addColumn<bool>("accelerometer");
        QTest::addColumn<double>("noise");
        QTest::addColumn<int>("least");
        // Of 24. With more noise, a fit that starts from the true modes fails as often.
        QTest::newRow("accelerometer, 0.1 %") << true << 0.001 << 20;
        QTest::newRow("accelerometer, 0.5 %") << true << 0.005 << 16;
        QTest::newRow("displacement, 0.1 %") << false << 0.001 << 23;
        QTest::newRow("displacement, 2 %") << false << 0.02 << 16;
    }
    void fitsRandomStructures() {
        QFETCH(const bool, accelerometer);
        QFETCH(const double, noise);
        QFETCH(const int, least);
        int right = 0;
        for (std::uint64_t seed = 0; seed < 24; ++seed) {
            Random random(seed);
            const Modes modes = test::randomModes(random, 1 + seed % 4, seed / 4 % 2 == 1);
            const Modes found = fitModes(tapped(random, modes, accelerometer, noise).frf).modes;
            QCOMPARE_LE(found.size(), modes.size());
            right += mismatch(found, modes).isEmpty() ? 1 : 0;
        }
        qInfo("%d of 24", right);
        QCOMPARE_GE(right, least);
    }

    void aLowModeIsFoundOrWarnedOf() {
        // Its acceleration is a fiftieth of the other's, though its peak is as high.
        const Modes modes{mode(350, 0.02, 2e7), mode(1300, 0.02, 2e7)};
        Random random(1);
        QCOMPARE(mismatch(fitModes(tapped(random, modes, true, 0.002).frf).modes, modes), QString());
        const AveragedHits faint = tapped(random, modes, true, 0.015);
        QVERIFY(faint.frf.lowHz < 350.0 || english(faint.warnings.at(0)).starts_with("a resonance near 3"));
        const AveragedHits lost = tapped(random, {modes[0], mode(3000, 0.02, 2e7)}, true, 0.015);
        QVERIFY(english(lost.warnings.back()).starts_with("noise may hide a mode"));
    }

    void weakNeighboursDoNotDampAMode() {
        // Their peaks are a twentieth of the main one, and they are left out.
        const Modes all{mode(820, 0.04, 2e8), mode(910, 0.04, 2e8), mode(1000, 0.02, 2e7),
                        mode(1100, 0.04, 2e8)};
        const Modes found = refitModes(made(all, 0.01), std::vector{1000.0}).modes;
        qInfo().noquote() << mismatch(found, {});
        QVERIFY(within(found.at(0).dampingRatio, 0.02, 0.1));
        QVERIFY(within(found.at(0).stiffness, 2e7, 0.1));
    }

    void findsThePublishedModes_data() {
        QTest::addColumn<bool>("hit");
        QTest::newRow("from the hit") << true;
        QTest::newRow("from the response") << false;
    }
    void findsThePublishedModes() {
        QFETCH(const bool, hit);
        const auto file = test::measuredData(hit ? "taps/tool-hit.txt" : "taps/tool-frf.txt");
        if (!file) {
            QSKIP("The measured data is absent.");
        }
        Modes modes = fitModes(hit ? responseOf(*file) : loadFrf(*file).frf).modes;
        qInfo().noquote() << mismatch(modes, {});
        // The publisher lists the three highest peaks.
        QCOMPARE_GE(modes.size(), 3U);
        std::ranges::sort(modes, {}, [](const Mode& each) { return each.stiffness * each.dampingRatio; });
        modes.resize(3);
        std::ranges::sort(modes, {}, &Mode::frequencyHz);
        QVERIFY(within(modes[0].frequencyHz, 1074.0, 0.01));
        QVERIFY(within(modes[0].dampingRatio, 0.034, 0.15));
        QVERIFY(within(modes[0].stiffness, 2.29e7, 0.15));
        QVERIFY(within(modes[1].frequencyHz, 1961.0, 0.03));
        QVERIFY(within(modes[2].frequencyHz, 2617.0, 0.03));
    }

    // A ripple on the large mode leaves more unexplained than the lone one explains.
    void findsASmallPeakOfItsOwnBesideAnImpureMode() {
        const Modes modes{mode(800, 0.03, 1e7), mode(1400, 0.008, 4.5e8)};
        Frf frf = made(modes, 0.005);
        for (std::size_t line = 0; line < frf.receptance.size(); ++line) {
            frf.receptance[line] *= 1.0 + 0.06 * std::sin(frf.frequenciesHz[line] / 7.0) *
                                              std::exp(-std::pow(frf.frequenciesHz[line] / 200.0 - 4.0, 2));
        }
        const ModalFit fit = fitModes(frf);
        QVERIFY2(std::ranges::any_of(
                     fit.modes, [](const Mode& each) { return within(each.frequencyHz, 1400.0, 0.005); }),
                 qPrintable(mismatch(fit.modes, {})));
    }

    void proposesTheNextModeWithinTheBand() {
        Frf frf = made(three(), 0.01);
        frf.lowHz = 800.0;
        const std::optional<double> next = nextModeHz(frf, refitModes(frf, std::array{1150.0}));
        QVERIFY(within(next.value(), 2300.0, 0.02));
    }

    void findsNoModeInNoise() {
        for (std::uint64_t seed = 1; seed <= 30; ++seed) {
            const ModalFit fit = fitModes(made({}, 0.05, seed));
            QCOMPARE(mismatch(fit.modes, {}), QString());
            QCOMPARE(fit.warnings.size(), 1U);
        }
        QVERIFY(fitModes(made({}, 0.0)).modes.empty());
        QVERIFY(fitModes({}).modes.empty());
    }

    void passesOverHumAndMissingValues() {
        Frf frf = made(three(), 0.01);
        frf.receptance[149] += Complex(0.0, -2e-6);
        frf.receptance[1149] = std::nan("");
        QCOMPARE(mismatch(fitModes(frf).modes, three()), QString());
    }

    void discountsLinesWithoutCoherence() {
        Frf frf = made(three(), 0.01);
        frf.coherence.assign(frf.receptance.size(), 1.0);
        for (std::size_t i = 1160; i < 1180; ++i) {
            frf.receptance[i] *= 0.3;
            frf.coherence[i] = 0.01;
        }
        QCOMPARE(mismatch(fitModes(frf).modes, three()), QString());
    }

    void residualTermsStandForModesOutsideTheBand() {
        const Modes all{mode(20, 0.05, 2e5), mode(800, 0.03, 2e7), mode(40'000, 0.01, 1e7)};
        Frf frf = made(all, 0.01);
        frf.lowHz = 200.0;
        frf.highHz = 2000.0;
        const ModalFit fit = fitModes(frf);
        QCOMPARE(mismatch(fit.modes, {all[1]}), QString());
        QVERIFY(within(fit.flexibility, 1.0 / all[2].stiffness, 0.05));
        QVERIFY(within(fit.inverseMass, 1.0 / modalMass(all[0]), 0.05));
    }

    void takesOutTheWindow() {
        const Frf frf = made(three(), 0.0, 1, 40.0);
        const Frf plain = made(three(), 0.0);
        const ModalFit fit = fitModes(frf);
        QCOMPARE(mismatch(fit.modes, three()), QString());
        const Frf freed = withoutWindow(frf, fit);
        QCOMPARE(freed.addedDecay, 0.0);
        for (const std::size_t i : {100U, 419U, 1149U, 2299U}) {
            QCOMPARE_LT(std::abs(fittedReceptance(fit, frf, frf.frequenciesHz[i]) / frf.receptance[i] - 1.0),
                        1e-3);
            QCOMPARE_LT(std::abs(freed.receptance[i] / plain.receptance[i] - 1.0), 1e-3);
        }
    }

    void refitsFromRoughFrequencies_data() { addStructures(); }
    void refitsFromRoughFrequencies() {
        QFETCH(const Modes, modes);
        for (const double off : {0.96, 1.0, 1.04}) {
            std::vector<double> rough;
            for (const Mode& each : modes) {
                rough.push_back(off * each.frequencyHz);
            }
            QCOMPARE(mismatch(refitModes(made(modes, 0.01), rough).modes, modes), QString());
        }
    }

    void refitsOnlyWhatItIsGiven() {
        const Frf frf = made(three(), 0.01);
        QCOMPARE(refitModes(frf, std::vector{420.0, 1150.0}).modes.size(), 2U);
        QVERIFY(refitModes(frf, {}).modes.empty());

        const ModalFit fit = refitModes(frf, std::vector{420.0, 1150.0, 2300.0, 3300.0, 9000.0});
        QCOMPARE(fit.modes.size(), 4U);
        QCOMPARE(mismatch({fit.modes.begin(), fit.modes.begin() + 3}, three()), QString());
        QVERIFY(fit.modes[3].stiffness > 0.0 && std::isfinite(fit.modes[3].stiffness));
        QVERIFY(std::ranges::any_of(fit.warnings,
                                    [](const auto& text) { return english(text).starts_with("9000 Hz"); }));
        QVERIFY(english(fit.warnings.back()).starts_with("The measurement shows no clear mode"));
    }

    void stopsWhenAsked() {
        std::stop_source source;
        source.request_stop();
        QVERIFY(fitModes(made(three(), 0.01), source.get_token()).modes.empty());
    }

    void averagesRepeatedTests() {
        // The pair shifts by more than half its spacing, and only one test shows the lowest mode.
        std::vector<ModalFit> tests(2);
        tests[0].modes = {mode(980, 0.018, 1.9e7), mode(1030, 0.03, 4e7)};
        tests[1].modes = {mode(300, 0.05, 9e7), mode(1020, 0.022, 2.1e7), mode(1070, 0.03, 4e7)};
        const AveragedModes average = averageModes(tests);
        QCOMPARE(
            mismatch(average.modes, {mode(300, 0.05, 9e7), mode(1000, 0.02, 2e7), mode(1050, 0.03, 4e7)}),
            QString());
        QCOMPARE(average.spread.frequency, 0.02);
        QCOMPARE(average.spread.damping, 0.1);
        QCOMPARE(average.spread.cutting, 0.05);
        QCOMPARE(average.warnings, std::vector<Message>{"The mode at 300 Hz shows in only 1 of 2 tests."});
        QVERIFY(averageModes({}).modes.empty());
    }
};

CHATTER_TEST(ModalFitTest)
#include "modal_fit_test.moc"
