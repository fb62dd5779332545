#include "core/setup_file/setup_file.h"
#include "tests/support/dialogs.h"
#include "tests/support/engineer.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QJsonArray>
#include <QPushButton>
#include <QSettings>
#include <QTreeWidget>

#include <numbers>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::Engineer;

namespace {

QList<QStringList> rowsOf(const QTreeWidget& table) {
    QList<QStringList> rows(table.topLevelItemCount());
    for (int row = 0; row < rows.size(); ++row) {
        for (int column = 0; column < table.columnCount(); ++column) {
            rows[row] << table.topLevelItem(row)->text(column);
        }
    }
    return rows;
}

double stableShare(const Chart& chart) {
    return static_cast<double>(std::ranges::count(chart.cells, Stability::Stable, &Cell::stability)) /
           static_cast<double>(chart.cells.size());
}

} // namespace

class AnswerWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void stripTableAndCommandAgreeWhateverTheView() {
        const Engineer user({1366, 768}, "milling-1dof-slot");
        user.chart().setFixedSize(260, 200);
        user.type("Chosen speed", "9000");
        user.type("Chosen depth", "3");
        QVERIFY(user.settles());
        const QList<QStringList> rows = rowsOf(user.named<QTreeWidget>("Best cuts"));
        const QJsonArray listed = test::runCli({u"best"_s, u"milling-1dof-slot"_s, u"--json"_s})
                                      .jsonLines()
                                      .at(0)[u"cuts"]
                                      .toArray();
        QVERIFY(rows.size() > 2);
        QCOMPARE(listed.size(), rows.size());
        for (int row = 0; row < rows.size(); ++row) {
            QCOMPARE(rows[row][1].toDouble(), listed[row][u"rpm"].toDouble());
            QCOMPARE(rows[row][3].toDouble(), listed[row][u"depth_mm"].toDouble());
        }
        const QString said = user.strip().accessibleDescription();
        QVERIFY2(said.simplified().contains(
                     u"Best cut: %1 rpm, %2 mm/min, %3 mm deep"_s.arg(rows[0][1], rows[0][2], rows[0][3])),
                 qPrintable(said));

        user.type("Highest speed in view", "9500");
        user.type("Greatest depth in view", "0.5");
        QVERIFY(user.settles());
        QCOMPARE(user.chart().chart()->grid.speedsRpm.last, 9500.0);
        QCOMPARE(user.chart().chart()->grid.depths.last, 0.5e-3);
        QCOMPARE(rowsOf(user.named<QTreeWidget>("Best cuts")), rows);
        QCOMPARE(user.strip().accessibleDescription(), said);
    }

    void titaniumIsNotSentPastItsCuttingSpeed() {
        const Engineer user({1366, 768}, "milling-demo");
        user.chart().setFixedSize(260, 200);
        user.named<QComboBox>("Solver").setCurrentText(u"Zero order"_s);
        user.chooseMaterial(u"Titanium"_s);
        QVERIFY(user.settles());
        const QList<QStringList> rows = rowsOf(user.named<QTreeWidget>("Best cuts"));
        QVERIFY(!rows.isEmpty());
        for (const QStringList& row : rows) {
            QCOMPARE_LE(std::numbers::pi * 0.016 * row[1].toDouble(), 90.0);
        }
        QCOMPARE(user.chart().point()->speedRpm, rows[0][1].toDouble());
        QCOMPARE(user.strip().accessibleName(), u"STABLE");
    }

    void aClickedTestCutIsJudgedWithItsOwnValues() {
        Engineer user({1366, 768}, "wheel-makino-g7");
        user.chart().setFixedSize(260, 200);
        auto& table = user.named<QTreeWidget>("Test cuts");
        Engineer::reveal(table);
        QVERIFY(user.settles());
        const Setup before = user.window.document().setup();
        const QList<QStringList> rows = rowsOf(table);
        QCOMPARE(rows.size(), 30);
        QCOMPARE(rows[23][0], u"CFG-24");
        QCOMPARE(rows[23][4], u"chatter");
        const QRegularExpression noChange(uR"(from (\S+) to \1 )"_s);
        for (int row = 0; row < rows.size(); ++row) {
            table.scrollToItem(table.topLevelItem(row));
            QTest::mouseClick(table.viewport(), Qt::LeftButton, {},
                              {10, table.visualItemRect(table.topLevelItem(row)).center().y()});
            QTest::qWait(20);
            QVERIFY(QTest::qWaitFor(
                [&] {
                    return !user.jobs().busy(StabilityJobs::Task::Point) &&
                           !user.jobs().busy(StabilityJobs::Task::Advice);
                },
                60'000));
            QVERIFY2((user.strip().accessibleName() == u"STABLE") == (rows[row][4] == u"stable"),
                     qPrintable(rows[row][0]));
            QVERIFY2(!user.strip().accessibleDescription().simplified().contains(noChange),
                     qPrintable(user.strip().accessibleDescription()));
        }
        QVERIFY(user.settles());
        QCOMPARE(rowsOf(table), rows);
        user.window.document().history().setIndex(0);
        QVERIFY(user.window.document().setup() == before);
    }

    void testCutsAreSavedWithTheirSetupAndLeaveWithIt() {
        Engineer user({1366, 768}, "turning-two-modes");
        user.type("Chosen speed", "2000");
        user.type("Chosen depth", "9");
        user.named<QPushButton>("Add the chosen point as a cut that chattered").click();
        QVERIFY(user.settles());
        const auto& table = user.named<QTreeWidget>("Test cuts");
        const QList<QStringList> rows = rowsOf(table);
        QCOMPARE(rows.at(0).mid(1, 4), (QStringList{u"2000"_s, u"9"_s, u"chatter"_s, u"chatter"_s}));
        const QTemporaryDir folder;
        QVERIFY(user.window.isWindowModified());
        test::answerWith(folder.filePath(u"bar.toml"_s));
        user.trigger(u"Sa&ve setup"_s);

        user.window.document().openExample("turning-bar-30");
        QVERIFY(user.settles());
        QCOMPARE(table.topLevelItemCount(), 0);
        user.window.openFile(folder.filePath(u"bar.toml"_s));
        QVERIFY(user.settles());
        QCOMPARE(rowsOf(table), rows);
    }

    void theLobesFillTheFirstView_data() {
        QTest::addColumn<QString>("example");
        for (const char* name : {"milling-demo", "milling-4-flutes", "milling-1dof-slot", "milling-thin-wall",
                                 "turning-bar-30", "turning-two-modes"}) {
            QTest::newRow(name) << name;
        }
    }
    void theLobesFillTheFirstView() {
        QFETCH(const QString, example);
        const Engineer user({1366, 768}, example.toStdString());
        user.chart().setFixedSize(200, 160);
        QVERIFY(user.settles());
        const double share = stableShare(*user.chart().chart());
        QVERIFY2(share > 0.15 && share < 0.8, qPrintable(QString::number(share)));
    }

    void theViewFollowsATypedPointAndComesBackWithTheSetup() {
        Engineer user({1366, 768}, "turning-two-modes");
        QVERIFY(user.settles());
        const ChartGrid first = user.chart().gridInView();
        user.type("Chosen speed", "90000");
        user.type("Chosen depth", "80");
        QVERIFY(user.settles());
        QVERIFY(first.speedsRpm.last < 90000.0 && user.chart().chart()->grid.speedsRpm.last > 90000.0);
        QVERIFY(first.depths.last < 0.08 && user.chart().chart()->grid.depths.last > 0.08);

        user.type("Lowest speed in view", "500");
        user.type("Highest speed in view", "4000");
        user.type("Chosen speed", "3000");
        user.type("Chosen depth", "1");
        auto& layers = user.named<QComboBox>("Layer");
        layers.setCurrentIndex(layers.findData(static_cast<int>(Layer::Growth)));
        user.named<QComboBox>("Parameter to vary").setCurrentText(u"Mode 2, x: Natural frequency (Hz)"_s);
        user.type("Values to compare", "900; 1200");
        QVERIFY(!user.window.isWindowModified());
        user.window.document().openExample("turning-bar-30");
        QVERIFY(user.settles());
        QCOMPARE(user.chart().chart()->layer, Layer::Class);
        QVERIFY(user.chart().overlays().empty());
        user.window.document().openExample("turning-two-modes");
        QVERIFY(user.settles());
        QCOMPARE(user.chart().chart()->layer, Layer::Growth);
        QCOMPARE(user.chart().overlays().at(1).name, u"1200 Hz");
        QCOMPARE(user.chart().zoomed(Qt::Horizontal), (Interval{500.0, 4000.0}));
        QCOMPARE(user.chart().point(), (OperatingPoint{3000.0, 1e-3}));
    }

    void aRememberedViewOfFormat1IsUsed() {
        Engineer user({1366, 768}, "turning-bar-30");
        const QSettings fixture(QString::fromStdString(test::sourcePath("tests/fixtures/views-format-1.ini")),
                                QSettings::IniFormat);
        for (const QString& key : fixture.allKeys()) {
            QSettings().setValue(key, fixture.value(key));
        }
        user.window.document().openExample("turning-two-modes");
        const ChartView& view = user.window.document().view();
        QCOMPARE(view.speedsRpm, (Interval{500.0, 4000.0}));
        QCOMPARE(view.point, (OperatingPoint{3000.0, 1e-3}));
        QCOMPARE(view.layer, "growth");
    }
};

CHATTER_TEST(AnswerWindowTest)
#include "answer_window_test.moc"
