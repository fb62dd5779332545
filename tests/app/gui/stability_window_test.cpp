#include "core/process/materials.h"
#include "core/process/milling/milling.h"
#include "core/process/parameters.h"
#include "core/process/wheel/wheel.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/dialogs.h"
#include "tests/support/engineer.h"
#include "tests/support/test_table.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/stability/growth_plot.h"

#include <QComboBox>
#include <QLabel>
#include <QMessageBox>
#include <QPushButton>
#include <QToolButton>
#include <QTreeWidget>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::Engineer;

namespace {

/// The example, changed without the window's help.
Setup basicWith(const char* key, double value) {
    Setup setup = loadSetup("wheel-basic");
    return setParameter(setup, *findParameter(setup, key), value) ? Setup() : setup;
}

/// Whether the chart on show covers the view at full resolution, and is that of this setup.
bool shows(const Engineer& user, const Setup& setup, const SolverChoice& choice = {}) {
    const Chart& shown = *user.chart().chart();
    const ChartGrid view = user.chart().gridInView();
    const auto covers = [](const GridAxis& solved, const GridAxis& seen) {
        return solved.first == seen.first && solved.last == seen.last && solved.count >= seen.count;
    };
    return covers(shown.grid.speedsRpm, view.speedsRpm) && covers(shown.grid.depths, view.depths) &&
           std::ranges::equal(shown.cells,
                              solveChart(*makeModel(setup, choice), shown.grid, Layer::Class)->cells, {},
                              &Cell::stability, &Cell::stability);
}

/// The plots beside the chart that their tab would show. Those of the width and the boundary are solved only
/// on show.
std::vector<const Plot*> panes(const Engineer& user) {
    const auto* tabs = user.window.findChild<QTabWidget*>(u"stabilityDetails"_s);
    const auto* others = user.window.findChild<QTabWidget*>(u"nyquistOthers"_s);
    const auto leftOut = [&](const Plot* plot) {
        // The tab Width has a page for the model and one for a belief.
        const QWidget* page = plot->parentWidget();
        const int tab = std::max(tabs->indexOf(page), tabs->indexOf(page->parentWidget()));
        const int inner = others->indexOf(plot);
        return inner >= 0 ? !others->isTabVisible(inner)
                          : !plot->isVisibleTo(plot->parentWidget()) ||
                                (tab >= 0 && (!tabs->isTabVisible(tab) || tabs->tabText(tab) == u"Width" ||
                                              tabs->tabText(tab) == u"Boundary"));
    };
    std::vector<const Plot*> plots{&user.chart()};
    for (const Plot* plot : tabs->findChildren<Plot*>()) {
        if (!leftOut(plot)) {
            plots.push_back(plot);
        }
    }
    return plots;
}

bool hasKey(const Engineer& user, const QString& text) {
    return std::ranges::count(user.chart().legendEntries(), text, &LegendEntry::text) > 0;
}

/// Small, so that slow solvers are soon done.
void shrinkChart(const Engineer& user) {
    user.chart().setFixedSize(260, 200);
}

} // namespace

class StabilityWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void opensOnAnExampleAndFitsASmallScreen() {
        const Engineer user;
        QVERIFY(user.settles());
        QVERIFY(shows(user, loadSetup("wheel-basic")));
        QCOMPARE(user.window.size(), QSize(1280, 720));
        QCOMPARE_GT(user.chart().height(), 450);
        QCOMPARE_GT(user.chart().width(), 500);
    }

    void aSliderDragIsPreviewedEndsOnItsSetupAndIsOneUndoStep() {
        Engineer user;
        QVERIFY(user.settles());
        auto& slider = user.named<QSlider>("Natural frequency");
        QPointF place = Engineer::handleOf(slider);
        Engineer::mouse(slider, QEvent::MouseButtonPress, place);
        for (int move = 0; move < 6; ++move) {
            const auto before = user.chart().chart();
            Engineer::mouse(slider, QEvent::MouseMove, place += QPointF(6, 0));
            QVERIFY(user.named<GrowthPlot>("Simulated growth").isEmpty());
            QVERIFY(QTest::qWaitFor([&] { return user.chart().chart() != before; }, 60'000));
        }
        Engineer::mouse(slider, QEvent::MouseMove, place += QPointF(6, 0));
        Engineer::mouse(slider, QEvent::MouseButtonRelease, place);
        QVERIFY(user.settles());
        const double typedHz = user.named<ValueField>("Natural frequency").text().toDouble();
        QVERIFY(typedHz > 400.0);
        QVERIFY(shows(user, basicWith("frequency_hz", typedHz)));
        QVERIFY(!shows(user, loadSetup("wheel-basic")));
        QVERIFY(user.window.isWindowModified());

        user.trigger(u"&Undo"_s);
        QVERIFY(user.settles());
        QVERIFY(shows(user, loadSetup("wheel-basic")));
        QCOMPARE(user.named<ValueField>("Natural frequency").text(), u"300");
        QVERIFY(!user.window.isWindowModified());
    }

    // Published: at 3100 rpm 19 mm is stable, 20 mm finitely and 21 mm infinitely unstable, with 5 waves.
    void everythingFollowsThePoint() {
        const Engineer user;
        QVERIFY(user.settles());
        QWidget& canvas = *user.chart().canvas();
        Engineer::mouse(canvas, QEvent::MouseButtonPress, user.chart().positionOf({1000, 0.005}));
        for (const double speedRpm : {1500.0, 2500.0, 3100.0}) {
            Engineer::mouse(canvas, QEvent::MouseMove, user.chart().positionOf({speedRpm, 0.021}));
        }
        Engineer::mouse(canvas, QEvent::MouseButtonRelease, user.chart().positionOf({3100, 0.021}));
        QVERIFY(user.settles());
        QCOMPARE(user.strip().accessibleName(), u"UNSTABLE infinitely");
        QVERIFY(user.strip().accessibleDescription().contains(u"Waves 5\n"));
        QVERIFY(!user.strip().accessibleDescription().endsWith(u'\n'));
        for (const Plot* plot : panes(user)) {
            QVERIFY2(!plot->isEmpty(), qPrintable(plot->name()));
        }

        user.type("Chosen speed", "3100");
        user.type("Chosen depth", "20");
        QVERIFY(user.strip().accessibleDescription().endsWith(u'\n'));
        QVERIFY(user.settles());
        QCOMPARE(user.strip().accessibleName(), u"UNSTABLE finitely");
        user.type("Chosen depth", "19");
        QVERIFY(user.settles());
        QCOMPARE(user.strip().accessibleName(), u"STABLE");

        user.type("Chosen depth", "250");
        QVERIFY(user.window.findChild<NoticeBar*>()->text().contains(u"below"));
        QCOMPARE(user.chart().point()->depth, 0.019);
    }

    void zoomingAndLayersRecompute() {
        const Engineer user;
        QVERIFY(user.settles());
        const double step = user.chart().chart()->grid.speedsRpm.step();
        for (int notch = 0; notch < 5; ++notch) {
            QTest::keyClick(&user.chart(), Qt::Key_Plus);
        }
        auto& layers = user.named<QComboBox>("Layer");
        layers.setCurrentIndex(layers.findData(static_cast<int>(Layer::Growth)));
        QVERIFY(user.settles());
        QVERIFY(user.chart().chart()->grid.speedsRpm.step() < step / 2);
        QCOMPARE(user.chart().chart()->layer, Layer::Growth);
        QVERIFY(shows(user, loadSetup("wheel-basic")));
    }

    void aBadValueIsMarkedAndTheChartStays() {
        const Engineer user;
        user.type("Damping", "3,0");
        QVERIFY(user.settles());
        for (const char* bad : {"0", "-1", "high", "1 2", "10,000"}) {
            user.type("Damping", bad);
            QVERIFY2(!user.named<ValueField>("Damping").problem().isEmpty(), bad);
        }
        QVERIFY(user.settles());
        QVERIFY(shows(user, basicWith("damping_ratio", 0.03)));
        QTest::keyClick(&user.named<ValueField>("Damping"), Qt::Key_Escape);
        QCOMPARE(user.named<ValueField>("Damping").text(), u"3");
        QVERIFY(user.named<ValueField>("Damping").problem().isEmpty());
    }

    void inchesAreConvertedAndModesAdded() {
        Engineer user;
        user.trigger(u"I&nches"_s);
        user.type("Wheel radius", "5");
        QCOMPARE(user.window.document().setup().process.as<WheelRegeneration>().radius, 0.127);
        user.named<QToolButton>("Add a mode").click();
        QCOMPARE(user.window.document().setup().modes.size(), 2U);
        user.named<QToolButton>("Remove mode 2").click();
        QVERIFY(user.settles());
        QVERIFY(shows(user, basicWith("wheel_radius_mm", 127)));
    }

    void sensitivityGivesABoundaryForEachValue() {
        const Engineer user;
        std::vector<Boundary> boundaries;
        connect(&user.jobs(), &StabilityJobs::variantsSolved,
                [&](const auto& solved) { boundaries = solved; });
        user.named<QComboBox>("Parameter to vary").setCurrentText(u"Natural frequency (Hz)"_s);
        user.type("Values to compare", "250; 400");
        QVERIFY(user.settles());
        QCOMPARE(boundaries.size(), 2U);
        const auto model = makeModel(basicWith("frequency_hz", 400));
        QVERIFY(boundaries[1] == boundaryOf(*solveChart(*model, user.chart().chart()->grid, Layer::Class)));
    }

    void thePublishedTestCutsAreCounted() {
        const Engineer user;
        user.named<QPushButton>("Open published test cuts with their setup").click();
        QTRY_VERIFY_WITH_TIMEOUT(
            user.window.findChild<QLabel*>(u"measuredTally"_s)->text().contains(u"22 of 30"), 60'000);
    }

    void changesAreNotLostUnasked() {
        Engineer user;
        const QTemporaryDir folder;
        const QString file = folder.filePath(u"wheel.toml"_s);
        saveSetup(basicWith("width_mm", 7), file.toStdString());
        user.window.openFile(file);
        user.type("Damping", "4");
        test::answerWith(QMessageBox::Cancel);
        QVERIFY(!user.window.close());
        test::answerWith(QMessageBox::Save);
        user.window.openFile(folder.filePath(u"missing.toml"_s));
        QVERIFY(user.window.findChild<NoticeBar*>()->text().contains(u"missing.toml"));
        QCOMPARE(loadSetup(file.toStdString()).modes.front().dampingRatio, 0.04);
        QVERIFY(user.window.close());
    }

    void anotherSetupLeavesNothingOfTheOneBefore() {
        Engineer user;
        QVERIFY(user.settles());
        user.window.document().openExample("turning-bar-30");
        QVERIFY(user.chart().isEmpty());
        QCOMPARE(user.strip().accessibleName(), u"NO RESULT");
        for (const Plot* plot :
             user.window.findChild<QTabWidget*>(u"stabilityDetails"_s)->findChildren<Plot*>()) {
            // The response is the new setup's at once.
            QVERIFY2(plot->isEmpty() != (plot->name() == u"Response"), qPrintable(plot->name()));
        }
        QVERIFY(user.settles());
        QVERIFY(shows(user, loadSetup("turning-bar-30")));
        QVERIFY(!user.strip().accessibleDescription().contains(u"Waves"));
        for (const Plot* plot : panes(user)) {
            QVERIFY2(!plot->isEmpty(), qPrintable(plot->name()));
        }
    }

    void zeroOrderLobesFollowADragAndTheExactOnesReplaceThem() {
        Engineer user({1280, 720}, "milling-1dof-light");
        shrinkChart(user);
        QVERIFY(user.settles());
        QCOMPARE(user.chart().note(), u"Exact");
        auto& slider = user.named<QSlider>("Natural frequency");
        QPointF place = Engineer::handleOf(slider);
        std::vector<std::pair<Solver, QString>> charts;
        connect(&user.jobs(), &StabilityJobs::chartSolved,
                [&](const SolvedChart& solved) { charts.emplace_back(solved.solver, user.chart().note()); });
        Engineer::mouse(slider, QEvent::MouseButtonPress, place);
        Engineer::mouse(slider, QEvent::MouseMove, place += QPointF(6, 0));
        QVERIFY(user.chart().note() != u"Exact");
        Engineer::mouse(slider, QEvent::MouseButtonRelease, place);
        QVERIFY(user.settles());
        QCOMPARE(charts.front().first, Solver::ZeroOrder);
        QVERIFY(charts.front().second.startsWith(u"Zero-order preview"));
        QCOMPARE(charts.back().second, u"Exact");
        const Setup& setup = user.window.document().setup();
        QVERIFY(shows(user, setup));
        QVERIFY(!shows(user, setup, {Solver::ZeroOrder}));

        auto& layers = user.named<QComboBox>("Layer");
        layers.setCurrentIndex(layers.findData(static_cast<int>(Layer::Multiplier)));
        user.named<QComboBox>("Solver").setCurrentText(u"Zero order"_s);
        QVERIFY(user.settles());
        QCOMPARE(user.chart().note(), u"Zero order");
        QCOMPARE(layers.findData(static_cast<int>(Layer::Multiplier)), -1);
        QVERIFY(shows(user, setup, {Solver::ZeroOrder}));
        QVERIFY(!user.strip().accessibleDescription().contains(u"Multiplier"));
    }

    void aMillingPointHasItsMultiplierAndKind() {
        const Engineer user({1280, 720}, "milling-1dof-light");
        shrinkChart(user);
        user.type("Chosen speed", "18000");
        user.type("Chosen depth", "3");
        QVERIFY(user.settles());
        // From tests/reference/multipliers.csv.
        QCOMPARE(user.strip().accessibleName(), u"UNSTABLE");
        QVERIFY(user.strip().accessibleDescription().contains(u"Multiplier 1.172"));
        QVERIFY(user.strip().accessibleDescription().contains(u"period doubling"));
        QVERIFY(user.named<Plot>("Multipliers").table().rows.front().front() < -1.0);
        for (const Plot* plot : panes(user)) {
            QVERIFY2(!plot->isEmpty(), qPrintable(plot->name()));
        }
    }

    void aBestCutIsStableWithinTheMachineAndChosenByAClick() {
        const Engineer user({1280, 720}, "milling-demo");
        shrinkChart(user);
        user.named<QComboBox>("Solver").setCurrentText(u"Zero order"_s);
        user.type("Spindle power", "1");
        user.type("Damping ±", "20");
        QVERIFY(user.settles());
        QVERIFY(hasKey(user, u"power limit"_s) && hasKey(user, u"uncertain"_s));
        QVERIFY(!hasKey(user, u"torque limit"_s));
        auto& table = user.named<QTreeWidget>("Best cuts");
        QVERIFY(table.topLevelItemCount() > 1);
        const QTreeWidgetItem& best = *table.topLevelItem(0);
        // 1 kW at 800 N/mm² removes 75 cm³/min, and the depth is rounded down by up to 5 %.
        QCOMPARE(best.text(6), u"power");
        QVERIFY(best.text(5).toDouble() <= 75.0 && best.text(5).toDouble() >= 0.95 * 75.0);
        QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualItemRect(&best).center());
        QVERIFY(user.settles());
        QCOMPARE(qRound(user.chart().point()->speedRpm), best.text(1).toInt());
        QCOMPARE(user.strip().accessibleName(), u"STABLE");
        const QLabel& excess = *user.window.findChild<QLabel*>(u"excess"_s);
        QVERIFY(excess.text().isEmpty());
        user.type("Chosen depth", "20");
        QVERIFY(user.settles());
        QVERIFY(excess.text().contains(u"power"));

        const auto shallowest = [&] {
            return table.topLevelItem(table.topLevelItemCount() - 1)->text(3).toDouble();
        };
        const double before = shallowest();
        user.named<QSlider>("Safety margin").setValue(60);
        QVERIFY(user.settles());
        const double millimetres = shallowest();
        QVERIFY(millimetres < 0.7 * before);
        user.trigger(u"I&nches"_s);
        QVERIFY(user.settles());
        // Each is rounded down in its own unit.
        QVERIFY(std::abs(shallowest() * 25.4 / millimetres - 1.0) < 0.05);
        QVERIFY(user.strip().accessibleDescription().contains(QRegularExpression(u"\\d in\\b"_s)));
        QVERIFY(!user.strip().accessibleDescription().contains(u" mm"));
    }

    void aTypicalMaterialIsNamedUntilEditedAndCanBeUndone() {
        Engineer user({1280, 720}, "milling-demo");
        const Setup before = user.window.document().setup();
        auto& materials = user.named<QComboBox>("Typical material");
        Q_EMIT materials.activated(materials.count() - 1);
        QCOMPARE(user.window.document().setup().process.as<Milling>().kt, typicalMaterials().back().kt);
        QVERIFY(materials.currentText().startsWith(u"Typical"));
        user.type("Radial force Kn", "123");
        QCOMPARE(materials.currentIndex(), -1);
        user.trigger(u"&Undo"_s);
        user.trigger(u"&Undo"_s);
        QVERIFY(user.window.document().setup() == before);

        user.type("Pitch angles", "80; 100; 80; 100");
        QCOMPARE(user.window.document().setup().process.as<Milling>().pitches.size(), 4U);
    }

    void gritsAreComparedAcrossRandomWheels() {
        Engineer user({1280, 720}, "grit-20-listed");
        shrinkChart(user);
        std::vector<Boundary> boundaries;
        connect(&user.jobs(), &StabilityJobs::variantsSolved,
                [&](const auto& solved) { boundaries = solved; });
        user.type("Random wheel's seed", "1234567");
        user.named<QPushButton>("Next random wheel").click();
        QCOMPARE(user.named<ValueField>("Random wheel's seed").text(), u"1234568");
        QVERIFY(user.named<ValueField>("Pitch angles").text().isEmpty());
        user.named<QComboBox>("Parameter to vary").setCurrentText(u"Random wheels, by seed"_s);
        QVERIFY(user.settles());
        QCOMPARE(boundaries.size(), 4U);
        QVERIFY(!boundaries[0].empty() && boundaries[0] != boundaries[1]);
    }

    void theOtherSolversAreLaidOverTheChart() {
        const Engineer user({1280, 720}, "milling-1dof-slot");
        shrinkChart(user);
        user.named<QComboBox>("Solver").setCurrentText(u"Multi-frequency"_s);
        user.named<QComboBox>("Harmonics").setCurrentText(u"± 1"_s);
        user.named<QComboBox>("Parameter to vary").setCurrentText(u"The other solvers"_s);
        QVERIFY(user.settles());
        QVERIFY(shows(user, loadSetup("milling-1dof-slot"), {Solver::MultiFrequency, 1}));
        QVERIFY(hasKey(user, u"Zero order"_s) && hasKey(user, u"Exact"_s));
        QVERIFY(!hasKey(user, u"Multi-frequency"_s));
    }

    void thePointRunsInLiveWithTheSetupAsEdited() {
        Engineer user;
        Setup renamed = user.window.document().setup();
        renamed.name = "Not saved anywhere";
        user.window.document().edit(renamed, {});
        user.type("Chosen speed", "3100");
        QVERIFY(user.settles());
        std::string title;
        std::optional<double> speedRpm;
        const Engine* engine = &user.window.liveRun().engine();
        const QObject listener;
        connect(engine, &Engine::opened, &listener,
                [&](const OpenedSource& source) { title = source.info.title; });
        connect(engine, &Engine::frameReady, &listener,
                [&](const auto& frame) { speedRpm = frame->conditions.speedRpm; });
        user.window.findChild<QPushButton*>(u"runInLive"_s)->click();
        QTRY_VERIFY_WITH_TIMEOUT(speedRpm == 3100.0, 60'000);
        QCOMPARE(title, renamed.name);
        QVERIFY(!user.chart().isVisible());
    }
};

CHATTER_TEST(StabilityWindowTest)
#include "stability_window_test.moc"
