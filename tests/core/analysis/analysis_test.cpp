// Blocks, gaps, changes of speed and advice, around any detector.
#include "core/advise/speed_rule.h"
#include "core/base/error.h"
#include "tests/core/detect/made_signal.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <cmath>

using namespace chatter;
using namespace chatter::test;

namespace {

const CutConditions typed{3000.0, 4};

MadeSignal chatteringCut() {
    MadeSignal signal(4.0, 0.1);
    signal.milling(constant(3000.0), 4, between(0.5, 99.0, 1.0))
        .chatter(877.0, 200.0, growingTo(2.0, 2.0, 6.0));
    return signal;
}

AnalysisStep inBlocks(Analysis& analysis, const Block& whole, std::size_t frames) {
    AnalysisStep all;
    for (std::size_t start = 0; start < whole.frames(); start += frames) {
        const AnalysisStep step = analysis.push(whole.slice(start, std::min(frames, whole.frames() - start)));
        all.gaps.insert(all.gaps.end(), step.gaps.begin(), step.gaps.end());
        all.readings.insert(all.readings.end(), step.readings.begin(), step.readings.end());
    }
    return all;
}

std::vector<long> rounded(const std::vector<double>& speeds) {
    std::vector<long> result;
    for (const double speed : speeds) {
        result.push_back(std::lround(speed));
    }
    return result;
}

} // namespace

class AnalysisTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void rolesAreFilledByNameOrByAnOrderBeyondDoubt() {
        const auto chosenFrom = [](const std::vector<std::string>& names) {
            StreamInfo stream{.rateHz = 10'000.0};
            for (const std::string& name : names) {
                stream.channels.push_back({name});
            }
            return Analysis(stream, {.method = "milling-ratio"}).channels();
        };
        QVERIFY(chosenFrom({"Mz", "FZ", "fx", "Fy"}) == (std::vector<std::size_t>{2, 3, 1}));
        QVERIFY(chosenFrom({"a", "b", "c"}) == (std::vector<std::size_t>{0, 1, 2}));
        QVERIFY_THROWS_EXCEPTION(UsageError, chosenFrom({"Fz", "b", "c"}));
        QVERIFY_THROWS_EXCEPTION(UsageError, chosenFrom({"a", "b", "c", "d"}));
    }

    void aGapConcernsOnlyTheMethodsOnItsChannel() {
        Block block(0, 2, 4000);
        std::ranges::fill(block.channel(1).subspan(1000, 200), std::nan(""));
        Analysis analysis({8000.0, {{"a"}, {"b"}}}, {.channels = {"a"}, .beside = {{"auto", {"b"}}}});
        const AnalysisStep step = analysis.push(block);
        QVERIFY(step.gaps.empty());
        QCOMPARE(std::ranges::count(step.beside.at(0), SignalFault::LostData, &Reading::fault), 1);
        QCOMPARE(analysis.summary().lostSamples, 0);
        QCOMPARE(analysis.summary().beside.at(0).lostSamples, 200);
    }

    void readingsDoNotDependOnBlockSizeOrScale_data() {
        QTest::addColumn<int>("frames");
        QTest::addColumn<double>("scale");
        QTest::newRow("single samples") << 1 << 1.0;
        QTest::newRow("odd blocks") << 997 << 1.0;
        QTest::newRow("tiny") << 4096 << 3e-12;
        QTest::newRow("huge and inverted") << 4096 << -7e9;
    }
    void readingsDoNotDependOnBlockSizeOrScale() {
        QFETCH(int, frames);
        QFETCH(double, scale);
        MadeSignal signal = chatteringCut();
        signal.block.channel(0)[9000] = std::nan("");
        Analysis whole(signal.stream, {.conditions = typed});
        const std::vector<Reading> expected = whole.push(signal.block).readings;
        QCOMPARE(expected.back().state, CutState::Chatter);

        for (double& sample : signal.block.channel(0)) {
            sample *= scale;
        }
        Analysis parts(signal.stream, {.conditions = typed});
        const std::vector<Reading> found =
            inBlocks(parts, signal.block, static_cast<std::size_t>(frames)).readings;
        QCOMPARE(found.size(), expected.size());
        for (std::size_t index = 0; index < found.size(); ++index) {
            QCOMPARE(found[index].time, expected[index].time);
            QCOMPARE(found[index].state, expected[index].state);
            QVERIFY(std::abs(found[index].indicator - expected[index].indicator) < 1e-6);
        }
    }

    void missingValuesAndJumpsAreGapsAndNotSignal() {
        MadeSignal signal(4.0, 0.1);
        signal.milling(constant(3000.0), 4, constant(1.0));
        std::ranges::fill(signal.block.channel(0).subspan(10'000, 300), std::nan(""));
        signal.block.channel(0)[20'000] = INFINITY;
        Analysis analysis(signal.stream, {.conditions = typed});
        const AnalysisStep first = inBlocks(analysis, signal.block.slice(0, 30'000), 128);
        const AnalysisStep second = analysis.push(signal.block.slice(31'000, 20'000));

        QCOMPARE(first.gaps.size(), 2U);
        QCOMPARE(first.gaps[0].firstIndex, 10'000);
        QCOMPARE(first.gaps[0].frames, 300);
        QCOMPARE(second.gaps.at(0).frames, 1000);
        QCOMPARE(second.readings.front().fault, SignalFault::LostData);
        QCOMPARE(analysis.summary().lostSamples, 1301);
        QCOMPARE(analysis.summary().samples, 51'000 - 1301);
        QCOMPARE(analysis.summary().verdict, CutState::Stable);
    }

    void teethTypedAfterwardsGiveAdvice() {
        const MadeSignal signal = chatteringCut();
        Analysis analysis(signal.stream, {});
        analysis.push(signal.block);
        QVERIFY(adviceFor(analysis.cutToAdvise().value(), nullptr).speedsRpm.empty());
        analysis.setConditions(typed);
        QVERIFY(std::abs(adviceFor(analysis.cutToAdvise().value(), nullptr).speedsRpm.at(0) -
                         60.0 * 877.0 / 16.0) < 2.0);
    }

    void theAlarmEndsAtASpeedWhoseToothHarmonicLiesOnTheChatter() {
        const double advised = 60.0 * 877.0 / 16.0;
        MadeSignal signal(6.0, 0.1);
        signal
            .milling(
                [=](double time) {
                    return std::lerp(3000.0, advised, std::clamp((time - 3.0) / 0.2, 0.0, 1.0));
                },
                4, between(0.5, 99.0, 1.0))
            .chatter(877.0, 200.0, between(1.5, 3.2, 2.0));
        for (const bool told : {true, false}) {
            Analysis analysis(signal.stream, {.conditions = typed});
            analysis.push(signal.block.slice(0, 38'400));
            QVERIFY(analysis.cutToAdvise());
            analysis.setConditions(told ? CutConditions{advised, 4} : typed);
            QCOMPARE(analysis.push(signal.block.slice(38'400, 38'400)).readings.back().state,
                     CutState::Stable);
            QVERIFY(analysis.summary().episodes.back().end < 4.0);
            QVERIFY(!analysis.cutToAdvise());
        }
    }

    void refusesImpossibleSettings() {
        const StreamInfo stream{1000.0, {{"a", "", {}}}};
        QVERIFY_THROWS_EXCEPTION(UsageError, Analysis(stream, {.method = "guess"}));
        QVERIFY_THROWS_EXCEPTION(UsageError, Analysis(stream, {.channels = {"2"}}));
        QVERIFY_THROWS_EXCEPTION(UsageError, Analysis(stream, {.conditions = {0.0, 4}}));
        QVERIFY_THROWS_EXCEPTION(UsageError, Analysis(stream, {.conditions = {1000.0, 0}}));
        QVERIFY_THROWS_EXCEPTION(UsageError, Analysis(stream, {.limits = {5000.0, 4000.0}}));
    }

    // 60 × 899 / 6 = 8990 rpm puts one wave between two teeth.
    void adviceListsWholeWavesNearestFirst() {
        QCOMPARE(rounded(adviseSpeeds(899.0, 1656.0, 6, {}).speedsRpm),
                 (std::vector<long>{1798, 1498, 1284, 1124, 2248, 999, 899, 2997}));
        QCOMPARE(rounded(adviseSpeeds(899.0, 1656.0, 6, {2000.0, 6000.0}).speedsRpm),
                 (std::vector<long>{2248, 2997, 4495}));
    }

    void adviceForACutBeyondItsOnlyLimitReachesFromThatLimit() {
        QCOMPARE(rounded(adviseSpeeds(899.0, 7000.0, 6, {.maxRpm = 3100.0}).speedsRpm),
                 (std::vector<long>{2997, 2248, 1798}));
        QCOMPARE(rounded(adviseSpeeds(899.0, 900.0, 6, {.minRpm = 2000.0}).speedsRpm),
                 (std::vector<long>{2248, 2997}));
    }

    void adviceLeavesOutSpeedsThatChattered() {
        const std::vector<double> tried{1800.0};
        QCOMPARE(rounded(adviseSpeeds(899.0, 1500.0, 6, {1200.0, 2000.0}, tried).speedsRpm),
                 std::vector<long>{1284});
        const Advice none = adviseSpeeds(899.0, 1656.0, 6, {1600.0, 2000.0}, tried);
        QVERIFY(none.speedsRpm.empty());
        QVERIFY(english(none.note).find("Reduce the depth") != std::string::npos);
    }
};

CHATTER_TEST(AnalysisTest)
#include "analysis_test.moc"
