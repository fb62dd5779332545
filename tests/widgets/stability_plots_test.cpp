#include "tests/support/test_table.h"
#include "widgets/look/theme.h"
#include "widgets/plot/plot_picture.h"
#include "widgets/stability/boundary_frequency_plot.h"
#include "widgets/stability/chart_plot.h"
#include "widgets/stability/growth_plot.h"
#include "widgets/stability/nyquist_plot.h"
#include "widgets/stability/roots_plot.h"
#include "widgets/stability/wheel_plot.h"

#include <QSignalSpy>
#include <QTest>
#include <QWheelEvent>

#include "core/base/units.h"
#include "widgets/stability/layer_scale.h"

using namespace chatter;

namespace {

constexpr float infinity = std::numeric_limits<float>::infinity();

/// 1000 to 2000 rpm by 0 to 10 mm, stable in the slow and shallow corner. The value is the depth in mm,
/// less 5.
Chart cornerChart(Layer layer) {
    Chart chart{.grid = {{1000, 2000, 101}, {0, 10 * millimetre, 101}}, .layer = layer};
    for (int column = 0; column <= 100; ++column) {
        for (int row = 0; row <= 100; ++row) {
            chart.cells.push_back({column < 50 && row < 50 ? Stability::Stable : Stability::Unstable,
                                   static_cast<float>(row - 50) / 10});
        }
    }
    return chart;
}

void show(Plot& plot) {
    plot.resize(700, 400);
    plot.show();
    QVERIFY(QTest::qWaitForWindowExposed(&plot));
}

/// With room around the chart.
void showCorner(ChartPlot& plot, Layer layer = Layer::Class) {
    plot.setRange({1000, 3000}, {0, 20 * millimetre});
    plot.setChart(std::make_shared<const Chart>(cornerChart(layer)), {});
    show(plot);
}

QPoint pixelOf(const ChartPlot& plot, double speedRpm, double depthMm) {
    return plot.positionOf({speedRpm, depthMm * millimetre}).toPoint();
}

QColor colourAt(ChartPlot& plot, double speedRpm, double depthMm) {
    return plot.canvas()->grab().toImage().pixelColor(pixelOf(plot, speedRpm, depthMm));
}

void turnWheel(Plot& plot, QPointF position) {
    QWheelEvent wheel(position, position, {}, {0, 120}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(plot.canvas(), &wheel);
}

/// Half a circle of this gain, one Hz a degree.
NyquistPlot halfCircle(double gain) {
    NyquistPlot loop{.loci = {{}}};
    for (int hz = 0; hz <= 180; ++hz) {
        loop.loci[0].push_back({{0.0, twoPi * hz}, std::polar(gain, -hz * degree)});
    }
    return loop;
}

} // namespace

class StabilityPlotsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void cleanup() { applyTheme(ThemeKind::Dark); }

    void aChartIsDrawnWhereItsGridLiesInEitherTheme() {
        ChartPlot plot;
        showCorner(plot);
        for (const ThemeKind kind : {ThemeKind::Dark, ThemeKind::Light}) {
            applyTheme(kind);
            QCOMPARE(colourAt(plot, 1450, 4.5), theme().stableArea);
            QCOMPARE(colourAt(plot, 1550, 4.5), theme().unstableArea);
            QCOMPARE(colourAt(plot, 1450, 5.5), theme().unstableArea);
            QCOMPARE(colourAt(plot, 2100, 4.5), theme().grid);
            QCOMPARE(colourAt(plot, 1450, 11), theme().grid);
        }
    }

    void growthAndAMissingMarginAreBothRed() {
        for (const Layer layer : {Layer::Growth, Layer::GainMargin}) {
            ChartPlot plot;
            showCorner(plot, layer);
            const QColor bad = colourAt(plot, 1500, layer == Layer::Growth ? 9 : 1);
            const QColor good = colourAt(plot, 1500, layer == Layer::Growth ? 1 : 9);
            QVERIFY(bad.red() > 2 * bad.blue());
            QVERIFY(good.blue() > 2 * good.red());
        }
    }

    void extremeValuesDoNotTakeTheColours() {
        Chart chart = cornerChart(Layer::GainMargin);
        chart.cells[3].value = 1e9F;
        std::fill_n(chart.cells.begin() + 101, 3030, Cell{Stability::InfinitelyUnstable, -infinity});
        const LayerScale scale(chart);
        QCOMPARE(scale.labels().join(u' '), u"-6 -1.5 0 1.5 6");
        QCOMPARE(scale.level(-1.5), 0.25);
        QCOMPARE(scale.level(0.0), 0.5);
        QCOMPARE(scale.level(-infinity), 0.0);
        QCOMPARE(scale.level(1e9), 1.0);
    }

    void aDragMovesThePointAndNotTheView() {
        ChartPlot plot;
        showCorner(plot);
        const QSignalSpy moved(&plot, &ChartPlot::pointMoved);
        const QSignalSpy viewed(&plot, &Plot::viewChanged);
        QTest::mousePress(plot.canvas(), Qt::LeftButton, {}, pixelOf(plot, 1200, 2));
        QTest::mouseMove(plot.canvas(), pixelOf(plot, 2500, 15));
        QCOMPARE(moved.size(), 2);
        QVERIFY(std::abs(plot.point().value().speedRpm - 2500) < 4);
        QVERIFY(std::abs(plot.point().value().depth / millimetre - 15) < 0.1);
        QTest::mouseMove(plot.canvas(), pixelOf(plot, 2500, -3));
        QTest::mouseRelease(plot.canvas(), Qt::LeftButton);
        QVERIFY(plot.point().value().depth > 0.0);
        QCOMPARE(viewed.size(), 0);
    }

    void arrowKeysMoveThePointAndWithShiftTheView() {
        ChartPlot plot;
        showCorner(plot);
        plot.setPoint(OperatingPoint{2000, 10 * millimetre});
        QTest::keyClick(&plot, Qt::Key_Right);
        QTest::keyClick(&plot, Qt::Key_Up);
        QCOMPARE(plot.point().value().speedRpm, 2020);
        QCOMPARE(plot.point().value().depth, 10.2 * millimetre);
        QTest::keyClick(&plot, Qt::Key_Right, Qt::ShiftModifier);
        QCOMPARE(plot.gridInView().speedsRpm.first, 1200);
        QCOMPARE(plot.point().value().speedRpm, 2020);
    }

    void zoomingAndResizingAskForACellAPixel() {
        ChartPlot plot;
        showCorner(plot);
        QSignalSpy viewed(&plot, &Plot::viewChanged);
        turnWheel(plot, plot.positionOf({2000, 10 * millimetre}));
        QVERIFY(!viewed.isEmpty());
        QCOMPARE(plot.gridInView().speedsRpm.first, 1200);
        QCOMPARE(plot.gridInView().depths.last, 18 * millimetre);
        viewed.clear();
        plot.resize(900, 500);
        QTRY_VERIFY(!viewed.isEmpty());
        QCOMPARE(plot.gridInView().speedsRpm.count, plot.canvas()->width());
        QCOMPARE(plot.gridInView(4).depths.count, plot.canvas()->height() / 4);
    }

    void inchesChangeTheAxisButNotTheGrid() {
        ChartPlot plot;
        showCorner(plot, Layer::Growth);
        plot.setDepthUnit(DepthUnit::Inch);
        QCOMPARE(plot.view(Qt::Vertical).maxValue(), 20 / 25.4);
        QCOMPARE(plot.gridInView().depths.last, 20 * millimetre);
        QCOMPARE(plot.readOut({1200, 0.315}), u"1200 rpm   0.315 in   chatter\nGrowth rate 3 1/s");
    }

    void theCursorNamesATestCutAndItsPrediction() {
        ChartPlot plot;
        showCorner(plot);
        plot.setTraits({.banded = true});
        plot.setMeasuredCuts(
            {{.cut = {.name = "<b>7", .outcome = Outcome::Stable, .speedRpm = 1800, .depth = 8 * millimetre},
              .predicted = {Stability::Unstable},
              .right = false}});
        QVERIFY(plot.readOut({1802, 8}).endsWith(u"<b>7 measured stable; predicted finitely unstable"));
        QVERIFY(!plot.readOut({1900, 8}).contains(u"measured"));
        const QByteArray picture = plotPicture(plot, PictureFormat::Svg);
        QVERIFY(picture.contains("model disagrees") && picture.contains("finitely unstable"));
        QVERIFY(!picture.contains("infinitely unstable")); // no cell is
    }

    void theNyquistPlotIsRoundAndTellsTheFrequency() {
        NyquistView plot;
        plot.setLoop(halfCircle(1e6), {});
        plot.setBrush(Interval{0.0, 180.0});
        show(plot);
        const auto pixelsAUnit = [&](int axis) {
            return std::abs(plot.transform(axis, 1) - plot.transform(axis, 0));
        };
        QCOMPARE(pixelsAUnit(QwtAxis::XBottom), pixelsAUnit(QwtAxis::YLeft));
        QCOMPARE(plot.readOut({1, -1}), u"45.00 Hz   gain 1e+06   -45°");

        const auto drawsLocus = [&] {
            const QImage image = plot.canvas()->grab().toImage();
            for (int y = 0; y < image.height(); ++y) {
                if (qBlue(image.pixel(image.width() / 2 + 5, y)) -
                        qRed(image.pixel(image.width() / 2 + 5, y)) >
                    80) {
                    return true;
                }
            }
            return false;
        };
        QVERIFY(drawsLocus());
        plot.setRadius(NyquistView::Radius::Linear);
        QVERIFY(!drawsLocus());
    }

    void anInfiniteMarginIsWrittenAsSuch() {
        NyquistView plot;
        plot.setLoop(halfCircle(2), {.stability = Stability::InfinitelyUnstable, .gainMarginDb = -infinity});
        QVERIFY(plotPicture(plot, PictureFormat::Svg).contains("−∞ dB"));
    }

    void theRightmostRootStartsInView() {
        NyquistPlot loop = halfCircle(1);
        for (int hz = 0; hz <= 180; ++hz) {
            loop.poles.emplace_back(0.0, twoPi * hz);
        }
        loop.roots = {{3.0, twoPi * 150.2}, {-0.01, twoPi * 20}, {-0.02, twoPi * 30}, {-80.0, twoPi * 100}};
        RootsPlot plot;
        plot.setLoop(loop);
        QVERIFY(plot.view(Qt::Horizontal).contains(150.2) && plot.view(Qt::Horizontal).width() < 40);
        QVERIFY(plot.view(Qt::Vertical).contains(3.0) && plot.view(Qt::Vertical).width() < 20);
        QCOMPARE(plot.readOut({140, 0}), u"root at 150.20 Hz   3 /s");
    }

    void growthIsShownInDecibelsOfTheFirstAmplitude() {
        GrowthPlot plot;
        plot.setCurve({.times = {0, 1, 2, 3}, .amplitudes = {0, 2e-6, 2e-5, 2e-4}});
        QCOMPARE(plot.readOut({2.9, 0}), u"3 s   40.0 dB");
    }

    void aRateIsCalledAFitOnlyIfTheCurveFollowsIt() {
        GrowthCurve saturating;
        for (int step = 0; step < 100; ++step) {
            saturating.times.push_back(step);
            saturating.amplitudes.push_back(std::exp(0.2 * std::min(step, 40)));
        }
        for (const double rate : {0.2, -0.5}) {
            GrowthPlot plot;
            saturating.growthRate = rate;
            plot.setCurve(saturating);
            QCOMPARE(plotPicture(plot, PictureFormat::Svg).contains(">fit "), rate == 0.2);
        }
    }

    void bothRevolutionsShareOneScale() {
        WheelPlot plot;
        plot.setRevolutions({0, 2, 0, -2}, {4, 1, -4, -1}, 1);
        QCOMPARE(plot.table().rows.at(1), (std::vector{90.0, 0.5, 0.25}));
        QCOMPARE(plot.readOut({0, -1}), u"270°   -25 % of the peak");
    }

    void boundaryFrequenciesScaleByTheModeOrTheSpindle() {
        BoundaryFrequencyPlot plot;
        const StableBand band{.lowerHz = 330, .upperHz = 270};
        plot.setBands({1800, 3600, 2}, {{band}, {band}}, 300);
        using enum BoundaryFrequencyPlot::Scale;
        for (const auto& [scale, highest] :
             {std::pair{Hertz, 330.0}, {OverNatural, 1.1}, {OverSpindle, 11.0}}) {
            plot.setScale(scale);
            const double top = plot.view(Qt::Vertical).maxValue();
            QVERIFY(top > highest && top < 1.1 * highest);
        }
    }
};

CHATTER_TEST(StabilityPlotsTest)
#include "stability_plots_test.moc"
