#include "core/learn/cut_sheet.h"
#include "core/process/engagement.h"
#include "core/process/keys.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/setup_notes.h"
#include "core/stability/judge_cuts.h"
#include "core/stability/model.h"
#include "core/wording/cut_sheet.h"
#include "core/wording/learn.h"
#include "tests/support/hidden_machine.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <cmath>

using namespace chatter;

namespace {

/// Its lowest limit is 2 k ζ (1 + ζ) / Kf = 1.03 mm at the default stiffness.
Setup lathe(const std::string& machine, const std::string& stiffness = "2.5e7") {
    return parseSetup("format = 1\n[turning]\nkf_n_per_mm2 = 1500\nkt_n_per_mm2 = 1400\ndiameter_mm = 30\n"
                      "feed_mm_per_rev = 0.2\n[[mode]]\nfrequency_hz = 120\ndamping_ratio = 0.03\n"
                      "basis = \"measured\"\nstiffness_n_per_m = " +
                          stiffness + "\n[machine]\n" + machine,
                      "lathe");
}

Setup mill(const std::string& widthMm, const std::string& machine = {}) {
    return parseSetup(
        "format = 1\n[milling]\nteeth = 3\ndiameter_mm = 12\nhelix_deg = 40\ndirection = \"down\"\n"
        "kt_n_per_mm2 = 800\nkn_n_per_mm2 = 240\nfeed_mm_per_tooth = 0.08\nradial_depth_mm = " +
            widthMm + "\n[tool]\nstickout_mm = 40\nflute_length_mm = 26\n[machine]\nmax_rpm = 14990\n" +
            machine,
        "mill");
}

CutSheet sheetOf(const Setup& setup, const std::vector<Observation>& cuts = {}, double unit = millimetre) {
    const Belief belief(setup, cuts);
    return cutSheet(belief, propose(belief), unit);
}

bool isWhole(double value) {
    return std::abs(value - std::round(value)) < 1e-6;
}

bool hasDigits(double value, int digits) {
    return isWhole(value / std::pow(10.0, std::floor(std::log10(value)) + 1 - digits));
}

bool alike(double value, double expected) {
    return std::abs(value / expected - 1.0) < 1e-9;
}

bool isAvoided(const CutSheet& sheet, double speedRpm) {
    return std::ranges::any_of(sheet.avoided, [&](const AvoidedSpeeds& range) {
        return speedRpm >= range.speedsRpm.low && speedRpm <= range.speedsRpm.high;
    });
}

PointResult exactly(const Setup& truth, const OperatingPoint& point, std::optional<double> width = {}) {
    Observation cut{.speedRpm = point.speedRpm, .depth = point.depth};
    if (width) {
        cut.settings = {{std::string(radialDepthKey), *width / millimetre * (1.0 - 1e-9)}};
    }
    return judgeCuts(truth, {cut}).front().predicted;
}

} // namespace

class CutSheetTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void millingRowsAreRoundAndAgreeWithOneAnother_data() {
        QTest::addColumn<double>("unit");
        QTest::addColumn<QString>("ownWidthMm");
        QTest::addColumn<double>("roughing");
        QTest::addColumn<double>("finishing");
        QTest::newRow("a roughing width stays") << millimetre << "4.5" << 4.5 << 0.6;
        QTest::newRow("a slot gives half") << millimetre << "12" << 6.0 << 0.6;
        QTest::newRow("a finishing width stays") << millimetre << "0.3" << 6.0 << 0.3;
        QTest::newRow("inches round down") << inch << "4.5" << 0.177 << 0.02;
    }

    void millingRowsAreRoundAndAgreeWithOneAnother() {
        QFETCH(double, unit);
        QFETCH(QString, ownWidthMm);
        QFETCH(double, roughing);
        QFETCH(double, finishing);
        const CutSheet sheet = sheetOf(mill(ownWidthMm.toStdString()), {}, unit);
        QCOMPARE(sheet.rows.size(), 3U);
        const std::array widths{0.012, roughing * unit, finishing * unit};
        const std::array chips{0.08e-3, 0.08e-3, 0.04e-3};
        for (std::size_t i = 0; i < 3; ++i) {
            const SheetCut cut = sheet.rows[i].cut.value();
            const double turns = cut.point.speedRpm / 60.0;
            QVERIFY(alike(*cut.width, widths[i]));
            QVERIFY(isWhole(cut.point.speedRpm / 10.0) && cut.point.speedRpm <= 14990.0);
            QVERIFY(hasDigits(cut.depth / unit, 3) && hasDigits(*cut.feed * 60.0 / unit, 3));
            QVERIFY(*cut.chip <= chips[i] * (1.0 + 1e-9) && *cut.chip > 0.99 * chips[i]);
            QVERIFY(alike(*cut.feed, turns * 3.0 * *cut.chip));
            QVERIFY(alike(*cut.cuttingSpeed, turns * pi * 0.012));
            QVERIFY(alike(*cut.load.removalRate, *cut.feed * cut.depth * *cut.width));
            QVERIFY(cut.chance >= 0.9 && cut.depth <= 0.026);
        }
        QVERIFY(sheet.rows[2].cut->depth > 2.0 * sheet.rows[0].cut->depth);
    }

    void dimensionsAloneTellNoSpeedsApart() {
        const CutSheet sheet = sheetOf(loadSetup("milling-from-tool"));
        QVERIFY(!sheet.tellsSpeedsApart && sheet.avoided.empty());
        QCOMPARE(sheet.doubts.front(), say::noCutsYet());
        QCOMPARE(sheet.doubts.back(), say::powerIsUnchecked());
    }

    void theExactSolverFindsTheRowsStableOnMachinesThatDifferFromTheirSetups() {
        int rows = 0;
        int stable = 0;
        int ranges = 0;
        int chattering = 0;
        for (std::uint64_t seed = 1; seed <= 12; ++seed) {
            const test::HiddenMachine machine =
                seed % 2 == 0 ? test::machineWithTypedModes(seed) : test::machineWithToolAlone(seed);
            Setup believed = machine.believed;
            believed.tool.fluteLength = believed.tool.fluteLength.value_or(machine.range.deepest.value());
            std::vector<Observation> cuts;
            Belief belief(believed, cuts);
            Proposal proposal = propose(belief, machine.range);
            while (cuts.size() < 5 && proposal.next) {
                const OperatingPoint point = proposal.next->point;
                const PointResult result = exactly(machine.truth, point);
                const bool calm = result.stability == Stability::Stable;
                cuts.push_back({.outcome = calm ? Outcome::Stable : Outcome::Chatter,
                                .speedRpm = point.speedRpm,
                                .depth = point.depth,
                                .chatterHz = calm ? std::nullopt : result.chatterHz});
                belief = Belief(believed, cuts);
                proposal = propose(belief, machine.range);
            }
            const CutSheet sheet = cutSheet(belief, proposal);
            for (const SheetRow& row : sheet.rows) {
                const SheetCut cut = row.cut.value();
                ++rows;
                stable += exactly(machine.truth, cut.point, cut.width).stability == Stability::Stable;
                QVERIFY(!isAvoided(sheet, cut.point.speedRpm));
            }
            for (const auto& [speeds, chatteredAt] : sheet.avoided) {
                const OperatingPoint middle{(speeds.low + speeds.high) / 2.0, sheet.telltaleDepth};
                ++ranges;
                chattering += exactly(machine.truth, middle).stability != Stability::Stable;
            }
        }
        qInfo("%d of %d rows are stable; %d of %d avoided ranges chatter", stable, rows, chattering, ranges);
        // What the sheet claims: nine in ten, and more likely than not.
        QVERIFY(10 * stable >= 9 * rows);
        QVERIFY(ranges >= 12 && 2 * chattering > ranges);
    }

    void speedsToAvoidAreTheValleysOfTheLobes() {
        const CutSheet sheet = sheetOf(lathe("min_rpm = 2200\nmax_rpm = 8000\n"));
        QVERIFY(sheet.tellsSpeedsApart);
        // A valley's tone is f √(1 + 2ζ), with about three quarters of a wave over in a revolution. A peak
        // has whole waves of f.
        for (const int waves : {1, 2}) {
            QVERIFY(isAvoided(sheet, 60.0 * 120.0 * std::sqrt(1.06) / (waves + 0.755)));
            QVERIFY(!isAvoided(sheet, 60.0 * 120.0 / waves));
        }
        QVERIFY(sheet.telltaleDepth > 1.03e-3);
    }

    void aCutThatChatteredIsNamedUnlessItWasOnlyTooDeep() {
        const Setup setup = lathe("min_rpm = 2200\nmax_rpm = 8000\n");
        const CutSheet sheet =
            sheetOf(setup, {{.outcome = Outcome::Chatter, .speedRpm = 4200.0, .depth = 1.5e-3},
                            {.outcome = Outcome::Chatter, .speedRpm = 7400.0, .depth = 20e-3}});
        const auto named = std::ranges::find(sheet.avoided, 1.5e-3, &AvoidedSpeeds::chatteredAt);
        QVERIFY(named != sheet.avoided.end());
        QVERIFY(named->speedsRpm.low < 4200.0 && named->speedsRpm.high > 4200.0);
        QVERIFY(!isAvoided(sheet, 7400.0));
    }

    void aLatheKeepsToItsGearsAndItsPower() {
        const Setup setup = lathe("speeds_rpm = [250, 560, 1120, 1800]\npower_kw = 0.4\n");
        const CutSheet sheet = sheetOf(setup, {}, inch);
        QCOMPARE(sheet.rows.size(), 2U);
        for (const SheetRow& row : sheet.rows) {
            const SheetCut cut = row.cut.value();
            QCOMPARE(std::ranges::count(setup.machine.speedsRpm, cut.point.speedRpm), 1);
            // 0.2 mm is 0.00787 in.
            QVERIFY(alike(*cut.chip, (row.purpose == CutPurpose::Roughing ? 0.0078 : 0.0039) * inch));
            const double power = 1400e6 * cut.depth * *cut.chip * pi * 0.03 * cut.point.speedRpm / 60.0;
            QVERIFY(power <= 400.0 && (row.purpose == CutPurpose::Finishing || power > 380.0));
            QCOMPARE(exactly(setup, cut.point).stability, Stability::Stable);
        }
        QVERIFY(sheet.rows[1].cut->depth <= 0.02 * inch * (1.0 + 1e-9));
    }

    void aWeakSpindleBindsEveryRowOfAMill() {
        for (const SheetRow& row : sheetOf(mill("6", "power_kw = 0.05\n")).rows) {
            const SheetCut cut = row.cut.value();
            QVERIFY(800e6 * cut.depth * *cut.width * *cut.feed <= 50.0);
        }
    }

    void whereNothingIsSafeThereAreNoNumbers() {
        // The limit is 0.004 mm.
        for (const Setup& setup : {lathe("max_rpm = 1500\n", "1e5"),
                                   lathe("speeds_rpm = [2000]\n[material]\ntop_speed_m_per_min = 20\n")}) {
            const CutSheet sheet = sheetOf(setup);
            QCOMPARE(sheet.rows.size(), 2U);
            QVERIFY(!sheet.rows[0].cut && !sheet.rows[1].cut && !sheet.tellsSpeedsApart);
        }
    }

    void rowsAtWidthsThatWereNeverCutAreDoubted() {
        const CutSheet sheet =
            sheetOf(mill("6"), {{.outcome = Outcome::Stable, .speedRpm = 12000.0, .depth = 2e-3}});
        QCOMPARE(std::ranges::count(sheet.doubts, say::twoWidthsAreUntried({0.012}, {0.0006})), 1);
    }

    void aWheelGetsOneCut() {
        const NotedSetup wheel = loadExample("wheel-makino-g7");
        const CutSheet sheet = sheetOf(wheel.setup, wheel.notes.cuts);
        QCOMPARE(sheet.rows.size(), 1U);
        const SheetCut cut = sheet.rows[0].cut.value();
        QVERIFY(!cut.chip && cut.chance >= 0.9);
        QVERIFY(alike(*cut.feed, engagementOf(wheel.setup).feed));
    }
};

CHATTER_TEST(CutSheetTest)
#include "cut_sheet_test.moc"
