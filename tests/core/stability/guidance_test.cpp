#include "core/advise/point_advice.h"
#include "core/base/error.h"
#include "core/process/parameters.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"
#include "tests/support/test_table.h"

#include <QTest>

using namespace chatter;

namespace {

/// Its cells are at whole numbers.
Chart chartOf(bool (*stable)(double x, double y)) {
    Chart chart{.grid = {{0, 100, 101}, {0, 100, 101}}};
    for (int x = 0; x <= 100; ++x) {
        for (int y = 0; y <= 100; ++y) {
            chart.cells.push_back({stable(x, y) ? Stability::Stable : Stability::Unstable});
        }
    }
    return chart;
}

PointAdvice cureAt(const Setup& setup, const OperatingPoint& point) {
    const auto model = makeModel(setup);
    return advisePoint(*model, setup, point, model->solve(point)).value();
}

Stability withScaled(Setup setup, std::string_view key, double factor, const OperatingPoint& point) {
    const ParameterPath path = findParameter(setup, key).value();
    const bool refused =
        setParameter(setup, path, factor * parameterAt(setup, path).value().values.at(0)).has_value();
    return refused ? Stability::Undecided : makeModel(setup)->solve(point).stability;
}

} // namespace

class GuidanceTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void islandGivesOneClosedLineOfItsTrueLength() {
        const Boundary lines =
            boundaryOf(chartOf([](double x, double y) { return std::hypot(x - 50.2, y - 49.7) < 30; }));
        QCOMPARE(lines.size(), 1U);
        QVERIFY(lines[0].front() == lines[0].back());
        double length = 0.0;
        OperatingPoint last = lines[0].front();
        for (const OperatingPoint& point : lines[0]) {
            QVERIFY(std::abs(std::hypot(point.speedRpm - 50.2, point.depth - 49.7) - 30) < 0.5);
            length += std::hypot(point.speedRpm - last.speedRpm, point.depth - last.depth);
            last = point;
        }
        // Stairs would be 5 % longer.
        QVERIFY(std::abs(length / (twoPi * 30) - 1) < 0.005);
    }

    void gentleSlopeIsStraightFromEdgeToEdge() {
        const Boundary lines = boundaryOf(chartOf([](double x, double y) { return y < 20.025 + x / 20; }));
        QCOMPARE(lines.size(), 1U);
        QCOMPARE(std::abs(lines[0].front().speedRpm - lines[0].back().speedRpm), 100.0);
        for (const auto& [x, y] : lines[0]) {
            QVERIFY(x < 25 || x > 95 || std::abs(y - 20.025 - x / 20) < 0.05);
        }
        QVERIFY(boundaryOf(chartOf([](double, double) { return true; })).empty());
    }

    void finitePointIsCuredByTheWidthOrFeedThatIsNamed() {
        const Setup setup = loadSetup("wheel-basic");
        const OperatingPoint point{3100, 20 * millimetre};
        const PointAdvice cure = cureAt(setup, point);
        // Each is rounded down to three digits, so by less than 1 %.
        const auto named = [&](const std::string& words, double from) {
            const std::size_t at = english(cure.sentence).find(words);
            return at == std::string::npos
                       ? 0.0
                       : QByteArray(&english(cure.sentence)[at + words.size()], 4).toDouble() / from;
        };
        for (const auto& [key, factor] : {std::pair("width_mm", named("width from 20 to ", 20.0)),
                                          std::pair("feed_mm_per_min", named("feed from 56 to ", 56.0))}) {
            QVERIFY2(factor > 0.0, english(cure.sentence).c_str());
            QCOMPARE(withScaled(setup, key, factor, point), Stability::Stable);
            QCOMPARE(withScaled(setup, key, 1.01 * factor, point), Stability::Unstable);
        }
    }

    void infinitePointIsSentToAStableOneAndNeverToWidthOrFeed() {
        const Setup setup = loadSetup("wheel-basic");
        for (const OperatingPoint point : {OperatingPoint{3100, 0.021}, {2833, 0.00007}, {1333, 0.027}}) {
            QCOMPARE(makeModel(setup)->solve(point).stability, Stability::InfinitelyUnstable);
            const PointAdvice cure = cureAt(setup, point);
            QCOMPARE(makeModel(setup)->solve(cure.nearestStable.value()).stability, Stability::Stable);
            QCOMPARE(std::min(english(cure.sentence).find("width"), english(cure.sentence).find("feed")),
                     std::string::npos);
        }
    }

    void shallowCutIsSentDeeperWithinTheMachinesSpeeds() {
        Setup setup = loadSetup("wheel-basic");
        setup.machine = {.minRpm = 2000, .maxRpm = 2100};
        const OperatingPoint stable = cureAt(setup, {2200, 1 * millimetre}).nearestStable.value();
        QVERIFY(stable.depth > 4 * millimetre && stable.speedRpm >= 2000 && stable.speedRpm <= 2100);
    }

    void stablePointIsToldItsBand() {
        const PointAdvice cure = cureAt(loadSetup("wheel-basic"), {2000, 5 * millimetre});
        QVERIFY2(english(cure.sentence).starts_with("Stable at this speed from 4.56 to"),
                 english(cure.sentence).c_str());
        QVERIFY(!cure.nearestStable);
    }
};

CHATTER_TEST(GuidanceTest)
#include "guidance_test.moc"
