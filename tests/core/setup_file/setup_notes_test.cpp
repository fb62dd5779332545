#include "core/setup_file/setup_file.h"
#include "core/setup_file/setup_notes.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"

#include <QTest>

using namespace chatter;

class SetupNotesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aToolInFormat1OpensWholeAndIsSavedWhole() {
        const auto [setup, notes] = loadNotedSetup(test::sourcePath("tests/fixtures/tool-format-1.toml"));
        QVERIFY(setup.tool.holder == ToolHolder::Collet && setup.tool.spindle == SpindleKind::Taper40);
        QCOMPARE(setup.tool.ring.frequenciesX, (std::vector{871.088, 2380.64}));
        QCOMPARE(setup.tool.fit.shaftDiameter.at(1), 0.072);
        QCOMPARE(setup.tool.fit.gripLoss, std::vector{0.09});
        QCOMPARE(std::ranges::count(setup.modes, 2380.64, &Mode::frequencyHz), 2);
        QVERIFY(notes.cuts.at(0).settings.at(0) == std::pair(std::string("stickout_mm"), 45.0));
        const std::string saved = setupText(setup) + notesText(notes);
        QVERIFY(parseSetup(saved, {}) == setup && parseNotes(saved, {}) == notes);
    }

    void format1OpensWholeAndIsSavedWhole() {
        const auto [setup, notes] = loadNotedSetup(test::sourcePath("tests/fixtures/notes-format-1.toml"));
        QVERIFY(setup.modes.at(0).basis == Basis::Measured && setup.modes.at(1).basis == Basis::Copied);
        QCOMPARE(setup.tool.stickOut.value(), 0.04);
        QCOMPARE(setup.tool.fluteLength.value(), 0.0008);
        QCOMPARE(setup.material.topSpeed.value(), 1.25);
        const ChartView view{Interval{500.0, 4000.0},
                             Interval{0.0, 0.008},
                             OperatingPoint{2000.0, 0.004},
                             "growth",
                             "multi-frequency",
                             3,
                             0.25,
                             "milling.radial_depth_mm",
                             {3.0, 12.0}};
        QVERIFY(notes.view == view);
        QCOMPARE(notes.cuts.size(), 2U);
        const Observation& cut = notes.cuts.front();
        QVERIFY(cut.name == "A \"1\"" && cut.outcome == Outcome::Chatter && cut.speedRpm == 1900.0 &&
                cut.chatterHz == 1120.5);
        QCOMPARE(cut.depth.value(), 0.009);
        QVERIFY(cut.settings.size() == 1 && cut.settings.begin()->first == "radial_depth_mm" &&
                cut.settings.begin()->second == 12.0);
        QCOMPARE(notes.cuts.back().outcome, Outcome::Stable);

        const std::string saved = setupText(setup) + notesText(notes);
        QVERIFY(parseSetup(saved, "") == setup && parseNotes(saved, "") == notes);
    }

    void aMistakeIsRefusedWithItsLine_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("cause");
        QTest::newRow("outcome") << "[[test_cut]]\nrpm = 1\ndepth_mm = 1\nobserved = \"loud\"" << "line 4";
        QTest::newRow("depth") << "[[test_cut]]\nrpm = 1\nobserved = \"stable\"" << "depth_mm";
        QTest::newRow("range") << "[view]\nrpm = [4000, 500]" << "line 2";
    }
    void aMistakeIsRefusedWithItsLine() {
        QFETCH(const QString, text);
        QFETCH(const QString, cause);
        const QString refusal = test::refusalOf([&] { parseNotes(text.toStdString(), "mill.toml"); });
        QVERIFY2(refusal.contains(u"mill.toml") && refusal.contains(cause), qPrintable(refusal));
    }
};

CHATTER_TEST(SetupNotesTest)
#include "setup_notes_test.moc"
