// A shift in the window: its job, the scope of its recording, and finding a moment of it again.
#include "app/gui/workspaces/review/review_plots.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "tests/support/dialogs.h"
#include "tests/support/operator.h"
#include "tests/support/sample_shift.h"
#include "tests/support/test_table.h"

#include <QLabel>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QSignalSpy>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::named;
using test::Operator;
using test::patience;

namespace {

QAction& command(const QWidget& window, const QString& text) {
    const QList<QAction*> all = window.findChildren<QAction*>();
    return **std::ranges::find(all, text, [](const QAction* action) { return action->text().remove(u'&'); });
}

ReviewWorkspace& reviewAt(const Operator& user, const QString& file, double time) {
    ReviewWorkspace& review = *user.window.findChild<ReviewWorkspace*>();
    Q_EMIT review.bench().requests.reviewWanted(file, time);
    std::ignore = QTest::qWaitFor(
        [&] { return !review.jobs().busy() && !review.findChild<ReviewPlots*>()->busy(); }, patience);
    return review;
}

} // namespace

class ShiftWindowTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    const QString shift_ = folder_.filePath(u"shift.chatter"_s);

private Q_SLOTS:
    void initTestCase() { test::writeShift(shift_.toStdString()); }

    void theJobAndTheScopeReachTheRecordingAndAreRemembered() {
        Operator user;
        LiveRun& liveRun = user.window.liveRun();
        QSettings().setValue("recording/folder"_L1, folder_.path());
        liveRun.setJob({.tool = "T7"});
        const QSignalSpy changes(&liveRun, &LiveRun::jobChanged);
        test::answer<QDialog>([](QDialog& dialog) {
            named<QLineEdit>(dialog, u"Job"_s)->setText(u" ../Job 'd' 7 "_s);
            named<QLineEdit>(dialog, u"Operator"_s)->setText(u"Zoë"_s);
            dialog.accept();
        });
        command(user.window, u"Job, part and operator…"_s).trigger();
        QCOMPARE(changes.size(), 1);
        command(user.window, u"Only the chatter"_s).trigger();
        const QSignalSpy recorded(&liveRun, &LiveRun::recorded);
        user.click(u"record"_s);
        QTRY_VERIFY_WITH_TIMEOUT(liveRun.engine().recordedSeconds() > 0.5, patience);
        const auto* status = user.window.findChild<QLabel*>(u"recording"_s);
        QVERIFY(status->text().endsWith(u"only the chatter"));

        command(user.window, u"Note or label…"_s).trigger();
        auto* note = status->parent()->findChild<QPlainTextEdit*>();
        const QString line(40'000, u'x'); // more than a field of one line takes
        note->insertPlainText(line);
        QTest::keyClick(note, Qt::Key_Return, Qt::ShiftModifier);
        QTest::keyClicks(note, u"end"_s);
        QTest::keyClick(note, Qt::Key_Return);
        user.click(u"record"_s);
        QTRY_COMPARE_WITH_TIMEOUT(recorded.size(), 1, patience);
        const Session session(recorded[0][0].toString().toStdString());
        QVERIFY(recorded[0][0].toString().startsWith(folder_.filePath(u"job-d-7-2"_s)));
        QVERIFY((session.jobs().at(0).details == JobDetails{"../Job 'd' 7", "", "T7", "Zoë"}));
        QVERIFY(session.header().scope == RecordingScope::Chatter);
        QVERIFY(session.marks().at(0).note == line.toStdString() + "\nend");

        MainWindow next;
        QVERIFY((next.liveRun().job() == JobDetails{"../Job 'd' 7", "", "", "Zoë"}));
        QVERIFY(command(next, u"Only the chatter"_s).isChecked());
    }

    void aWantedMomentIsOpenedShownAndSelected() {
        const Operator user;
        ReviewWorkspace& review = reviewAt(user, shift_, 20.0);
        ReviewPlots& plots = *review.findChild<ReviewPlots*>();
        QVERIFY(review.isVisible() && plots.focus().start == 20.0 && plots.focus().end == 25.0);
        QVERIFY(plots.view().start > 15.0 && plots.view().start < 20.0 && plots.view().end > 25.0);
        reviewAt(user, shift_, 29.0);
        QVERIFY(plots.focus().start == 29.0 && plots.focus().end == 31.0);
        const NoticeBar& notices = *review.findChild<NoticeBar*>();
        reviewAt(user, shift_, 99.0);
        QVERIFY(notices.text().contains(u"ends at 31.0 s") && !plots.selection().span());
        reviewAt(user, folder_.filePath(u"gone.chatter"_s), 1.0);
        QVERIFY2(notices.text().contains(u"gone.chatter") && notices.text().contains(u"No such file"),
                 qPrintable(notices.text()));
        QVERIFY(review.title() == u"shift.chatter" && !plots.selection().span());
    }

    void reviewListsTheShiftByTheClockAndANoteWhole() {
        const Operator user;
        const ReviewWorkspace& review = reviewAt(user, shift_, 0.0);
        const QString details = named<QPlainTextEdit>(review, u"Conditions"_s)->toPlainText();
        for (const QString& words : {u"23:59:50 UTC-03:30"_s, u"Part: <b>Bracket</b>"_s, u"26.0 s left out"_s,
                                     u"Samples lost: 2048"_s}) {
            QVERIFY2(details.contains(words), qPrintable(details));
        }
        const QString log = named<QPlainTextEdit>(review, u"Log"_s)->toPlainText();
        QVERIFY2(log.contains(u"00:00:10   20.00 s\tJob: 1042 %1; Part: <b>Bracket</b>; Tool: T2 finisher"),
                 qPrintable(log));
        auto* list = named<QListWidget>(review, u"Episodes and marks"_s);
        QVERIFY(list->item(0)->text().contains(u"00:00:19") &&
                list->item(0)->text().endsWith(u"T2 finisher"));
        const QString note = QString::fromStdString(test::longNote());
        QVERIFY(list->item(1)->text().endsWith(note));
        // Its letters need this many lines of the list's width, and the last can be scrolled to.
        const QFontMetrics metrics = list->fontMetrics();
        QTRY_VERIFY(list->visualItemRect(list->item(1)).width() <= list->viewport()->width());
        QVERIFY(list->visualItemRect(list->item(1)).height() >=
                metrics.horizontalAdvance(note) / list->viewport()->width() * metrics.height());
        list->verticalScrollBar()->setValue(list->verticalScrollBar()->maximum());
        QVERIFY(list->visualItemRect(list->item(1)).bottom() <= list->viewport()->height());
    }
};

CHATTER_TEST(ShiftWindowTest)

#include "shift_window_test.moc"
