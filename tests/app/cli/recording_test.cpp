// Recording, replay and the report, through the engine and the real command line.
#include "core/analysis/replay.h"
#include "core/base/error.h"
#include "core/jobs/live/engine.h"
#include "core/monitor/pre_record_buffer.h"
#include "core/session/session.h"
#include "core/setup_file/setup_file.h"
#include "devices/open_source.h"
#include "tests/support/paths.h"
#include "tests/support/pdf_text.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"
#include "tests/support/tone_source.h"

#include <QElapsedTimer>
#include <QJsonArray>
#include <QJsonDocument>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

#include <algorithm>
#include <future>
#include <random>
#include <thread>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::runCli;

namespace {

constexpr int patience = 30'000;

QString demo(int speed = 0) {
    return QString::fromStdString(demoAddress()) + u"&speed=%1"_s.arg(speed);
}

QString program() {
    return QString::fromStdString(test::programPath("chatterscope-cli").string());
}

QByteArray bytesOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

double lengthOf(const Session& session) {
    return static_cast<double>(session.frames()) / session.header().stream.rateHz;
}

/// Hands out blocks only up to `allowed` seconds, and loses those from 12.0 to 12.3 s.
class Gated : public Source {
public:
    explicit Gated(std::shared_ptr<std::atomic<double>> allowed)
        : inner_(openSource(demo().toStdString())), allowed_(std::move(allowed)) {}

    [[nodiscard]] const SourceInfo& info() const override { return inner_->info(); }
    [[nodiscard]] std::shared_ptr<Machine> machine() override { return inner_->machine(); }

    std::optional<Block> read(const std::stop_token& stop) override {
        while (time_ >= *allowed_ && !stop.stop_requested()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        std::optional<Block> block;
        do {
            block = inner_->read(stop);
            time_ = block ? static_cast<double>(block->endIndex()) / info().stream.rateHz : 0.0;
        } while (time_ > 12.0 && time_ < 12.3);
        return block;
    }

private:
    std::unique_ptr<Source> inner_;
    std::shared_ptr<std::atomic<double>> allowed_;
    double time_ = 0.0;
};

/// Chatter, and Record at `pressed`; a gap at 12 s; at 13 s the advised speed, and a note.
void recordRun(const QString& file, double pressed, const std::string& note, std::vector<Reading>& shown) {
    const auto allowed = std::make_shared<std::atomic<double>>(pressed);
    Engine engine;
    double now = 0.0;
    std::optional<Advice> advice;
    QObject::connect(&engine, &Engine::readingsMade, [&](const auto& readings) {
        now = readings.back().time;
        shown.insert(shown.end(), readings.begin(), readings.end());
    });
    QObject::connect(&engine, &Engine::adviceChanged, [&](double, const auto& fresh) { advice = fresh; });
    engine.start({.open = [allowed] { return std::make_unique<Gated>(allowed); },
                  .settings = {.beside = {{"peak-ratio"}}},
                  .limitSeconds = 17.0});
    QTRY_VERIFY_WITH_TIMEOUT(now > pressed - 0.2, patience);
    engine.record(file.toStdString());
    *allowed = 13.5;
    QTRY_VERIFY_WITH_TIMEOUT(now > 13.3 && advice, patience);
    QVERIFY(engine.applySpeed(advice->speedsRpm.at(0)));
    engine.mark({12.5, 13.0}, Outcome::Chatter, note);
    *allowed = 20.0;
    QTRY_VERIFY_WITH_TIMEOUT(!engine.writing(), patience);
}

QJsonArray jsonOf(const std::vector<Episode>& episodes) {
    QJsonArray array;
    for (const Episode& episode : episodes) {
        array << QJsonObject{{u"start_s"_s, episode.start},
                             {u"alarm_s"_s, episode.alarm},
                             {u"end_s"_s, episode.end},
                             {u"chatter_hz"_s, episode.chatterHz.value()}};
    }
    return array;
}

/// In s of signal.
struct Killing {
    double lacking = INFINITY; ///< the least that its file lacked just before it grew
    double safe = 0.0;         ///< what the file was seen to hold before the kill
    double kept = -1.0;
};

/// Once the file holds `seconds` and has been seen to keep up. A busy machine only makes that take longer.
Killing killAfter(const QString& file, double seconds) {
    QProcess process;
    process.start(program(), {u"monitor"_s, u"--source"_s, demo(1), u"--record"_s, file});
    // The source runs in real time, so the first event ties the signal's clock to ours.
    if (!process.waitForReadyRead(patience)) {
        return {};
    }
    QElapsedTimer since;
    since.start();
    const double first = QJsonDocument::fromJson(process.readLine())[u"time_s"].toDouble();
    Killing killing;
    while ((killing.safe < seconds || killing.lacking > 1.0) && !since.hasExpired(patience)) {
        std::this_thread::sleep_for(std::chrono::milliseconds(30));
        try {
            const double length = lengthOf(Session(file.toStdString()));
            if (length > killing.safe && killing.safe > 0.0) {
                const double seen = first + static_cast<double>(since.elapsed()) / 1000.0;
                killing.lacking = std::min(killing.lacking, seen - killing.safe);
            }
            killing.safe = length;
        } catch (const Error&) {
            // It is not there yet.
        }
    }
    // Anywhere between two commits.
    std::this_thread::sleep_for(std::chrono::duration<double>(std::fmod(seconds, 0.2)));
    process.kill();
    process.waitForFinished();
    const Session session(file.toStdString());
    const Block all = session.samples({0, session.frames()});
    const bool whole = std::ranges::all_of(all.channel(0), [](double value) { return std::isfinite(value); });
    killing.kept = whole ? lengthOf(session) : -1.0;
    return killing;
}

} // namespace

class RecordingTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    QString midRun_ = folder_.filePath(u"mid-run.chatter"_s);
    std::vector<Reading> shown_; ///< in that run

private Q_SLOTS:
    void initTestCase() {
        std::string note = "<b>rang</b> &amp; left marks";
        for (int line = 0; line < 150; ++line) {
            note += "\nline " + std::to_string(line);
        }
        recordRun(midRun_, 11.5, note, shown_);
    }

    void aRecordingBeginsTenSecondsBackAndHoldsWhatHappened() {
        const Session session(midRun_.toStdString());
        const double origin = 17.0 - lengthOf(session);
        QVERIFY(origin > 1.2 && origin < 1.6);
        QVERIFY(session.header().simulated);
        QCOMPARE(session.gaps().size(), 1U);
        QCOMPARE(session.runs().size(), 2U);
        QCOMPARE(session.settings().size(), 2U);
        QCOMPARE(session.machine().size(), 2U);
        QCOMPARE(session.machine().back().state.speedRpm,
                 session.settings().back().settings.conditions.speedRpm);
        QVERIFY(session.advice().at(0).advice);
        QCOMPARE(session.log().at(0).kind, LogEntry::Kind::Command);
        QVERIFY(std::abs(session.marks().at(0).from - (12.5 - origin)) < 1e-9);
    }

    void aRecordingBegunInMidRunHoldsTheReadingsThatWereShown() {
        const Session session(midRun_.toStdString());
        const double origin = 17.0 - lengthOf(session);
        const std::vector<Reading> stored = session.readings(session.runs().front().id, 0.0, 20.0, 1'000'000);
        // A detector that begins with the recording has not heard the cut begin.
        Replay replay(session.header().stream, StoredSettings(session.settings()), {});
        const std::vector<Reading> again = replay.push(session.samples({0, session.frames()})).readings;
        QVERIFY(!std::ranges::equal(stored, again, {}, &Reading::indicator, &Reading::indicator));
        QVERIFY(stored.front().time < 0.2 && stored.size() < shown_.size());
        const std::span shown = std::span(shown_).last(stored.size());
        QVERIFY(std::ranges::equal(stored, shown, {}, &Reading::state, &Reading::state));
        QVERIFY(std::ranges::equal(stored, shown, {}, &Reading::indicator, &Reading::indicator));
        QVERIFY(std::abs(shown.front().time - origin - stored.front().time) < 1e-9);
    }

    void replayReproducesTheStoredEpisodesAcrossAGapAndAChangeOfSpeed() {
        // Pressed so early that the recording reaches back to the run's first sample.
        const QString file = folder_.filePath(u"from-start.chatter"_s);
        std::vector<Reading> shown;
        recordRun(file, 5.0, "note", shown);
        const Session session(file.toStdString());
        const std::vector<DetectorRun> runs = session.runs();
        const QJsonArray stored = jsonOf(runs.front().summary.episodes);
        QVERIFY(!stored.isEmpty());
        QVERIFY(runs.front().summary.episodes.back().end < lengthOf(session) - 1.0);
        for (const QStringList& command :
             {QStringList{u"detect"_s, file, u"--json"_s},
              QStringList{u"monitor"_s, u"--source"_s, u"file:%1?speed=0"_s.arg(file)}}) {
            const QJsonObject result = runCli(command).jsonLines().last();
            QCOMPARE(result[u"episodes"].toArray(), stored);
            QCOMPARE(result[u"beside"][0][u"method"].toString(), u"peak-ratio"_s);
        }
        // Each reading, whatever the blocks.
        const std::vector<Reading> live = session.readings(runs.front().id, 0.0, 20.0, 1'000'000);
        Replay replay(session.header().stream, StoredSettings(session.settings()), {});
        const std::vector<Reading> again = replay.push(session.samples({0, session.frames()})).readings;
        QVERIFY(std::ranges::equal(live, again, {}, &Reading::indicator, &Reading::indicator));
    }
    void optionsOverruleWhatIsStored() {
        const auto bestSpeed = [this](const QStringList& options) {
            const QJsonObject result =
                runCli(QStringList{u"detect"_s, midRun_, u"--json"_s} + options).jsonLines().at(0);
            return result[u"speeds_rpm"][0].toDouble();
        };
        const double stored = bestSpeed({});
        QVERIFY(stored > 0.0);
        const double limited = bestSpeed({u"--max-rpm"_s, QString::number(stored - 10)});
        QVERIFY(limited > 0.0 && limited < stored);
    }

    void aSessionKeepsThatItStartsInTheCutAndItsListedSpeeds() {
        const QString file = folder_.filePath(u"gears.chatter"_s);
        QCOMPARE(runCli({u"monitor"_s, u"--source"_s, demo(), u"--seconds"_s, u"4"_s, u"--record"_s, file,
                         u"--cutting"_s, u"--speeds"_s, u"4950,6000,9900"_s})
                     .exitCode,
                 0);
        const StoredSettings stored = storedSettingsOf(file.toStdString());
        QVERIFY(stored.at(0, {}).settings.conditions.cutting);
        // The tone of 660 Hz has two waves a tooth at 4950 rpm, and one at 9900.
        const QJsonObject result =
            runCli({u"detect"_s, file, u"--max-rpm"_s, u"8000"_s, u"--json"_s}).jsonLines().at(0);
        QCOMPARE(result[u"speeds_rpm"].toArray(), QJsonArray{4950});
    }

    void whatMonitorPrintedIsWhatItsSessionReplaysAndIsNeverOverwritten() {
        const QString file = folder_.filePath(u"whole.chatter"_s);
        const QStringList command{u"monitor"_s,  u"--source"_s, demo(),       u"--seconds"_s,   u"4"_s,
                                  u"--record"_s, file,          u"--setup"_s, u"milling-demo"_s};
        const QJsonObject live = runCli(command).jsonLines().last();
        QVERIFY(!live[u"episodes"].toArray().isEmpty());
        const QJsonObject again = runCli({u"detect"_s, file, u"--json"_s}).jsonLines().at(0);
        for (const QStringView key : {u"episodes", u"samples", u"speeds_rpm", u"safe_depths_mm"}) {
            QCOMPARE(again[key], live[key]);
        }
        const QByteArray before = bytesOf(file);
        const test::CliResult refused = runCli(command);
        QCOMPARE(refused.exitCode, 1);
        QVERIFY(refused.output.isEmpty() && refused.errors.contains("exists already"));
        QCOMPARE(bytesOf(file), before);
    }

    void aSimulatedSessionSaysSoAndReplacesNoRealOne() {
        const auto simulate = [](const QString& file) {
            return runCli(u"simulate milling-demo --rpm 6000 --depth 1 --seconds 0.2 --out"_s.split(u' ')
                          << file)
                .exitCode;
        };
        const QString made = folder_.filePath(u"made.chatter"_s);
        const QString copy = folder_.filePath(u"copy.chatter"_s);
        QCOMPARE(simulate(made), 0);
        QCOMPARE(simulate(made), 0);
        QCOMPARE(runCli({u"convert"_s, made, copy}).exitCode, 0);
        QVERIFY(Session(copy.toStdString()).header().simulated);

        // A sound file cannot say where it came from.
        const QString sound = folder_.filePath(u"made.wav"_s);
        const QString real = folder_.filePath(u"real.chatter"_s);
        QCOMPARE(simulate(sound), 0);
        QCOMPARE(runCli({u"convert"_s, sound, real}).exitCode, 0);
        const QByteArray before = bytesOf(real);
        QCOMPARE(simulate(real), 2);
        QCOMPARE(bytesOf(real), before);
    }

    void aRecordingTakesNoOtherFormatsEnding() {
        const QString file = folder_.filePath(u"not-sound.wav"_s);
        QCOMPARE(runCli({u"monitor"_s, u"--source"_s, demo(), u"--seconds"_s, u"1"_s, u"--record"_s, file})
                     .exitCode,
                 2);
        QVERIFY(!QFile::exists(file));
    }

    void aSessionNeedsNoFileOfAMeasuredResponse() {
        const Setup modal = loadSetup("milling-demo");
        Setup measured{.process = modal.process};
        for (const Direction direction : {Direction::X, Direction::Y}) {
            Frf frf{.lowHz = 4.0, .highHz = 2000.0};
            for (int hz = 4; hz <= 2000; hz += 4) {
                frf.frequenciesHz.push_back(hz);
                frf.receptance.push_back(receptance(modal.modes, direction, {0.0, twoPi * hz}));
            }
            measured.responses.push_back({direction, {}, std::make_shared<const Frf>(frf)});
        }
        const QString file = folder_.filePath(u"measured.chatter"_s);
        QTemporaryDir setups;
        const QString setup = setups.filePath(u"tool.toml"_s);
        saveSetup(measured, setup.toStdString());
        QCOMPARE(runCli({u"monitor"_s, u"--source"_s, demo(), u"--seconds"_s, u"6"_s, u"--record"_s, file,
                         u"--setup"_s, setup, u"--machine"_s, u"sim:"_s, u"--auto"_s})
                     .exitCode,
                 0);
        QVERIFY(setups.remove());

        const std::vector<SettingsChange> changes = Session(file.toStdString()).settings();
        QVERIFY(changes.size() > 1); // the speed was changed
        QCOMPARE(changes.back().setup, "# as before");
        const StoredSettings stored(changes);
        QVERIFY(stored.steps().back().settings.guidance.adviser);
        const Frf& y = *stored.steps().back().setup->responses.at(1).frf;
        QCOMPARE(y.frequenciesHz, measured.responses[1].frf->frequenciesHz);
        // At its resonance, 700 Hz, a mode yields -i / (2 k ζ).
        QVERIFY(std::abs(y.receptance.at(174).imag() * 2.0 * 1e7 * 0.03 + 1.0) < 1e-4);
    }

    void aKilledRecordingLacksAtMostItsLastSecond() {
        std::mt19937 random(std::random_device{}());
        // Past a second, so that an empty file cannot pass.
        std::uniform_real_distribution seconds(1.0, 2.0);
        for (int round = 0; round < 4; ++round) {
            std::vector<std::future<Killing>> killings;
            killings.reserve(5);
            for (int each = 0; each < 5; ++each) {
                killings.push_back(std::async(
                    std::launch::async, killAfter,
                    folder_.filePath(u"killed-%1-%2.chatter"_s.arg(round).arg(each)), seconds(random)));
            }
            for (std::future<Killing>& killing : killings) {
                const auto [lacking, safe, kept] = killing.get();
                QVERIFY2(safe >= 1.0 && kept >= safe && lacking <= 1.0,
                         qPrintable(u"%1 of %2 s, %3 s behind"_s.arg(kept).arg(safe).arg(lacking)));
            }
        }
    }

    void aFullDiskStopsTheRecordingAndNotTheMonitoring() {
        const QString file = folder_.filePath(u"full.chatter"_s);
        // No file may grow past 15 MB, and the write that would fails.
        QProcess shell;
        shell.start(u"sh"_s,
                    {u"-c"_s, uR"(trap "" XFSZ; ulimit -f 30000; exec "$@")"_s, u"sh"_s, program(),
                     u"monitor"_s, u"--source"_s, demo(10), u"--seconds"_s, u"25"_s, u"--record"_s, file});
        QVERIFY(shell.waitForFinished(patience));
        QCOMPARE(shell.exitCode(), 1);
        const test::CliResult result{.output = shell.readAllStandardOutput()};
        QVERIFY(result.output.contains("The recording has stopped and keeps its first"));
        QCOMPARE(result.jsonLines().last()[u"time_s"].toDouble(), 25.0);
        QCOMPARE(result.jsonLines().last()[u"lost_samples"].toInt(-1), 0);
        const double kept = lengthOf(Session(file.toStdString()));
        QVERIFY(kept > 0.0 && kept < 25.0);
    }

    void aRecorderThatFallsBehindLeavesMarkedGapsAndHoldsNothingUp() {
        const std::string file = folder_.filePath(u"behind.chatter"_s).toStdString();
        test::ToneSource source({.seconds = 300.0});
        PreRecordBuffer preRecord;
        preRecord.open(source.info(), false);
        const auto queue = std::make_shared<RecordingQueue>();
        preRecord.attach(queue);
        int warnings = 0;
        while (std::optional<Block> block = source.read({})) {
            warnings +=
                preRecord.add({std::make_shared<const Block>(std::move(*block))}, {}, std::nullopt) ? 1 : 0;
        }
        preRecord.close();
        {
            // It gets to work only now.
            const Recorder late(queue, file, [](const RecordingResult&) {});
        }
        const Session session(file);
        QCOMPARE(lengthOf(session), 300.0);
        QVERIFY(!session.gaps().empty());
        QCOMPARE(warnings, 1);
    }

    void theReportKeepsMarkupAsTextOverSeveralPagesAndLeavesItsInputAlone() {
        const QString pdf = folder_.filePath(u"report.pdf"_s);
        const QByteArray before = bytesOf(midRun_);
        QCOMPARE(runCli({u"report"_s, midRun_, u"--out"_s, midRun_}).exitCode, 2);
        QCOMPARE(runCli({u"report"_s, midRun_, u"--out"_s, pdf, u"--setup"_s, u"milling-demo"_s}).exitCode,
                 0);
        QCOMPARE(bytesOf(midRun_), before);
        QVERIFY(bytesOf(pdf).startsWith("%PDF"));
        const std::optional<QByteArray> text = test::pdfText(pdf);
        if (!text) {
            QSKIP("reading the report's text needs pdftotext");
        }
        for (const char* words : {"Simulated signal", "CHATTER at", "Stability chart", "Speed from",
                                  "<b>rang</b> &amp; left marks", "line 149", "Page 4"}) {
            QVERIFY2(text->contains(words), words);
        }
    }
};

CHATTER_TEST(RecordingTest)
#include "recording_test.moc"
