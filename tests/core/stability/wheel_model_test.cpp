#include "core/base/error.h"
#include "core/base/text.h"
#include "core/process/wheel/wheel.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/wheel_contour.h"

#include <QTest>

#include <fstream>
#include <map>

using namespace chatter;

#define COMPARE_NEAR(actual, expected, tolerance) QCOMPARE_LE(std::abs((actual) - (expected)), (tolerance))

namespace {

struct Row {
    std::string line;

    [[nodiscard]] std::string text(std::size_t column) const {
        return std::string(split(line, ',').at(column));
    }
    [[nodiscard]] double number(std::size_t column) const { return parseNumber(text(column)).value(); }
    /// Both tables have these in the same columns.
    [[nodiscard]] OperatingPoint point() const { return {number(1), number(2) * millimetre}; }
};

std::vector<Row> rowsOf(const char* name) {
    std::ifstream table(test::sourcePath("tests/reference") / name);
    std::vector<Row> rows;
    std::string line;
    for (std::getline(table, line); std::getline(table, line);) {
        rows.push_back({line});
    }
    return rows;
}

std::unique_ptr<Model> modelOf(const std::string& example) {
    return makeModel(loadSetup(example));
}

std::unique_ptr<Model> makino(double radiusMm, double grindingRatio, double feedMmPerMin) {
    Setup setup = loadSetup("wheel-makino-g7");
    auto& wheel = setup.process.as<WheelRegeneration>();
    wheel.radius = radiusMm * millimetre;
    wheel.grindingRatio = grindingRatio;
    wheel.feed = feedMmPerMin * millimetre / secondsPerMinute;
    return makeModel(setup);
}

void addSeeds(unsigned count) {
    QTest::addColumn<unsigned>("seed");
    for (unsigned seed = 0; seed < count; ++seed) {
        QTest::addRow("%u", seed) << seed;
    }
}

} // namespace

class WheelModelTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void matchesTheReferencePoints_data() {
        QTest::addColumn<QByteArray>("line");
        for (const Row& row : rowsOf("wheel-points.csv")) {
            QTest::newRow(row.line.c_str()) << QByteArray::fromStdString(row.line);
        }
    }
    void matchesTheReferencePoints() {
        QFETCH(QByteArray, line);
        const Row row{line.toStdString()};
        const PointResult result = modelOf(row.text(0))->solve(row.point());
        QCOMPARE(result.unstableRoots.value(), static_cast<int>(row.number(3)));
        QCOMPARE(result.stability == Stability::Stable, row.number(3) == 0.0);
        COMPARE_NEAR(result.growthRate.value() / row.number(4), 1.0, 1e-3);
        COMPARE_NEAR(result.chatterHz.value(), row.number(5), 0.01);
    }

    void givesThePublishedClassesAndWaves() {
        const auto model = modelOf("wheel-basic");
        QCOMPARE(model->solve({3100.0, 19 * millimetre}).stability, Stability::Stable);
        QCOMPARE(model->solve({3100.0, 20 * millimetre}).stability, Stability::Unstable);
        const PointResult deep = model->solve({3100.0, 21 * millimetre});
        QCOMPARE(deep.stability, Stability::InfinitelyUnstable);
        QCOMPARE(deep.waves.value(), 5);
        COMPARE_NEAR(deep.precession.value(), 257.5051 / spindleHz(3100.0) - 5.0, 1e-5);
        QCOMPARE(deep.gainMarginDb.value(), -qInf());
        QCOMPARE(modelOf("wheel-weighted")->solve({3100.0, 21 * millimetre}).waves.value(), 6);
    }

    void givesThePublishedBoundary() {
        const StableBand band = modelOf("wheel-basic")->stableBands(2000.0, 50 * millimetre).at(0);
        COMPARE_NEAR(band.lower / millimetre, 4.555, 0.001);
        // The published frequency is 0.011 Hz from where the loop is −1.
        COMPARE_NEAR(band.lowerHz.value(), 333.74, 0.015);
        const Setup setup = loadSetup("wheel-basic");
        const test::WheelContour contour(setup, {2000.0, band.lower});
        COMPARE_NEAR(contour.openLoop(0, {0.0, twoPi * *band.lowerHz}), -1.0, 1e-5);
        QVERIFY(band.upperHz.value() < 300.0 && *band.upperHz > 300.0 - 2.0 * spindleHz(2000.0));
    }

    void isRightOn22OfThe30Experiments() {
        int right = 0;
        int falseAlarmsAtClogging = 0;
        for (const Row& row : rowsOf("grinding-experiments.csv")) {
            const auto model = makino(row.number(3), row.number(4), row.number(5));
            const PointResult result = model->solve(row.point());
            const bool alarm = result.stability != Stability::Stable;
            const bool chattered = row.text(6) == "chatter";
            right += alarm == chattered ? 1 : 0;
            falseAlarmsAtClogging += alarm && !chattered && row.text(2) == "2.75" ? 1 : 0;
            if (chattered) {
                QVERIFY(alarm);
                const std::size_t published = row.text(0) == "CFG-5" ? 1 : 0;
                COMPARE_NEAR(model->nyquist(row.point()).roots.at(published).imag() / twoPi, row.number(8),
                             0.4);
            }
            if (!row.text(10).empty()) {
                COMPARE_NEAR(result.phaseMarginDeg.value(), row.number(10), 0.1);
                COMPARE_NEAR(result.dampingEstimate.value(), row.number(10) / 100.0, 0.001);
            }
        }
        QCOMPARE(right, 22);
        QCOMPARE(falseAlarmsAtClogging, 6);
    }

    void findsTheShallowCutsUnstable() {
        const std::vector<Row> rows = rowsOf("shallow-cuts.csv");
        QCOMPARE(rows.size(), 6U);
        for (const Row& row : rows) {
            QCOMPARE(makino(row.number(3), row.number(4), row.number(5))->solve(row.point()).stability,
                     Stability::InfinitelyUnstable);
        }
    }

    void agreesWithAFineContour_data() { addSeeds(400); }
    void agreesWithAFineContour() {
        QFETCH(unsigned, seed);
        const auto [setup, point] = test::randomWheel(seed);
        const test::WheelContour contour(setup, point);
        const PointResult result = makeModel(setup)->solve(point);
        QCOMPARE(result.stability, contour.stability());
        QCOMPARE(result.unstableRoots.value(), contour.convergedCount());
        const double growth = result.growthRate.value();
        QCOMPARE(growth < 0.0, result.stability == Stability::Stable);
        QCOMPARE(contour.convergedCount(growth + 1e-3 * std::abs(growth)), 0);
        QCOMPARE_GT(contour.convergedCount(growth - 1e-3 * std::abs(growth)), 0);

        const PointResult margins = contour.margins(600);
        COMPARE_NEAR(result.phaseMarginDeg.value_or(180.0), margins.phaseMarginDeg.value_or(180.0), 0.01);
        if (result.stability != Stability::InfinitelyUnstable) {
            COMPARE_NEAR(result.gainMarginDb.value(), margins.gainMarginDb.value(), 0.01);
        }
    }

    void randomSetupsCoverEveryClass() {
        std::map<Stability, int> counts;
        for (unsigned seed = 0; seed < 400; ++seed) {
            const auto [setup, point] = test::randomWheel(seed);
            ++counts[makeModel(setup)->solve(point).stability];
        }
        QCOMPARE_GE(counts[Stability::Stable], 20);
        QCOMPARE_GE(counts[Stability::Unstable], 3);
        QCOMPARE_GE(counts[Stability::InfinitelyUnstable], 20);
    }

    void widthScaledByTheGainMarginIsOnTheBoundary() {
        Setup setup = loadSetup("wheel-basic");
        const OperatingPoint point{3100.0, 20 * millimetre};
        double& width = setup.process.as<WheelRegeneration>().width;
        const double critical =
            width * std::pow(10.0, makeModel(setup)->solve(point).gainMarginDb.value() / 20.0);
        width = 0.999 * critical;
        QCOMPARE(makeModel(setup)->solve(point).stability, Stability::Stable);
        width = 1.001 * critical;
        QCOMPARE(makeModel(setup)->solve(point).stability, Stability::Unstable);
    }

    void chartsEqualTheirPoints_data() { addSeeds(20); }
    void chartsEqualTheirPoints() {
        QFETCH(unsigned, seed);
        const auto [setup, point] = test::randomWheel(seed);
        const auto model = makeModel(setup);
        const ChartGrid grid{{point.speedRpm, point.speedRpm}, {point.depth / 3.0, 1.5 * point.depth, 50}};
        for (std::size_t i = 0; i < grid.depths.count; i += 7) {
            const PointResult alone = model->solve({point.speedRpm, grid.depths.at(i)});
            const std::map<Layer, std::optional<double>> values{{Layer::Class, {}},
                                                                {Layer::Growth, alone.growthRate},
                                                                {Layer::Waves, alone.waves},
                                                                {Layer::GainMargin, alone.gainMarginDb},
                                                                {Layer::Frequency, alone.chatterHz},
                                                                {Layer::PhaseMargin, alone.phaseMarginDeg}};
            for (const auto& [layer, value] : values) {
                const Cell cell = solveChart(*model, grid, layer)->at(0, i);
                QCOMPARE(cell.stability, alone.stability);
                QCOMPARE(cell.value, static_cast<float>(value.value_or(qQNaN())));
            }
        }
    }

    void bandsHoldExactlyTheStableCellsOfAFineChart() {
        for (const char* example : {"wheel-basic", "wheel-makino-g7"}) {
            const auto model = modelOf(example);
            const ChartGrid grid{{503.0, 4990.0, 40}, {0.01 * millimetre, 30 * millimetre, maxGridSide}};
            const Chart chart = solveChart(*model, grid, Layer::Class).value();
            const auto bands = solveBands(*model, grid.speedsRpm, grid.depths.last).value();
            for (std::size_t i = 0; i < chart.cells.size(); ++i) {
                const double depth = grid.depths.at(i % maxGridSide);
                const bool inBand =
                    std::ranges::any_of(bands[i / maxGridSide], [depth](const StableBand& band) {
                        return depth >= band.lower && depth <= band.upper.value_or(depth);
                    });
                QCOMPARE(inBand, chart.cells[i].stability == Stability::Stable);
            }
        }
    }

    void drawnLocusEnclosesMinusOneOnceForEachUnstableRoot() {
        for (const Row& row : rowsOf("wheel-points.csv")) {
            const NyquistPlot plot = modelOf(row.text(0))->nyquist(row.point());
            COMPARE_NEAR(plot.roots.at(0).imag() / twoPi, row.number(5), 0.01);
            QCOMPARE_LT(plot.loci.at(0).size(), 10'000U);
            if (row.number(2) < 1.0) {
                continue; // Poles are left out.
            }
            double turn = 0.0;
            std::complex<double> last = 1.0 + plot.loci[0][0].loop;
            for (const NyquistPlot::Sample& sample : plot.loci[0]) {
                turn += std::arg((1.0 + sample.loop) / last);
                last = 1.0 + sample.loop;
                QVERIFY(!sample.detour || std::abs(sample.loop) > 100.0);
            }
            QCOMPARE(std::round((std::arg(last) - turn) / pi), row.number(3));
        }
    }

    void crossingsLieWhereTheMarginsSay() {
        const auto model = modelOf("wheel-basic");
        const OperatingPoint point{3100.0, 19 * millimetre};
        const PointResult result = model->solve(point);
        const NyquistPlot plot = model->nyquist(point);
        COMPARE_NEAR(plot.gainCrossing.value().loop, -std::pow(10.0, -*result.gainMarginDb / 20.0), 1e-4);
        COMPARE_NEAR(std::abs(plot.phaseCrossing.value().loop), 1.0, 1e-4);
        COMPARE_NEAR(std::abs(std::arg(-plot.phaseCrossing->loop)) / degree, *result.phaseMarginDeg, 1e-3);
    }

    void solvesExtremePointsOrRefusesThem() {
        const auto model = modelOf("wheel-basic");
        for (const OperatingPoint point :
             {OperatingPoint{1.0, 1e-6}, {1.0, 0.099}, {3000.0, 1e-8}, {1e6, 0.01}}) {
            QVERIFY(std::isfinite(model->solve(point).growthRate.value()));
            QCOMPARE_LT(model->nyquist(point).loci.at(0).size(), 10'000U);
        }
        for (const OperatingPoint point :
             {OperatingPoint{0.0, 0.01}, {3000.0, 0.1}, {3000.0, 0.0}, {3000.0, 1e-12}, {qQNaN(), 0.01}}) {
            QVERIFY_THROWS_EXCEPTION(UsageError, std::ignore = model->solve(point));
        }
    }

    void chartMarksImpossibleCellsAndStartsUnstable() {
        const Chart chart =
            solveChart(*modelOf("wheel-basic"), {{0.0, 3000.0, 2}, {0.0, 0.12, 3}}, Layer::Growth).value();
        QCOMPARE(chart.at(0, 1).stability, Stability::Undecided);
        QCOMPARE(chart.at(1, 0).stability, Stability::InfinitelyUnstable);
        QCOMPARE(chart.at(1, 2).stability, Stability::Undecided);
    }

    void refusesBadGrids() {
        const GridAxis good{1.0, 2.0, 5000};
        for (const GridAxis bad :
             {GridAxis{1.0, 2.0, 0}, {2.0, 1.0, 2}, {-1.0, 1.0, 2}, {1.0, qInf(), 2}, good}) {
            QVERIFY_THROWS_EXCEPTION(UsageError, checkGrid({good, bad}));
        }
        QVERIFY_THROWS_EXCEPTION(UsageError, checkGrid({{1.0, 2.0, maxGridSide + 1}, {}}));
    }

    void givesNothingOnceStoppedAndPassesErrorsOn() {
        const auto model = modelOf("wheel-basic");
        const std::stop_source source;
        source.request_stop();
        QVERIFY(!solveChart(*model, {{500.0, 600.0, 9}, {0.0, 0.01, 9}}, Layer::Class, source.get_token()));
        QVERIFY_THROWS_EXCEPTION(UsageError, solveBands(*model, {0.0, 600.0, 9}, 0.01));
    }

    void firstViewIsThePublishedChart() {
        const ModelTraits traits = modelOf("wheel-basic")->traits();
        QCOMPARE(traits.speedsRpm.low, 500.0);
        QCOMPARE(traits.speedsRpm.high, 5000.0);
        QCOMPARE(traits.depths.high, 30 * millimetre);
    }
};

CHATTER_TEST(WheelModelTest)
#include "wheel_model_test.moc"
