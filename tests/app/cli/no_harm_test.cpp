// What a closed pipe, a Ctrl-C or another command must not do to a recording.
#include "core/base/error.h"
#include "core/session/session.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QDir>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

#include <array>
#include <csignal>
#include <fstream>

#include <algorithm>
#include <fcntl.h>
#include <unistd.h>
#include <utility>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::runCli;

namespace {

constexpr int patience = 60'000;

QString program() {
    return QString::fromStdString(test::programPath("chatterscope-cli").string());
}

double secondsIn(const QString& file) {
    try {
        const Session session(file.toStdString());
        return static_cast<double>(session.frames()) / session.header().stream.rateHz;
    } catch (const Error&) {
        return 0.0;
    }
}

QStringList recording(const QString& file, const QString& more = {}) {
    return (u"monitor --source sim:milling-demo?rpm=6000&depth=1.25&air=1&cut=3 "_s + more)
               .split(u' ', Qt::SkipEmptyParts)
           << u"--record"_s << file;
}

/// The output of a process, which is full or has no reader.
class BadPipe {
public:
    BadPipe(QProcess& process, bool closed) {
        if (pipe2(ends_.data(), O_CLOEXEC | O_NONBLOCK) != 0) {
            qFatal("no pipe");
        }
        while (write(ends_[1], " ", 1) == 1) {
        }
        fcntl(ends_[1], F_SETFL, 0);
        if (closed) {
            close(std::exchange(ends_[0], -1));
        }
        process.setChildProcessModifier([end = ends_[1]] {
            dup2(end, STDOUT_FILENO);
            dup2(end, STDERR_FILENO);
            std::signal(SIGPIPE, SIG_DFL);
            std::signal(SIGINT, SIG_DFL);
        });
    }
    BadPipe(const BadPipe&) = delete;
    BadPipe& operator=(const BadPipe&) = delete;
    ~BadPipe() { std::ranges::for_each(ends_, close); }

private:
    std::array<int, 2> ends_{};
};

void interrupt(const QProcess& process) {
    kill(static_cast<pid_t>(process.processId()), SIGINT);
}

} // namespace

class NoHarmTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    [[nodiscard]] QStringList leftovers() const {
        return QDir(folder_.path()).entryList({u"*.part"_s}, QDir::Files | QDir::Hidden);
    }

private Q_SLOTS:
    void aRecordingAndTheRestoringOutliveAClosedOutput() {
        const QString file = folder_.filePath(u"closed.chatter"_s);
        QProcess monitor;
        const BadPipe output(monitor, true);
        monitor.start(program(), recording(file, u"--auto --seconds 7"_s));
        QVERIFY(monitor.waitForFinished(patience));
        QVERIFY(monitor.exitStatus() == QProcess::NormalExit && monitor.exitCode() == 1);
        QCOMPARE(secondsIn(file), 7.0);
        const std::vector<LogEntry> log = Session(file.toStdString()).log();
        QVERIFY(std::ranges::any_of(
            log, [](const LogEntry& entry) { return entry.text.starts_with("Restoring"); }));
    }

    void ctrlCIsHeededWhileTheOutputIsBlocked() {
        const QString file = folder_.filePath(u"blocked.chatter"_s);
        QProcess monitor;
        const BadPipe output(monitor, false);
        monitor.start(program(), recording(file));
        QTRY_VERIFY_WITH_TIMEOUT(secondsIn(file) > 1.5, patience);
        interrupt(monitor);
        QVERIFY(monitor.waitForFinished(patience) && monitor.exitStatus() == QProcess::NormalExit);
        QVERIFY(secondsIn(file) > 1.5 && !QFile::exists(file + u"-wal"_s));
    }

    void noCommandReplacesASessionThatIsBeingRecorded() {
        const QString file = folder_.filePath(u"busy.chatter"_s);
        const QString other = folder_.filePath(u"other.wav"_s);
        const QString simulate = u"simulate milling-demo --rpm 6000 --depth 1 --seconds 1 --out"_s;
        QCOMPARE(runCli(simulate.split(u' ') << other).exitCode, 0);
        QProcess monitor;
        monitor.start(program(), recording(file));
        QTRY_VERIFY_WITH_TIMEOUT(secondsIn(file) > 0.0, patience);
        const QString disguised = folder_.filePath(u"link.csv"_s);
        QVERIFY(QFile::link(file, disguised));
        for (const QStringList& command :
             {QStringList{u"convert"_s, other, file, u"--overwrite"_s}, simulate.split(u' ') << file,
              QStringList{u"convert"_s, other, disguised, u"--overwrite"_s},
              u"chart wheel-basic --rpm 500:5000:9 --depth 1:30:9 --out"_s.split(u' ') << disguised}) {
            const test::CliResult refused = runCli(command);
            QVERIFY2(refused.exitCode == 1 && refused.errors.contains("still running"),
                     refused.errors.constData());
        }
        const double before = secondsIn(file);
        QTRY_VERIFY_WITH_TIMEOUT(secondsIn(file) > before + 1.0, patience);
        monitor.terminate();
        QVERIFY(monitor.waitForFinished(patience) && monitor.exitCode() == 0);
        QCOMPARE(runCli({u"convert"_s, other, file, u"--overwrite"_s}).exitCode, 0);
    }

    void ctrlCLeavesNoHiddenFile() {
        for (const QString& name : {u"long.csv"_s, u"long.chatter"_s, u"long.mat"_s}) {
            QProcess process;
            process.setChildProcessModifier([] { std::signal(SIGINT, SIG_DFL); });
            process.start(program(),
                          u"simulate milling-demo --rpm 6000 --depth 1 --seconds 600 --out"_s.split(u' ')
                              << folder_.filePath(name));
            QTRY_VERIFY_WITH_TIMEOUT(!leftovers().isEmpty(), patience);
            interrupt(process);
            QVERIFY(process.waitForFinished(patience) && process.exitStatus() == QProcess::CrashExit);
            QCOMPARE(leftovers(), QStringList());
        }
    }

    void whatACrashLeftGoesWithTheNextFileButWhatIsInUseStays() {
        QProcess monitor;
        monitor.start(program(),
                      u"monitor --source sim:milling-demo?rpm=6000&depth=1 --features"_s.split(u' ')
                          << folder_.filePath(u"features.csv"_s));
        QTRY_COMPARE_WITH_TIMEOUT(leftovers().size(), 1, patience);
        const QStringList inUse = leftovers();
        std::ofstream(folder_.filePath(u".chatterscope-0badf00d.part"_s).toStdString()) << "half";
        for (const QString& name : leftovers()) {
            std::filesystem::last_write_time(folder_.filePath(name).toStdString(),
                                             std::filesystem::file_time_type::clock::now() -
                                                 std::chrono::hours(1));
        }
        QCOMPARE(runCli(u"simulate milling-demo --rpm 6000 --depth 1 --seconds 0.1 --out"_s.split(u' ')
                        << folder_.filePath(u"next.wav"_s))
                     .exitCode,
                 0);
        QCOMPARE(leftovers(), inUse);
        monitor.terminate();
        monitor.waitForFinished();
    }

    void damagedFilesGiveAnErrorAndNoCrash() {
        const auto input = [](const char* name) {
            return QString::fromStdString((test::sourcePath("tests/fuzz/inputs") / name).string());
        };
        for (const QStringList& command : {QStringList{u"report"_s, input("session/fault-advice.chatter"),
                                                       u"--out"_s, folder_.filePath(u"x.pdf"_s)},
                                           QStringList{u"info"_s, input("hdf5/fault-crash.mat")}}) {
            const test::CliResult result = runCli(command);
            QVERIFY2(result.exitCode == 1 && result.errors.contains("is damaged"), result.errors.constData());
        }
    }
};

CHATTER_TEST(NoHarmTest)
#include "no_harm_test.moc"
