// Saying what a table's columns are, and having that remembered.
#include "app/gui/shared/devices/import_dialog.h"
#include "app/gui/shared/state/column_memory.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "core/base/units.h"
#include "tests/support/operator.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QLabel>
#include <QTableWidget>

#include <random>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::named;
using test::patience;

namespace {

/// Two teeth at 6000 rpm and, from 1.5 s on, at 7200 rpm, with whole milliseconds that state no unit.
QString writeLog(const QTemporaryDir& folder, const QString& name) {
    QFile file(folder.filePath(name));
    file.open(QIODevice::WriteOnly);
    file.write("clock,<b>a0,tach\n");
    std::mt19937 random(1);
    std::normal_distribution noise(0.0, 0.05);
    double angle = 0.0;
    for (int row = 0; row < 12'000; ++row) {
        const double speedRpm = row < 6000 ? 6000.0 : 7200.0;
        angle += twoPi * speedRpm / 60.0 / 4000.0;
        const double value =
            0.2 * std::sin(angle) + std::sin(2 * angle) + 0.5 * std::sin(4 * angle) + noise(random);
        file.write(u"%1,%2,%3\n"_s.arg(1000 + row / 4).arg(value).arg(speedRpm).toLatin1());
    }
    return file.fileName();
}

ImportDialog* askedDialog(const NoticeBar& notices) {
    auto* offer = notices.findChild<QPushButton*>(u"offer"_s);
    if (!QTest::qWaitFor([&] { return offer->isVisible(); }, patience)) {
        return nullptr;
    }
    offer->click();
    auto* dialog = notices.window()->findChild<ImportDialog*>();
    return QTest::qWaitFor([&] { return dialog->findChild<QTableWidget*>()->rowCount() > 0; }, patience)
               ? dialog
               : nullptr;
}

void describe(ImportDialog& dialog) {
    named<QComboBox>(dialog, u"Use of clock"_s)->setCurrentText(u"Time"_s);
    named<QComboBox>(dialog, u"Unit of clock"_s)->setCurrentText(u"ms"_s);
    named<QComboBox>(dialog, u"Use of tach"_s)->setCurrentText(u"Spindle speed"_s);
    dialog.accept();
}

} // namespace

class ImportWindowTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private Q_SLOTS:
    void whatIsSaidOnceHoldsForFilesOfTheSameHeading() {
        test::Operator user;
        user.drop(writeLog(folder_, u"first.csv"_s));
        QVERIFY(user.sees(u"NO RATE"_s));
        ImportDialog* dialog = askedDialog(user.notices());
        QVERIFY(dialog);
        named<QComboBox>(*dialog, u"Use of tach"_s)->setCurrentText(u"Time"_s);
        QVERIFY(
            dialog->findChild<QLabel*>(u"importHint"_s)->text().contains(u"only one column can be the time"));
        dialog->accept();
        QVERIFY(dialog->isVisible());
        describe(*dialog);
        QVERIFY(user.seesTheEnd());
        QVERIFY(user.banner().tag.endsWith(u"3.0 s"));

        user.window.showWorkspace(u"Review"_s);
        user.drop(writeLog(folder_, u"second.csv"_s));
        ReviewJobs& jobs = user.window.findChild<ReviewWorkspace*>()->jobs();
        QVERIFY(QTest::qWaitFor([&] { return jobs.reviewed().session != nullptr; }, patience));
        QCOMPARE(jobs.reviewed().session->header().stream.rateHz, 4000.0);
        QCOMPARE(jobs.reviewed().session->header().stream.channels.size(), 1U);
        const std::vector<SettingsChange>& settings = jobs.facts().settings;
        QCOMPARE(settings.size(), 2U);
        QCOMPARE(settings[0].settings.conditions.speedRpm, 6000.0);
        QCOMPARE(settings[1].settings.conditions.speedRpm, 7200.0);
        QCOMPARE(settings[1].index, 6000);
        QVERIFY(jobs.reviewed().warnings.front().find("as you have described") != std::string::npos);
    }

    void reviewOffersTheDialogForAFileThatItCannotRead() {
        test::Operator user;
        user.window.showWorkspace(u"Review"_s);
        user.drop(writeLog(folder_, u"third.csv"_s));
        auto* review = user.window.findChild<ReviewWorkspace*>();
        ImportDialog* dialog = askedDialog(*review->findChild<NoticeBar*>());
        QVERIFY(dialog);
        describe(*dialog);
        QVERIFY(QTest::qWaitFor([&] { return review->jobs().reviewed().session != nullptr; }, patience));
        QCOMPARE(review->jobs().reviewed().session->header().stream.rateHz, 4000.0);
    }

    void columnsWithoutNamesAreRememberedForTheirFileAlone() {
        const test::ScratchSettings settings;
        std::vector<std::filesystem::path> paths;
        for (const QString& name : {u"one.csv"_s, u"other.csv"_s}) {
            QFile file(folder_.filePath(name));
            QVERIFY(file.open(QIODevice::WriteOnly) && file.write("512,498\n507,501\n515,499\n") > 0);
            paths.push_back(file.filesystemFileName());
        }
        rememberColumns(previewTables(paths[0]).front().heading, {parseColumnPlan("sensor,skip"), 500.0});
        QCOMPARE(withRememberedColumns(paths[0], {}).rateHz, 500.0);
        QCOMPARE(withRememberedColumns(paths[0], {.rateHz = 800.0}).rateHz, 800.0);
        QVERIFY(withRememberedColumns(paths[1], {}).columns.empty());
    }

    void formatOneIsRecalled() {
        const test::ScratchSettings settings;
        const QSettings fixture(
            QString::fromStdString(test::sourcePath("tests/fixtures/columns-format-1.ini").string()),
            QSettings::IniFormat);
        for (const QString& key : fixture.allKeys()) {
            QSettings().setValue(key, fixture.value(key));
        }
        const ReadOptions options =
            withRememberedColumns(writeLog(folder_, u"fourth.csv"_s).toStdString(), {});
        QVERIFY(options.columns == parseColumnPlan("time:ms,sensor:g,speed:rpm"));
        QCOMPARE(options.rateHz, 4000.0);
    }
};

CHATTER_TEST(ImportWindowTest)
#include "import_window_test.moc"
