// A shift through the engine and the real command line: its jobs, its clock and the scope of its recording.
#include "core/jobs/live/engine.h"
#include "core/session/frame_ranges.h"
#include "tests/support/pdf_text.h"
#include "tests/support/run_cli.h"
#include "tests/support/sample_shift.h"
#include "tests/support/shift_source.h"
#include "tests/support/test_table.h"

#include <QJsonArray>
#include <QTemporaryDir>

#include <thread>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::runCli;
using test::ShiftPlan;

namespace {

constexpr int patience = 240'000;

/// Twice: 80 s of air that lose a second, then 40 s of cutting, of which 4 s chatter.
constexpr ShiftPlan plan{
    .cycles = 2, .cycle = 120, .entry = 80, .chatterStart = 100, .chatterEnd = 104, .gap = 40};

/// Reads only up to `allowed` seconds.
class HeldShift : public test::ShiftSource {
public:
    explicit HeldShift(std::shared_ptr<std::atomic<int>> allowed)
        : ShiftSource(plan), allowed_(std::move(allowed)) {}

    std::optional<Block> read(const std::stop_token& stop) override {
        while (end_ >= *allowed_ * ShiftPlan::rateHz && !stop.stop_requested()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        std::optional<Block> block = stop.stop_requested() ? std::nullopt : ShiftSource::read(stop);
        end_ = block ? block->endIndex() : end_;
        return block;
    }

private:
    std::shared_ptr<std::atomic<int>> allowed_;
    std::int64_t end_ = 0;
};

RunRequest
shiftRequest(int seconds,
             const std::shared_ptr<std::atomic<int>>& allowed = std::make_shared<std::atomic<int>>()) {
    *allowed = seconds;
    RunRequest request{.open = [allowed] { return std::make_unique<HeldShift>(allowed); }};
    request.settings.channels = {"Fx"};
    request.settings.conditions.speedRpm = ShiftPlan::speedRpm;
    return request;
}

struct ToolChanger : Machine {
    [[nodiscard]] MachineState state() const override { return {.toolNumber = tool.load()}; }
    void setOverrides(std::optional<double> /*spindle*/, std::optional<double> /*feed*/) override {}

    std::atomic<int> tool = 1;
};

bool ends(const Engine& engine) {
    return QTest::qWaitFor([&] { return !engine.running() && !engine.writing(); }, patience);
}

std::int64_t leftOutBetween(const Session& session, std::int64_t from, std::int64_t to) {
    return framesIn(partsWithin(session.leftOut(), {from * ShiftPlan::rateHz, to * ShiftPlan::rateHz}));
}

QJsonObject jsonOf(const QStringList& arguments) {
    return runCli(arguments + QStringList(u"--json"_s)).jsonLines().value(0);
}

} // namespace

class ShiftTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    const QString fixture_ =
        QString::fromStdString(test::sourcePath("tests/fixtures/shift-format-1.chatter").string());

    QString fileOf(RecordingScope scope) {
        return folder_.filePath(u"%1.chatter"_s.arg(static_cast<int>(scope)));
    }

private Q_SLOTS:
    void initTestCase() {
        for (const auto scope : {RecordingScope::Everything, RecordingScope::Cuts, RecordingScope::Chatter}) {
            Engine engine;
            engine.setRecordingScope(scope);
            RunRequest request = shiftRequest(1000);
            request.recordTo = fileOf(scope).toStdString();
            engine.start(request);
            QVERIFY(ends(engine));
        }
    }

    void aScopeSavesTheBytesOfWhatItLeavesOutAndNothingElse_data() {
        // Within each cycle of 120 s. The margins are 5 s, and a detector takes up to 2 s to decide.
        QTest::addColumn<int>("scope");
        QTest::addColumn<int>("keptFrom");
        QTest::addColumn<int>("keptTo");
        QTest::addColumn<double>("mostSeconds");
        // The cut, and the doubt after the loss; or the chatter. Each end of the recording adds a margin.
        QTest::newRow("cuts") << 1 << 77 << 120 << 2 * (52.0 + 12.0) + 7.0;
        QTest::newRow("chatter") << 2 << 96 << 109 << 2 * 16.0 + 10.0;
    }

    void aScopeSavesTheBytesOfWhatItLeavesOutAndNothingElse() {
        QFETCH(const int, scope);
        QFETCH(const int, keptFrom);
        QFETCH(const int, keptTo);
        QFETCH(const double, mostSeconds);
        const Session whole(fileOf(RecordingScope::Everything).toStdString());
        const Session session(fileOf(static_cast<RecordingScope>(scope)).toStdString());
        QVERIFY(whole.leftOut().empty());
        QCOMPARE(session.frames(), plan.end() * ShiftPlan::rateHz);
        for (const std::int64_t start : {std::int64_t{0}, plan.cycle}) {
            QCOMPARE(leftOutBetween(session, start + keptFrom, start + keptTo), 0);
            QCOMPARE(leftOutBetween(session, start + 50, start + 70), 20 * ShiftPlan::rateHz);
            const std::int64_t index = (start + keptFrom) * ShiftPlan::rateHz;
            QCOMPARE(session.samples({index, index + 1}).channel(ShiftPlan::clockChannel)[0],
                     static_cast<double>(start + keptFrom));
        }
        const auto bytes = static_cast<double>(std::filesystem::file_size(session.file()));
        const auto wholeBytes = static_cast<double>(std::filesystem::file_size(whole.file()));
        qInfo("%.1f of %.1f MB", bytes / 1e6, wholeBytes / 1e6);
        QVERIFY(bytes / wholeBytes < mostSeconds / static_cast<double>(plan.end()));

        QCOMPARE(session.gaps().size(), 2U);
        const DetectorRun run = session.runs().at(0);
        QCOMPARE(run.summary.lostSamples, 2 * ShiftPlan::rateHz);
        QCOMPARE(run.summary.episodes.size(), 2U);
        QCOMPARE(run.summary.episodes[1].start, whole.runs().at(0).summary.episodes.at(1).start);
        const std::vector<Reading> air = session.readings(run.id, 50.0, 70.0, 10'000);
        QVERIFY(air.size() >= 18 && air.size() <= 21 && air[9].state == CutState::NoCut);
    }

    void whatIsLeftOutIsNoLossToDetectOrToAReplay() {
        const QString file = fileOf(RecordingScope::Chatter);
        const QJsonObject found = jsonOf({u"detect"_s, file});
        QCOMPARE(found[u"lost_samples"].toInteger(), 2 * ShiftPlan::rateHz);
        QCOMPARE(found[u"left_out_samples"].toInteger(), framesIn(Session(file.toStdString()).leftOut()));
        QCOMPARE(found[u"episodes"].toArray().size(), 2);

        const QString again = folder_.filePath(u"again.chatter"_s);
        QList<double> gaps;
        for (const QJsonObject& line :
             runCli({u"monitor"_s, u"--source=file:%1?speed=0"_s.arg(file), u"--record"_s, again})
                 .jsonLines()) {
            QVERIFY(line[u"fault"] != u"lost-data"_s);
            if (line[u"event"] == u"gap"_s) {
                gaps << line[u"time_s"].toDouble() << line[u"duration_s"].toDouble();
            }
        }
        QCOMPARE(gaps, (QList{40.0, 1.0, 160.0, 1.0}));
        const Session copy(again.toStdString());
        QVERIFY(copy.leftOut() == Session(file.toStdString()).leftOut());
        QCOMPARE(copy.runs().at(0).summary.lostSamples, 2 * ShiftPlan::rateHz);
    }

    void aLongStretchLeftOutDoesNotOutweighAStableCut() {
        const QString file = folder_.filePath(u"stable.chatter"_s);
        test::ShiftSource source({.cycle = 59, .gap = 58});
        SessionWriter writer(file.toStdString(), {.stream = source.info().stream});
        while (const std::optional<Block> block = source.read({})) {
            if (const std::int64_t second = block->firstIndex() / ShiftPlan::rateHz;
                second < 7 || second >= 54) {
                writer.write(*block);
            } else {
                writer.leaveOut({block->firstIndex(), block->endIndex()});
            }
        }
        writer.close();
        const QJsonObject found =
            jsonOf({u"detect"_s, file, u"--channels=Fx"_s, u"--rpm=6000"_s, u"--teeth=2"_s});
        QCOMPARE(found[u"verdict"].toString(), u"stable"_s);
        QCOMPARE(found[u"lost_samples"].toInteger(-1), 0);
    }

    void jobsAndPlacesCountFromTheRecordingsStart() {
        const std::filesystem::path file = folder_.filePath(u"jobs.chatter"_s).toStdString();
        const auto allowed = std::make_shared<std::atomic<int>>();
        Engine engine;
        double heard = 0.0;
        std::optional<RecordingPlace> atTheEnd;
        connect(&engine, &Engine::readingsMade, [&](const auto& readings) { heard = readings.back().time; });
        connect(&engine, &Engine::finished, [&] { atTheEnd = engine.placeInRecording(27.0); });
        engine.setJob({.job = "A", .tool = "T1"});
        engine.start(shiftRequest(25, allowed));
        QTRY_VERIFY_WITH_TIMEOUT(heard > 24.5, patience);
        QVERIFY(!engine.placeInRecording(20.0));
        engine.record(file);
        const double origin = 20.0 - engine.placeInRecording(20.0).value().time;
        QVERIFY(origin > 14.4 && origin <= 15.0 && !engine.placeInRecording(14.0));
        *allowed = 30;
        QTRY_VERIFY_WITH_TIMEOUT(std::abs(origin + engine.recordedSeconds() - 30.0) < 1e-6, patience);
        engine.setJob({.job = "A", .tool = "T2"});
        engine.stop();
        QVERIFY(ends(engine));
        QVERIFY(atTheEnd && atTheEnd->file == file && !engine.placeInRecording(31.0));
        const Session session(file);
        const FrameRange there = {std::llround(atTheEnd->time * ShiftPlan::rateHz), session.frames()};
        QCOMPARE(session.samples(there).channel(ShiftPlan::clockChannel)[0], 27.0);
        const std::vector<JobEntry> jobs = session.jobs();
        QVERIFY(jobs.size() == 2 && jobs[0].time == 0.0 && jobs[0].details.tool == "T1" &&
                jobs[1].details.tool == "T2");
        QCOMPARE(origin + jobs[1].time, 30.0);

        engine.start(shiftRequest(30));
        QVERIFY(!engine.placeInRecording(27.0));
        engine.record(file); // which exists
        QTRY_VERIFY_WITH_TIMEOUT(!engine.writing(), patience);
        QVERIFY(!engine.placeInRecording(0.0));
    }

    void aChangeOfToolAloneIsAChangeOfTheMachine() {
        const auto machine = std::make_shared<ToolChanger>();
        QList<int> tools;
        Engine engine;
        connect(&engine, &Engine::machineChanged,
                [&](const MachineState& state) { tools << state.toolNumber.value_or(0); });
        RunRequest request = shiftRequest(1);
        request.machine = machine;
        engine.start(request);
        QTRY_COMPARE(tools, QList{1});
        machine->tool = 7;
        QTRY_COMPARE(tools, (QList{1, 7}));
    }

    void monitorFilesItsRecordingUnderTheJobAndTheLocalClock() {
        const QString file = folder_.filePath(u"filed.chatter"_s);
        const QStringList monitor{u"monitor"_s, u"--source=sim:milling-demo?rpm=6000&depth=1.3&speed=0"_s,
                                  u"--seconds=1"_s};
        for (const QStringList& wrong :
             {QStringList{u"--record-only=cuts"_s}, {u"--record"_s, file, u"--record-only=air"_s}}) {
            const test::CliResult refused = runCli(monitor + wrong);
            QVERIFY(refused.exitCode == 2 && refused.errors.contains("--record-only") &&
                    !QFile::exists(file));
        }
        const QDateTime before = QDateTime::currentDateTimeUtc();
        QCOMPARE(runCli(monitor + QStringList{u"--record"_s, file, u"--record-only=cuts"_s, u"--job=J'1"_s,
                                              u"--part= P "_s, u"--operator=Zoë"_s},
                        {{u"TZ"_s, u"NPT-5:45"_s}})
                     .exitCode,
                 0);
        const QJsonObject session = jsonOf({u"info"_s, file})[u"session"].toObject();
        const QJsonObject job = session[u"jobs"][0].toObject();
        QVERIFY(job[u"job"] == u"J'1"_s && job[u"part"] == u"P"_s && job[u"operator"] == u"Zoë"_s &&
                job[u"tool"].isNull());
        QCOMPARE(session[u"scope"].toString(), u"cuts"_s);
        const QDateTime started = QDateTime::fromString(session[u"started"].toString(), Qt::ISODate);
        QCOMPARE(started.offsetFromUtc(), (5 * 60 + 45) * 60);
        QVERIFY(started > before.addSecs(-3) && started < QDateTime::currentDateTimeUtc().addSecs(2));
    }

    void infoListsTheShiftByTheClock() {
        const QByteArray text = runCli({u"info"_s, fixture_}).output;
        for (const char* words :
             {"Recorded: 2026-02-28 23:59:50 UTC-03:30", "Tools: T1 rougher; T2 finisher", "Operator: Zoë",
              "26.0 s left out on purpose", "23:59:55     5.00 s  Warning: a warning",
              "00:00:19    29.25 s  Chatter until 30.50 s", "word119 <i>END</i>"}) {
            QVERIFY2(text.contains(words), text.constData());
        }
        const QJsonObject session = jsonOf({u"info"_s, fixture_})[u"session"].toObject();
        QVERIFY(session[u"lost_samples"] == 2048 && session[u"left_out_samples"] == 26 * 1024);
        QCOMPARE(session[u"marks"][0][u"note"].toString().toStdString(), test::longNote());
        QCOMPARE(session[u"episodes"][0][u"clock"].toString(), u"2026-03-01T00:00:19-03:30"_s);
    }

    void theReportCarriesTheShiftAndTheWholeNote() {
        const QString pdf = folder_.filePath(u"shift.pdf"_s);
        QCOMPARE(runCli({u"report"_s, fixture_, u"--out"_s, pdf}).exitCode, 0);
        const std::optional<QByteArray> text = test::pdfText(pdf);
        if (!text) {
            QSKIP("pdftotext is not installed");
        }
        // The font joins f and i into one sign.
        const QString letters =
            QString::fromUtf8(*text).normalized(QString::NormalizationForm_KC).simplified();
        for (const char* words :
             {"2026-02-28 23:59:50 UTC-03:30", "1042 %1", "<b>Bracket</b>", "T1 rougher; T2 finisher", "Zoë",
              "23:59:55 (5.00 s)", "00:00:10", "00:00:19", "00:00:20", "2048 samples missing",
              "26.0 s left out on purpose", "<i>END</i>"}) {
            QVERIFY2(letters.contains(QString::fromUtf8(words)), words);
        }
        QCOMPARE(text->count("word"), 120);
    }
};

CHATTER_TEST(ShiftTest)

#include "shift_test.moc"
