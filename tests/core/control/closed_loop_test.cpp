// Automatic control of simulated cuts, in simulated time. The exact solver judges where it ends.
#include "core/advise/chart_adviser.h"
#include "core/advise/speed_search.h"
#include "core/process/turning/turning.h"
#include "tests/support/closed_loop.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>

using namespace chatter;
using namespace chatter::test;

class ClosedLoopTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void endsChatterWithinThreeChanges_data() {
        QTest::addColumn<int>("knowledge");
        QTest::addColumn<int>("least");
        QTest::newRow("with a setup") << static_cast<int>(Knowledge::Setup) << 90;
        // Three tones often do not tell which pocket is deep enough. These only guard what the manual states.
        QTest::newRow("with the tool's dimensions") << static_cast<int>(Knowledge::Dimensions) << 75;
        QTest::newRow("with nothing") << static_cast<int>(Knowledge::Nothing) << 68;
    }

    void endsChatterWithinThreeChanges() {
        const QFETCH(int, knowledge);
        const QFETCH(int, least);
        const std::vector<LoopResult> outcomes =
            controlAll(curableCuts(100, 1, static_cast<Knowledge>(knowledge)), 5.0);
        const auto cured = std::ranges::count_if(outcomes, &LoopResult::curedInTime);
        qInfo("%td of 100 cured; %td never heard", cured,
              std::ranges::count(outcomes, false, &LoopResult::heard));
        QVERIFY(cured >= least);
        // Where the two speeds are in a simple ratio, rough chatter at the new one can fit the old.
        const auto undone = std::ranges::count(outcomes, true, &LoopResult::undone);
        qInfo("%td undone without need", undone);
        QVERIFY(undone <= 1);
    }

    // The bottom of a lobe lies at 6510 rpm and 0.61 mm. The cut takes 240 N, so 2550 W last to 6764 rpm.
    void theCalmestSpeedStaysWithinTheMachinesPower() {
        Setup bar{.modes = {{Direction::X, 601.0, 0.04, 3.65e6}},
                  .process = Turning{.kf = 5e8, .kt = 2e9, .feedPerRev = 0.15e-3, .diameter = 0.03}};
        const ChatteringCut cut{
            .chatterHz = 625.0, .speedRpm = 6500.0, .teeth = 1, .depth = 0.8e-3, .limits = {6400.0, 7200.0}};
        QVERIFY(searchingAdviser(makeChartAdviser(bar), bar)->advise(cut, {}).speedsRpm.at(0) > 6764.0);
        bar.machine.power = 2550.0;
        const Advice advice = searchingAdviser(makeChartAdviser(bar), bar)->advise(cut, {});
        QVERIFY(advice.speedsRpm.empty() && advice.depth < cut.depth);
    }

    void neverTouchesAStableCut() {
        std::vector<ControlledCut> cuts;
        for (std::uint64_t i = 0; i < 130; ++i) {
            const Knowledge knowledge = i >= 100     ? Knowledge::Dimensions
                                        : i % 2 == 0 ? Knowledge::Setup
                                                     : Knowledge::Nothing;
            cuts.push_back(drawControlledCut(3000 + i, knowledge, {0.3, 0.8}));
        }
        QCOMPARE(std::ranges::count(controlAll(cuts, 3.0), 0, &LoopResult::changes), std::ssize(cuts));
    }
};

CHATTER_TEST(ClosedLoopTest)
#include "closed_loop_test.moc"
