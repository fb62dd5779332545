#include "core/advise/learning_adviser.h"

#include "core/advise/speed_rule.h"
#include "core/process/parameters.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/model.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <cmath>

using namespace chatter;

namespace {

/// The example's modes are 12 % too low, and its user knows that they may be.
struct Shop {
    Shop() : believed(loadSetup("milling-4-flutes")), truth(believed) {
        believed.uncertainty.frequency = 0.2;
        for (Mode& mode : truth.modes) {
            mode.frequencyHz *= 1.12;
        }
        model = makeModel(truth);
    }

    [[nodiscard]] ChatteringCut chatteringAt(double speedRpm, double excess) const {
        const double depth = excess * limitAt(*model, speedRpm, 1.0);
        return {.chatterHz = model->solve({speedRpm, depth}).chatterHz.value(),
                .speedRpm = speedRpm,
                .teeth = 4,
                .depth = depth};
    }

    [[nodiscard]] bool stable(double speedRpm, double depth) const {
        return model->solve({speedRpm, depth}).stability == Stability::Stable;
    }

    Setup believed;
    Setup truth;
    std::unique_ptr<Model> model;
    std::vector<Observation> kept{{.outcome = Outcome::Stable, .speedRpm = 9000.0, .depth = 0.2e-3}};
};

bool offers(const Advice& advice, double speedRpm) {
    return std::ranges::any_of(advice.speedsRpm,
                               [&](double own) { return std::abs(own / speedRpm - 1.0) < 0.015; });
}

} // namespace

class LearningAdviserTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void namesASpeedAndASafeDepthWithTheirChance() {
        const Shop shop;
        const ChatteringCut cut = shop.chatteringAt(9000.0, 1.3);
        const Advice advice = makeAdviser(shop.believed, shop.kept)->advise(cut, {});
        QCOMPARE(advice.chances.size(), advice.speedsRpm.size());
        QVERIFY(advice.chances.at(0) > 0.5 && shop.stable(advice.speedsRpm[0], *cut.depth));
        QVERIFY(shop.stable(advice.speedsRpm[0], advice.safeDepths.at(0)));
    }

    void namesALighterCutWhereNoSpeedWillDo() {
        const Shop shop;
        ChatteringCut cut = shop.chatteringAt(9000.0, 1.5);
        cut.limits = {8800.0, 9300.0};
        const Advice advice = makeAdviser(shop.believed, shop.kept)->advise(cut, {});
        const double speedRpm = advice.speedsRpm.empty() ? 9000.0 : advice.speedsRpm.front();
        QVERIFY(shop.stable(speedRpm, advice.depth.value()));
        const Setup narrower = withValue(shop.truth, "radial_depth_mm", advice.safeWidth.value() * 1e3);
        QCOMPARE(makeModel(narrower)->solve({speedRpm, *cut.depth}).stability, Stability::Stable);
    }

    void aProvedCutAtThisSpeedIsNotLeftForALighterOne() {
        const Shop shop;
        double peakRpm = 8000.0;
        for (double speedRpm = peakRpm; speedRpm < 13000.0; speedRpm += 50.0) {
            peakRpm =
                limitAt(*shop.model, speedRpm, 1.0) > limitAt(*shop.model, peakRpm, 1.0) ? speedRpm : peakRpm;
        }
        ChatteringCut cut = shop.chatteringAt(peakRpm, 1.5);
        cut.limits.maxRpm = 13000.0;
        const Observation proved{.outcome = Outcome::Stable, .speedRpm = peakRpm, .depth = 0.6 * *cut.depth};
        const Advice advice = makeAdviser(shop.believed, {proved, proved})->advise(cut, {});
        QVERIFY(advice.speedsRpm.empty() && advice.depth > 0.85 * *proved.depth && advice.depth < *cut.depth);
    }

    void withNoDepthItNamesNone() {
        const Shop shop;
        ChatteringCut cut = shop.chatteringAt(9000.0, 1.3);
        const double depth = std::exchange(cut.depth, std::nullopt).value();
        const Advice advice = makeAdviser(shop.believed, shop.kept)->advise(cut, {});
        QVERIFY(advice.safeDepths.empty() && !advice.depth && shop.stable(advice.speedsRpm.at(0), depth));
    }

    void aSpeedThatTheUserHasTriedIsNotOfferedAgain() {
        const Shop shop;
        for (const auto& adviser : {makeAdviser(shop.believed, shop.kept), makeAdviser(shop.truth), {}}) {
            ChatteringCut cut = shop.chatteringAt(9000.0, 1.3);
            const double first = adviceFor(cut, adviser.get()).speedsRpm.at(0);
            cut.earlier = {{.outcome = Outcome::Chatter, .speedRpm = first, .depth = cut.depth}};
            const Advice next = adviceFor(cut, adviser.get());
            QVERIFY(!next.speedsRpm.empty() && !offers(next, first));
        }
    }

    void aChartRulesUntilTheRunRefutesIt() {
        const Shop shop;
        Setup stiff = shop.truth;
        for (Mode& mode : stiff.modes) {
            mode.stiffness *= 2.0;
        }
        ChatteringCut cut = shop.chatteringAt(9000.0, 1.3);
        cut.earlier = {{.outcome = Outcome::Chatter, .judge = Judge::Detector, .speedRpm = 8600.0}};
        QVERIFY(makeAdviser(shop.truth)->advise(cut, {}).chances.empty());
        QVERIFY(!makeAdviser(stiff)->advise(cut, {}).chances.empty());
    }
};

CHATTER_TEST(LearningAdviserTest)
#include "learning_adviser_test.moc"
