#include "app/gui/shared/detectors/calibration_dialog.h"
#include "app/gui/shared/detectors/detector_tabs.h"
#include "app/gui/workspaces/review/review_files.h"
#include "app/gui/workspaces/review/review_plots.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "core/base/units.h"
#include "core/formats/writer.h"
#include "core/recordings/format_table.h"
#include "core/session/session_writer.h"
#include "tests/support/dialogs.h"
#include "tests/support/operator.h"
#include "tests/support/pdf_text.h"
#include "tests/support/test_table.h"
#include "widgets/signal/ribbon_plot.h"

#include <QApplication>
#include <QFileDialog>
#include <QLabel>
#include <QListWidget>
#include <QMenu>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QTableView>

#include <complex>
#include <fstream>
#include <random>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::named;
using test::patience;

namespace {

constexpr double rateHz = 8000.0;
constexpr double seconds = 14.0;
constexpr double toneHz = 930.0;

StreamInfo stream() {
    return {rateHz, {{.name = "<b>F</b>", .unit = "N"}}};
}

/// Two teeth at 6000 rpm, which chatter from 3 to 6 s and from 10 to 13 s.
Block cut(double gain = 1.0) {
    Block block(0, 1, static_cast<std::size_t>(seconds * rateHz));
    std::mt19937 random(1);
    std::normal_distribution noise(0.0, 0.05);
    for (double index = 0; double& sample : block.channel(0)) {
        const double time = index++ / rateHz;
        const double phase = twoPi * time;
        const bool chatters = (time > 3 && time < 6) || (time > 10 && time < 13);
        sample = gain * (std::sin(200 * phase) + 0.5 * std::sin(400 * phase) + 0.3 * std::sin(600 * phase) +
                         (chatters ? 2.0 * std::sin(toneHz * phase) : 0.0) + noise(random));
    }
    return block;
}

using test::answer;
using test::answerWith;

struct Reviewer : test::Operator {
    [[nodiscard]] ReviewWorkspace& review() const { return *window.findChild<ReviewWorkspace*>(); }
    [[nodiscard]] ReviewPlots& plots() const { return *window.findChild<ReviewPlots*>(); }
    [[nodiscard]] Plot& plot(const QString& name) const {
        // A detector's pane has a spectrogram too.
        return *(name == u"Spectrogram" ? named<Plot>(plots(), name) : named<Plot>(review(), name));
    }
    /// Without a window manager nothing activates the window again after a dialog.
    [[nodiscard]] bool active() const {
        plots().activateWindow();
        return QTest::qWaitForWindowActive(plots().window());
    }
    [[nodiscard]] QString notice() const { return review().findChild<NoticeBar*>()->text(); }
    [[nodiscard]] const std::vector<Mark>& marks() const { return review().jobs().marks(); }
    [[nodiscard]] bool settles() const {
        return QTest::qWaitFor([&] { return !review().jobs().busy() && !plots().busy(); }, patience);
    }
    [[nodiscard]] bool opens(const QString& file) {
        window.showWorkspace(QStringLiteral("Review"));
        drop(file);
        return active() && settles();
    }
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) const {
        QVERIFY(active());
        QTest::keyClick(&plot(u"Waveform"_s), key, modifiers);
    }
    void label(double from, double to, Qt::Key key) const {
        plots().selection().select(from, to);
        press(key);
    }
    void choose(const QString& start) const {
        for (QAction* action : review().menu()->actions()) {
            if (action->text().remove(u'&').startsWith(start)) {
                QVERIFY(action->isEnabled());
                action->trigger();
                return;
            }
        }
        QFAIL("no such command");
    }
};

} // namespace

class ReviewWindowTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString recording(const QString& name, double gain = 1.0) {
        const auto writer = createRecording(folder_.filePath(name).toStdString(), stream());
        writer->write(cut(gain));
        writer->finish();
        return folder_.filePath(name);
    }

    /// Lacks the samples from 8 to 8.25 s.
    QString session(const QString& name) {
        SessionWriter writer(folder_.filePath(name).toStdString(), {.title = "slot", .stream = stream()});
        writer.write(SettingsChange{.settings = {.conditions = {6000.0, 2}, .guidance = {.depth = 2e-3}}});
        const Block all = cut();
        writer.write(all.slice(0, 64000));
        writer.write(all.slice(66000, all.frames() - 66000));
        writer.write(LogEntry{.time = 4.5, .text = "<i>spindle 93 %</i>"});
        writer.close();
        return folder_.filePath(name);
    }

private Q_SLOTS:
    void aRunsMisfitAndIgnoredChannelsAreStoredAndShown() {
        const QString file = folder_.filePath(u"remarks.chatter"_s);
        SessionWriter writer(file.toStdString(), {.stream = stream()});
        writer.write(cut());
        writer.endRun(
            writer.beginRun({}),
            {.reasonCode = "speed-mismatch", .misfit = Misfit{4500.0, 2}, .ignoredChannels = {"<i>rpm</i>"}});
        writer.close();
        Reviewer user;
        QVERIFY(user.opens(file));
        QCOMPARE(user.plots().run()->summary.reasonCode, "speed-mismatch");
        const auto* remarks = user.window.findChild<QLabel*>(u"reviewRemarks"_s);
        QVERIFY(remarks->isVisible() && remarks->textFormat() == Qt::PlainText);
        QVERIFY(remarks->text().contains(u"4500 rpm and 2 teeth") && remarks->text().contains(u"<i>rpm</i>"));
        QVERIFY(user.opens(recording(u"plain.wav"_s)));
        QVERIFY(!remarks->isVisible());
    }

    void aRunTakesTheChosenChannelsTheSwitchAndTheMachinesLimits() {
        Reviewer user;
        QVERIFY(user.opens(session(u"chosen.chatter"_s)));
        QVERIFY(user.plots().run()->settings.channels.empty());
        user.window.liveRun().machine().setTypedLimits({.maxRpm = 5000.0});
        auto* channels = named<QPushButton>(user.review(), u"Channels of auto"_s);
        QTRY_VERIFY(channels->isEnabled());
        const auto pick = [&](int entry) {
            Q_EMIT channels->menu()->aboutToShow();
            channels->menu()->actions().at(entry)->trigger();
            user.choose(u"Run again"_s);
            return user.settles();
        };
        named<QAbstractButton>(user.review(), u"The signal starts in the cut"_s)->click();
        QVERIFY(pick(2));
        QCOMPARE(user.plots().run()->settings.channels, std::vector<std::string>{"<b>F</b>"});
        QVERIFY(user.plots().run()->settings.conditions.cutting);
        // 60 × 930 Hz / 2 teeth, over 6 waves.
        QVERIFY(std::abs(user.plots().run()->summary.advice.value().speedsRpm.at(0) - 4650.0) < 20.0);
        QVERIFY(pick(0));
        QVERIFY(user.plots().run()->settings.channels.empty());
    }

    void speedAndTeethServeOneFileOnly() {
        Reviewer user;
        user.type(u"Spindle speed"_s, u"6000"_s);
        QVERIFY(user.opens(recording(u"first.wav"_s)));
        QVERIFY(user.plots().run()->settings.conditions.speedRpm == 6000.0);
        QVERIFY(user.opens(recording(u"second.wav"_s)));
        QVERIFY(!user.plots().run()->settings.conditions.speedRpm);

        const auto* speed = named<NumberField>(user.review(), u"Speed for the next run"_s);
        user.window.openFile(session(u"given.chatter"_s), {.speedRpm = 5900.0});
        QVERIFY(user.settles() && speed->value() == 5900.0);
        QVERIFY(user.opens(session(u"stored.chatter"_s)));
        QVERIFY(!speed->value() && user.plots().run()->settings.conditions.speedRpm == 6000.0);
    }

    void aDroppedSessionOpensInReviewAndKeysStepThroughItsEpisodes() {
        Reviewer user;
        user.drop(session(u"steps.chatter"_s));
        QVERIFY(user.review().isVisible());
        QVERIFY(user.active() && user.settles());
        QCOMPARE(user.plots().view().end, seconds);
        QVERIFY(user.window.minimumSizeHint().width() <= 960);
        QVERIFY(user.window.minimumSizeHint().height() <= 500);
        QVERIFY(named<QPlainTextEdit>(user.window, u"Log"_s)
                    ->toPlainText()
                    .contains(u"Command: <i>spindle 93 %</i>"));
        QVERIFY(named<QPlainTextEdit>(user.window, u"Conditions"_s)->toPlainText().contains(u"<b>F</b> (N)"));

        for (const auto& [key, start] :
             {std::pair{Qt::Key_N, 3.0}, {Qt::Key_N, 10.0}, {Qt::Key_N, 10.0}, {Qt::Key_P, 3.0}}) {
            user.press(key);
            QVERIFY(std::abs(user.plots().focus().start - start) < 0.5);
        }
        QVERIFY(user.settles());
        const PlotTable spectrum = user.plot(u"Spectrum"_s).table();
        const auto peak = std::ranges::max(spectrum.rows, {}, [](const auto& row) { return row[1]; });
        QVERIFY(std::abs(peak[0] - toneHz) < 5.0);
        QVERIFY(user.plot(u"Spectrum"_s).readOut({200.0, 0.0}).contains(u"2.00 × spindle"));
    }

    void zoomingEndsAtTheSamplesThemselves() {
        Reviewer user;
        QVERIFY(user.opens(session(u"zoom.chatter"_s)));
        for (int notch = 0; notch < 60; ++notch) {
            user.press(Qt::Key_Plus);
        }
        QVERIFY(user.settles());
        QCOMPARE(user.plot(u"Spectrogram"_s).view(Qt::Horizontal),
                 user.plot(u"Waveform"_s).view(Qt::Horizontal));
        const Block all = cut();
        const PlotTable shown = user.plot(u"Waveform"_s).table();
        QVERIFY(shown.rows.size() >= 8 && shown.rows.size() <= 11);
        for (const std::vector<double>& row : shown.rows) {
            QCOMPARE(row[1], all.channel(0)[static_cast<std::size_t>(std::llround(row[0] * rateHz))]);
        }
    }

    void aStretchIsSelectedByMouseOrKeys() {
        Reviewer user;
        QVERIFY(user.opens(session(u"select.chatter"_s)));
        Plot& plot = user.plot(u"Spectrogram"_s);
        const auto at = [&](double time) {
            return QPoint(qRound(plot.transform(QwtAxis::XBottom, time)), 20);
        };
        QTest::mousePress(plot.canvas(), Qt::LeftButton, Qt::ShiftModifier, at(5.0));
        QTest::mouseRelease(plot.canvas(), Qt::LeftButton, Qt::ShiftModifier, at(2.0));
        QVERIFY(std::abs(user.plots().focus().start - 2.0) < 0.05 &&
                std::abs(user.plots().focus().end - 5.0) < 0.05);
        user.press(Qt::Key_Escape);
        QVERIFY(!user.plots().selection().span());
        user.press(Qt::Key_Right, Qt::ShiftModifier);
        user.press(Qt::Key_Left, Qt::ShiftModifier | Qt::ControlModifier);
        QCOMPARE(user.plots().focus().start, 0.48 * seconds);
        QCOMPARE(user.plots().focus().end, 0.52 * seconds);
    }

    void labelsAndNotesAreStoredAtOnceAndUndoLeavesTheSetupAlone() {
        Reviewer user;
        Setup renamed = user.window.document().setup();
        renamed.name = "renamed";
        user.window.document().edit(renamed, u"name"_s);
        const QString file = session(u"marks.chatter"_s);
        QVERIFY(user.opens(file));
        const auto stored = [&] {
            user.review().jobs().awaitMarks();
            return Session(file.toStdString()).marks();
        };
        user.label(1.0, 7.0, Qt::Key_S);
        user.label(3.0, 6.0, Qt::Key_C);
        answer<QDialog>([](QDialog& dialog) {
            dialog.findChild<QPlainTextEdit*>()->setPlainText(u"<h1>worn</h1>"_s);
            dialog.accept();
        });
        user.press(Qt::Key_T);
        QCOMPARE(stored().size(), 4U); // stable on each side, chatter, and the note
        QCOMPARE(named<QListWidget>(user.window, u"Episodes and marks"_s)
                     ->findItems(u"<h1>worn</h1>"_s, Qt::MatchContains)
                     .size(),
                 1);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(stored().size(), 1U);
        QCOMPARE(stored().front().to, 7.0);
        QCOMPARE(user.window.document().title(), u"renamed"_s);
    }

    void labelsOnARecordingAreNotLostUnasked() {
        Reviewer user;
        const QString first = recording(u"first.csv"_s);
        QVERIFY(user.opens(first));
        user.label(3.0, 6.0, Qt::Key_C);
        QVERIFY(user.window.isWindowModified());
        answerWith(QMessageBox::Cancel);
        QVERIFY(!user.window.close());

        answerWith(QMessageBox::Save);
        answerWith(folder_.filePath(u"kept"_s));
        QVERIFY(user.opens(first));
        QVERIFY(user.marks().empty());
        const Session kept(folder_.filePath(u"kept.chatter"_s).toStdString());
        QCOMPARE(kept.marks().size(), 1U);
        QCOMPARE(kept.marks().front().label, Outcome::Chatter);
    }

    void aMissingRateIsAskedForAndAFailureOrCancelKeepsWhatIsOpen() {
        const QString bare = folder_.filePath(u"bare.txt"_s);
        {
            std::ofstream text(bare.toStdString());
            for (int index = 0; index < 4000; ++index) {
                text << std::sin(index) << '\n';
            }
        }
        Reviewer user;
        QVERIFY(user.opens(bare));
        QVERIFY(user.notice().contains(u"sample rate"));
        user.type(u"Sample rate"_s, u"2000"_s);
        QTRY_COMPARE_WITH_TIMEOUT(user.plots().view().end, 2.0, patience);

        QVERIFY(user.opens(folder_.filePath(u"absent.wav"_s)));
        QVERIFY(user.notice().contains(u"absent.wav"));
        user.drop(recording(u"cancelled.wav"_s, 0.1));
        user.window.findChild<QPushButton*>(u"reviewCancel"_s)->click();
        QVERIFY(user.settles());
        QCOMPARE(user.review().title(), u"bare.txt"_s);
    }

    void anotherRunStandsBesideTheOriginal() {
        Reviewer user;
        QVERIFY(user.opens(session(u"again.chatter"_s)));
        auto* tabs = user.review().findChild<DetectorTabs*>();
        Q_EMIT tabs->edited({.method = "band-rms"});
        user.press(Qt::Key_R);
        QVERIFY(user.settles());
        const auto& ribbons = static_cast<const RibbonPlot&>(user.plot(u"Detector states"_s));
        QVERIFY(ribbons.isVisible());
        QCOMPARE(ribbons.captions().at(0).name, u"band-rms, run 1"_s);
        QCOMPARE(ribbons.captions().at(1).name, u"auto, original"_s);
        QVERIFY(ribbons.captions().at(1).says.startsWith(u"CHATTER 930 Hz"));
        const Session& opened = *user.review().jobs().reviewed().session;
        QVERIFY(readingsWithSpectra(opened, *user.plots().run(), framesBetween(opened, 3.0, 6.0))
                    .back()
                    .spectrum);
        user.choose(u"Remove this run"_s);
        QVERIFY(user.settles());
        QVERIFY(!ribbons.isVisible());
    }

    void aRecordingOfTwiceTheAmplitudeIsSixDecibelsLouder() {
        Reviewer user;
        QVERIFY(user.opens(recording(u"after.wav"_s, 0.05)));
        const FrameRange cutting = cuttingPart(*user.review().jobs().reviewed().session);
        user.plots().selection().select(static_cast<double>(cutting.first) / rateHz,
                                        static_cast<double>(cutting.end) / rateHz);
        user.review().jobs().compare({recording(u"before.wav"_s, 0.1).toStdString()}, {});
        QVERIFY(user.settles());
        const QString text = user.window.findChild<QLabel*>(u"levelChange"_s)->text();
        QVERIFY2(text.endsWith(u": 6.0 dB quieter."), qPrintable(text));
        QVERIFY(!user.plot(u"Both spectra"_s).isEmpty() && !user.plot(u"Both levels"_s).isEmpty());
    }

    void labelledStretchesReachTheChartAndCalibration() {
        Reviewer user;
        QVERIFY(user.opens(session(u"send.chatter"_s)));
        user.label(3.0, 6.0, Qt::Key_C);
        user.label(0.0, 0.5, Qt::Key_A);
        user.choose(u"Send labels to the stability"_s);
        const SetupDocument& document = user.window.document();
        QTRY_COMPARE(document.cuts().size(), 1U);
        QCOMPARE(pointOf(document.cuts()[0]), (OperatingPoint{6000.0, 2e-3}));
        QCOMPARE(document.cuts()[0].outcome, Outcome::Chatter);

        QVERIFY(user.opens(recording(u"send.wav"_s, 0.1)));
        user.label(7.0, 9.0, Qt::Key_S);
        answer<QDialog>([&](QDialog& dialog) {
            user.type(u"Speed of the stretch"_s, u"5900"_s);
            user.type(u"Depth of the stretch"_s, u"1,5"_s);
            QVERIFY(!dialog.isVisible());
        });
        user.choose(u"Send labels to the stability"_s);
        QTRY_COMPARE(document.cuts().size(), 2U);
        QCOMPARE(pointOf(document.cuts()[1]).speedRpm, 5900.0);
        QCOMPARE(pointOf(document.cuts()[1]).depth, 1.5e-3);

        user.window.showWorkspace(QStringLiteral("Review"));
        user.choose(u"Send labels to calibration"_s);
        QTRY_COMPARE(
            user.window.findChild<CalibrationDialog*>()->findChild<QTableView*>()->model()->rowCount(), 1);
    }

    void theSelectionIsExportedAndTheReportWritten() {
        Reviewer user;
        QVERIFY(user.opens(session(u"export.chatter"_s)));
        user.label(3.0, 6.0, Qt::Key_C);
        user.plots().selection().select(2.0, 4.0);
        answerWith(folder_.filePath(u"part.chatter"_s));
        user.choose(u"Export the selection"_s);
        QVERIFY(user.settles());
        const Session part(folder_.filePath(u"part.chatter"_s).toStdString());
        QCOMPARE(part.frames(), 16000);
        QCOMPARE(part.samples({0, 1}).channel(0)[0], cut().channel(0)[16000]);
        QCOMPARE(part.marks().at(0).from, 1.0);
        QCOMPARE(part.marks().at(0).to, 2.0);

        answerWith(folder_.filePath(u"filed"_s));
        user.choose(u"PDF report"_s);
        QVERIFY(user.settles());
        QFile report(folder_.filePath(u"filed.pdf"_s));
        QVERIFY(report.open(QIODevice::ReadOnly) && report.read(4) == "%PDF");
    }

    void theReportHasTheComparisonAndTheWindowsUnit() {
        Reviewer user;
        const auto actions = user.window.findChildren<QAction*>();
        (*std::ranges::find(actions, u"I&nches"_s, &QAction::text))->trigger();
        QVERIFY(user.opens(session(u"compared.chatter"_s)));
        QCOMPARE(user.window.findChild<QLabel*>(u"workspaceStatus"_s)->text().simplified(),
                 u"8 kHz · 1 channel · 14.0 s"_s);
        user.plots().selection().select(3.0, 6.0);
        QVERIFY(user.settles());
        const auto buttons = user.review().findChildren<QPushButton*>();
        (*std::ranges::find(buttons, u"&Keep this stretch"_s, &QPushButton::text))->click();
        user.plots().selection().select(6.5, 9.5);
        QVERIFY(user.settles());
        answerWith(folder_.filePath(u"compared"_s));
        user.choose(u"PDF report"_s);
        QVERIFY(user.settles());

        const std::optional<QByteArray> text = test::pdfText(folder_.filePath(u"compared.pdf"_s));
        if (!text) {
            QSKIP("reading the report's text needs pdftotext");
        }
        // The tone adds a mean square of 2 to one of 0.67, and the depth is 2 mm.
        for (const char* words : {"Before and after", "6.0 dB quieter", "0.0787"}) {
            QVERIFY2(text->contains(words), words);
        }
    }

    void soundKeepsItsPitchAndDropsWhatItsRateCannotCarry() {
        const Session opened(session(u"sound.chatter"_s).toStdString());
        const auto strength = [&](double playedHz, double hz) {
            std::complex<double> sum;
            for (double index = 0; const std::int16_t sample : soundOf(opened, 0, {32000, 40000}, playedHz)) {
                sum += std::polar(1.0, twoPi * hz * index++ / playedHz) * static_cast<double>(sample);
            }
            return std::abs(sum);
        };
        QVERIFY(std::abs(strength(48000.0, toneHz) / strength(48000.0, 200.0) - 2.0) < 0.05);
        QVERIFY(strength(1300.0, 1300.0 - toneHz) < 0.02 * strength(1300.0, 200.0));
    }
};

CHATTER_TEST(ReviewWindowTest)
#include "review_window_test.moc"
