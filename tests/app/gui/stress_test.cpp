// Random use of the real window by someone who never waits for a result.
#include "core/base/abandoned_threads.h"
#include "core/session/session.h"
#include "tests/support/engineer.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "widgets/controls/banner.h"

#include <QComboBox>
#include <QDir>
#include <QMessageBox>
#include <QPushButton>
#include <QTimer>

#include <condition_variable>
#include <random>
#include <sys/wait.h>
#include <unistd.h>

using namespace chatter;
using namespace Qt::StringLiterals;
using namespace std::chrono_literals;

namespace {

constexpr int actionCount = 500;
/// Only a hang takes this long, even under a sanitizer on a loaded machine.
constexpr std::chrono::milliseconds patience = 2min;

/// Ends the program, naming the step, if one takes too long.
class Watchdog {
public:
    void begin(const QString& step) {
        const std::scoped_lock lock(mutex_);
        step_ = step;
        begun_.notify_all();
    }

private:
    void watch(const std::stop_token& stop) {
        std::unique_lock lock(mutex_);
        while (!stop.stop_requested()) {
            const QString step = step_;
            if (!begun_.wait_for(lock, stop, patience, [&] { return step_ != step; }) &&
                !stop.stop_requested()) {
                qFatal("hangs in %s", qPrintable(step));
            }
        }
    }

    std::mutex mutex_;
    std::condition_variable_any begun_;
    QString step_;
    std::jthread thread_{[this](const std::stop_token& stop) { watch(stop); }};
};

class Fidget {
public:
    Fidget(unsigned seed, const QDir& folder) : random_(seed), folder_(folder) {
        QFile noRate(folder.filePath(u"no-rate.csv"_s));
        if (!noRate.open(QIODevice::WriteOnly) ||
            noRate.write("Fx\n" + QByteArray("0.5\n-0.25\n").repeated(500)) < 0 ||
            !QFile::copy(QString::fromStdString(test::sourcePath("tests/fixtures/format-1.chatter")),
                         folder.filePath(u"old.chatter"_s))) {
            qFatal("cannot write into %s", qPrintable(folder.path()));
        }
        files_ = {noRate.fileName(), folder.filePath(u"missing.wav"_s), folder.filePath(u"old.chatter"_s)};
        QObject::connect(&answering_, &QTimer::timeout, [] {
            if (const auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
                box->button(QMessageBox::Discard)->click();
            }
        });
        answering_.start(10ms);
        launch();
    }

    void act(Watchdog& watchdog, int step) {
        const Action& action = actions_.at(choose_(random_));
        watchdog.begin(u"step %1, %2"_s.arg(step).arg(QLatin1String(action.name)));
        (this->*action.run)();
        // Two in three actions follow at once, or with only the waiting events between.
        if (const int pause = below(3); pause > 0) {
            QTest::qWait(pause == 1 ? 0 : below(60));
        }
    }

    [[nodiscard]] test::Engineer& user() { return *user_; }
    [[nodiscard]] int busyQuits() const { return busyQuits_; }

private:
    struct Action {
        const char* name;
        double weight;
        void (Fidget::*run)();
    };

    int below(qsizetype count) { return static_cast<int>(random_() % static_cast<unsigned>(count)); }
    QString oneOf(const QStringList& texts) { return texts.at(below(texts.size())); }
    LiveRun& liveRun() { return user_->window.liveRun(); }

    void launch() {
        user_.emplace(QSize(960, 540), "milling-demo");
        QObject::connect(&liveRun(), &LiveRun::recorded, [this](const QString& file) { files_ << file; });
    }

    void quit() {
        busyQuits_ += user_->jobs().busy() && liveRun().engine().running();
        QVERIFY(user_->window.close());
        launch();
    }

    void startOrStop() { liveRun().startOrStop(); }

    void openAddress() {
        liveRun().openSimulation(addressChoice(oneOf(
            {u"sim:milling-demo?rpm=6000&depth=1.25"_s,
             u"sim:milling-demo?rpm=6000&depth=1.25&speed=0&seconds=2"_s,
             u"sim:turning-bar-30?rpm=1000&depth=2"_s, u"sim:milling-4-flutes?rpm=9000&depth=3&speed=4"_s,
             u"hammer:milling-4-flutes?direction=x"_s, u"sim:no-such-setup"_s})));
    }

    void replay() { liveRun().open(fileChoice(oneOf(files_))); }

    void review() {
        user_->window.showWorkspace(QStringLiteral("Review"));
        user_->window.openFile(oneOf(files_));
    }

    void recordOrNot() {
        if (liveRun().engine().recording()) {
            liveRun().engine().stopRecording();
        } else {
            liveRun().record(folder_.filePath(u"cut-%1.chatter"_s.arg(++recordings_)));
        }
    }

    void changeCut() {
        AnalysisSettings settings = liveRun().settings();
        settings.conditions.speedRpm = 1000.0 + below(12000);
        settings.conditions.teeth = 1 + below(4);
        settings.method = oneOf({u"auto"_s, u"auto"_s, u"peak-ratio"_s, u"revolution"_s}).toStdString();
        liveRun().setSettings(settings);
    }

    void openSetup() {
        user_->window.document().openExample(
            oneOf({u"milling-demo"_s, u"milling-2dof-light"_s, u"milling-4-flutes"_s, u"turning-two-modes"_s,
                   u"wheel-basic"_s, u"grit-20-listed"_s})
                .toStdString());
    }

    void editSetup() {
        Setup setup = user_->window.document().setup();
        setup.modes.front().frequencyHz *= 0.9 + 0.002 * below(100);
        user_->window.document().edit(setup, u"frequency"_s);
    }

    void chooseSolver() {
        auto& solvers = user_->named<QComboBox>("Solver");
        solvers.setCurrentIndex(below(solvers.count()));
    }

    void choosePoint() { user_->type("Chosen speed", QByteArray::number(2000 + below(12000)).constData()); }

    void simulatePoint() { user_->window.findChild<QPushButton*>(u"runInLive"_s)->click(); }
    void showPage() {
        const std::vector<WorkspaceEntry> table = workspaceTable();
        user_->window.showWorkspace(table.at(static_cast<std::size_t>(below(std::ssize(table)))).name);
    }

    void tap() {
        user_->window.showWorkspace(QStringLiteral("Tap test"));
        user_
            ->named<QPushButton>(below(2) == 0 ? "Simulate hits on the present setup"
                                               : "Capture hits from the source")
            .click();
    }

    const std::vector<Action> actions_{{"starting or stopping", 8, &Fidget::startOrStop},
                                       {"opening an address", 8, &Fidget::openAddress},
                                       {"replaying a file", 4, &Fidget::replay},
                                       {"reviewing a file", 4, &Fidget::review},
                                       {"recording on or off", 7, &Fidget::recordOrNot},
                                       {"changing the cut", 4, &Fidget::changeCut},
                                       {"opening a setup", 4, &Fidget::openSetup},
                                       {"editing the setup", 4, &Fidget::editSetup},
                                       {"choosing a solver", 4, &Fidget::chooseSolver},
                                       {"choosing a point", 4, &Fidget::choosePoint},
                                       {"simulating the point", 2, &Fidget::simulatePoint},
                                       {"changing workspace", 5, &Fidget::showPage},
                                       {"tapping", 3, &Fidget::tap},
                                       {"quitting", 3, &Fidget::quit}};
    std::discrete_distribution<std::size_t> choose_{
        actions_.size(), 0.0, static_cast<double>(actions_.size()),
        [this](double middle) { return actions_.at(static_cast<std::size_t>(middle)).weight; }};
    std::mt19937 random_;
    QDir folder_;
    QStringList files_;
    int recordings_ = 0;
    int busyQuits_ = 0;
    QTimer answering_;
    std::optional<test::Engineer> user_;
};

} // namespace

class StressTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aProgramEndsWithoutDestroyingWhatAnAbandonedThreadUses() {
        constexpr int exitCode = 7;
        std::fflush(nullptr);
        const pid_t child = fork();
        if (child == 0) {
            // Stands for the destructors of static tables.
            std::atexit([] { _exit(0); });
            exitIfAbandonedThreadsRun(1);
            abandon(std::thread(pause));
            exitIfAbandonedThreadsRun(exitCode);
            std::exit(0); // NOLINT(concurrency-mt-unsafe): the fault that is looked for
        }
        int status = 0;
        QCOMPARE(waitpid(child, &status, 0), child);
        QVERIFY(WIFEXITED(status));
        QCOMPARE(WEXITSTATUS(status), exitCode);
    }

    void randomUseNeitherHangsNorCrashesNorSpoilsARecording() {
        const auto seed = static_cast<unsigned>(qEnvironmentVariableIntValue("CHATTER_SEED"));
        qInfo("CHATTER_SEED=%u", seed);
        const QTemporaryDir folder;
        Watchdog watchdog;
        {
            Fidget fidget(seed, folder.path());
            for (int step = 1; step <= actionCount && !QTest::currentTestFailed(); ++step) {
                fidget.act(watchdog, step);
            }
            QVERIFY(fidget.busyQuits() > 0);

            watchdog.begin(u"the last cut"_s);
            MainWindow& window = fidget.user().window;
            window.liveRun().setSettings({});
            window.liveRun().openDemo();
            QTRY_COMPARE_WITH_TIMEOUT(window.findChild<Banner*>()->content().look.word, u"CHATTER"_s,
                                      patience.count() / 2);
            watchdog.begin(u"the last quit"_s);
        }
        const QFileInfoList recordings =
            QDir(folder.path()).entryInfoList({u"*cut-*"_s}, QDir::Files | QDir::Hidden);
        QVERIFY(!recordings.isEmpty());
        for (const QFileInfo& file : recordings) {
            QVERIFY2(file.suffix() == u"chatter", qPrintable(file.fileName()));
            QVERIFY2(Session(file.filesystemFilePath()).frames() > 0, qPrintable(file.fileName()));
        }
    }
};

CHATTER_TEST(StressTest)
#include "stress_test.moc"
