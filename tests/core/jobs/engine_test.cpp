#include "core/jobs/live/engine.h"
#include "core/session/session.h"
#include "tests/support/shift_source.h"
#include "tests/support/test_table.h"
#include "tests/support/tone_source.h"

#include <QElapsedTimer>
#include <QTemporaryDir>
#include <QTest>

#include <future>

using namespace chatter;
using test::TonePlan;
using Then = TonePlan::Then;

namespace {

constexpr int patience = 60'000;

RunRequest requestFor(const TonePlan& plan) {
    return {.open = [plan] { return std::make_unique<test::ToneSource>(plan); }, .display = true};
}

/// An engine and all that it has said.
struct Listener {
    Listener() {
        QObject::connect(&engine, &Engine::opened, [this](const auto& source) { opened.push_back(source); });
        QObject::connect(&engine, &Engine::stateChanged,
                         [this](const auto& reading) { states.push_back(reading); });
        QObject::connect(&engine, &Engine::gapFound, [this](const Gap& gap) { gapFrames += gap.frames; });
        QObject::connect(&engine, &Engine::warned,
                         [this](const Message& text) { warnings << QString::fromStdString(english(text)); });
        QObject::connect(&engine, &Engine::failed, [this](double, const auto& why) { failure = why; });
        QObject::connect(&engine, &Engine::finished,
                         [this](const auto& result) { results.push_back(result); });
        QObject::connect(&engine, &Engine::summaryChanged,
                         [this](const auto& summary) { revised = summary; });
        QObject::connect(&engine, &Engine::frameReady, [this](const auto& frame) {
            frames.push_back(frame);
            traces.append(frame->fresh);
        });
    }

    bool finishes() {
        return QTest::qWaitFor([this] { return !engine.running(); }, patience);
    }

    Engine engine;
    std::vector<OpenedSource> opened;
    std::vector<Reading> states;
    std::int64_t gapFrames = 0;
    QStringList warnings;
    std::optional<Failure> failure;
    std::vector<RunResult> results;
    std::optional<AnalysisSummary> revised;
    std::vector<std::shared_ptr<const DisplayFrame>> frames;
    Traces traces;
};

class Lathe : public Machine {
public:
    [[nodiscard]] MachineState state() const override {
        return {5000.0 * spindle, std::nullopt, spindle, feed};
    }
    void setOverrides(std::optional<double> newSpindle, std::optional<double> newFeed) override {
        spindle = newSpindle.value_or(spindle);
        feed = newFeed.value_or(feed);
    }

    std::atomic<double> spindle = 1.2;
    std::atomic<double> feed = 0.5;
};

} // namespace

class EngineTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void timesStayExactLateInARun_data() {
        QTest::addColumn<qint64>("start");
        QTest::newRow("after eight hours") << qint64{8} * 3600;
        QTest::newRow("across sample 2^31") << (qint64{1} << 31) / test::ShiftPlan::rateHz - 5;
        QTest::newRow("across sample 2^32") << (qint64{1} << 32) / test::ShiftPlan::rateHz - 5;
    }

    void timesStayExactLateInARun() {
        using test::ShiftPlan;
        QFETCH(const qint64, start);
        const ShiftPlan plan{.start = start, .cycle = 14, .chatterStart = 6, .chatterEnd = 9, .gap = 11};
        Listener run;
        run.engine.start(
            {.open = [plan] { return std::make_unique<test::ShiftSource>(plan); },
             .settings =
                 {.channels = {"Fx"},
                  .conditions = {ShiftPlan::speedRpm},
                  .beside = {{"milling-ratio"}, {"peak-ratio"}, {"band-rms"}, {"revolution", {"Fx", "Fy"}}}},
             .display = true});
        QVERIFY(run.finishes());
        const RunResult& result = run.results.at(0);
        QCOMPARE(result.time, static_cast<double>(plan.end()));
        QCOMPARE(result.summary.lostSamples, (start + 1) * ShiftPlan::rateHz);
        QCOMPARE(result.summary.episodes.size(), 1U);
        constexpr double window = 0.16;
        QVERIFY(std::abs(plan.error(result.summary.episodes[0].start, plan.chatterStart)) < window);
        QVERIFY(std::abs(plan.error(result.summary.episodes[0].end, plan.chatterEnd)) < window);
        QVERIFY(plan.error(run.traces.gaps.back().start, plan.gap) == 0.0);
        QVERIFY(plan.error(run.traces.gaps.back().end, plan.gap + 1) == 0.0);
        QVERIFY(run.traces.envelope.front().time == static_cast<double>(start));
        QVERIFY(std::abs(result.time - run.traces.columns.back()->time) < window);
        for (const auto& points : run.traces.beside) {
            QVERIFY(std::abs(result.time - points.back().time) <= 1.0); // the longest window
        }
    }

    void aDeviceThatStaysSilentHasLostSamples() {
        const TonePlan plan{.canWait = false, .then = Then::Silence};
        QElapsedTimer clock;
        clock.start();
        Listener run;
        run.engine.start(requestFor(plan));
        QTRY_VERIFY_WITH_TIMEOUT(!run.states.empty() && run.states.back().fault == SignalFault::NoSignal,
                                 patience);
        run.engine.stop();
        QVERIFY(run.finishes());
        QCOMPARE(run.results.at(0).summary.lostSamples, run.gapFrames);
        const double lostSeconds = static_cast<double>(run.gapFrames) / plan.rateHz;
        QVERIFY(lostSeconds >= 0.9 && lostSeconds <= static_cast<double>(clock.elapsed()) / 1000);
    }

    void aStalledReceiverLosesFramesButNoSamplesOrTraces() {
        Listener run;
        std::promise<void> drained;
        RunRequest request;
        request.display = true;
        request.open = [&drained] {
            // The receiver handles nothing until the whole signal has been read.
            struct Telling : test::ToneSource {
                explicit Telling(std::promise<void>& promise) : ToneSource({.seconds = 100}), done(promise) {}
                ~Telling() override { done.set_value(); }
                std::promise<void>& done;
            };
            return std::make_unique<Telling>(drained);
        };
        run.engine.start(request);
        drained.get_future().wait();
        QVERIFY(run.finishes());
        QCOMPARE(run.results.at(0).summary.samples, 800'000);
        QCOMPARE(run.results.at(0).summary.lostSamples, 0);
        QCOMPARE(run.traces.now, 100.0);
        // 30 s at 40 columns a second, less the 3 within half a window of the end.
        QCOMPARE(std::ssize(run.traces.columns), 1197);
        for (const auto& frame : run.frames) {
            QVERIFY(frame->fresh.columns.size() <= 1200);
        }
        // One frame waited all along; the others were made when at most a queue of signal was left.
        QVERIFY(std::ranges::count_if(run.frames,
                                      [](const auto& frame) { return frame->fresh.now < 90.0; }) <= 1);
    }

    void aProfileTakesHoldOfARunningMethodBesideTheMainOne() {
        Listener run;
        CutState state = CutState::Unknown;
        connect(&run.engine, &Engine::besideRead,
                [&](std::size_t index, const std::vector<Reading>& readings) {
                    state = index == 0 ? readings.back().state : CutState::Unknown;
                });
        // The tone's RMS is 2 over the root of 2.
        const auto limitOf = [](double threshold) {
            return Profile{
                {"band-rms", {{"band_low_hz", 800.0}, {"band_high_hz", 1100.0}, {"threshold", threshold}}}};
        };
        RunRequest request = requestFor({.seconds = 600, .realTime = true});
        request.settings.beside = {{"band-rms"}};
        request.settings.profile = limitOf(1.5);
        run.engine.start(request);
        QTRY_VERIFY_WITH_TIMEOUT(state == CutState::Stable, patience);
        run.engine.setProfile(limitOf(-1.0));
        QTRY_COMPARE_WITH_TIMEOUT(run.warnings.size(), 1, patience);
        run.engine.setProfile(limitOf(1.3));
        QTRY_VERIFY_WITH_TIMEOUT(state == CutState::Chatter, patience);
        run.engine.stop();
        QVERIFY(run.finishes());
        QCOMPARE(run.opened.size(), 1U);
        QCOMPARE(run.results.at(0).summary.beside.at(0).episodes.size(), 1U);
    }

    void overflowOfADeviceIsCountedToTheLastSample() {
        Listener run;
        run.engine.start(requestFor({.seconds = 2000, .canWait = false}));
        QVERIFY(run.finishes());
        const AnalysisSummary& summary = run.results.at(0).summary;
        QVERIFY(summary.lostSamples > 0);
        QCOMPARE(summary.samples + summary.lostSamples, 16'000'000);
        QCOMPARE(run.gapFrames, summary.lostSamples);
        QCOMPARE(run.frames.back()->lostSamples, summary.lostSamples);
    }

    void aLimitEndsTheRunAtThatSample() {
        Listener run;
        RunRequest request = requestFor({.seconds = 10});
        request.limitSeconds = 1.2345;
        request.display = false;
        run.engine.start(request);
        QVERIFY(run.finishes());
        QCOMPARE(run.results.at(0).summary.samples, 9876);
        QCOMPARE(run.results.at(0).ending, Ending::Completed);
        QVERIFY(run.frames.empty());
    }

    void aRecordingBegunInMidRunHoldsEverySampleAndTheNote() {
        const QTemporaryDir folder;
        const std::string file = folder.filePath(QStringLiteral("cut.chatter")).toStdString();
        Listener run;
        run.engine.start(requestFor({.seconds = 600, .realTime = true}));
        QTRY_VERIFY_WITH_TIMEOUT(run.traces.now > 0.2, patience);
        run.engine.record(file);
        run.engine.mark({0.0, 0.1}, Outcome::Stable, "first");
        QTRY_VERIFY_WITH_TIMEOUT(run.engine.recordedSeconds() > 1.0, patience);
        run.engine.stop();
        QTRY_VERIFY_WITH_TIMEOUT(!run.engine.running() && !run.engine.writing(), patience);
        const Session session(file);
        QCOMPARE(session.frames(), run.results.at(0).summary.samples);
        QCOMPARE(session.marks().at(0).note, "first");
    }

    void aRecordingBegunLaterDoesNotClaimToStartInTheCut() {
        const QTemporaryDir folder;
        const std::filesystem::path file = folder.filePath(QStringLiteral("late.chatter")).toStdString();
        RunRequest request = requestFor({.seconds = 12.0, .then = Then::Silence});
        request.settings.conditions.cutting = true;
        Listener run;
        run.engine.start(request);
        QTRY_VERIFY_WITH_TIMEOUT(run.traces.now > 11.5, patience);
        QVERIFY(run.frames.back()->conditions.cutting);
        run.engine.record(file);
        run.engine.stop();
        QTRY_VERIFY_WITH_TIMEOUT(!run.engine.writing(), patience);
        QVERIFY(!Session(file).settings().at(0).settings.conditions.cutting);
    }

    void aSourceThatFallsSilentShowsNoSignalAndStillStops() {
        Listener run;
        run.engine.start(requestFor({.then = Then::Silence}));
        QTRY_VERIFY_WITH_TIMEOUT(!run.states.empty() && run.states.back().fault == SignalFault::NoSignal &&
                                     run.states.back().time == 1.0,
                                 patience);
        run.engine.stop();
        QVERIFY(run.finishes());
        QCOMPARE(run.results.at(0).ending, Ending::Stopped);
    }

    void aFailureKeepsWhatWasAnalysed() {
        Listener run;
        run.engine.start(requestFor({.then = Then::Failure}));
        QVERIFY(run.finishes());
        QCOMPARE(english(run.failure.value().message), "the cable was pulled");
        QCOMPARE(run.results.at(0).ending, Ending::Failed);
        QCOMPARE(run.results.at(0).summary.samples, 8000);
    }

    void aMissingRateAndAWrongChannelAreToldApart() {
        Listener run;
        run.engine.start({.open = []() -> std::unique_ptr<Source> { throw RateNeeded("no rate"); }});
        QVERIFY(run.finishes());
        QCOMPARE(run.failure.value().kind, Failure::Kind::RateNeeded);
        RunRequest request = requestFor({.seconds = 1000});
        request.settings.channels = {"Fz"};
        run.engine.start(request);
        QVERIFY(run.finishes());
        QCOMPARE(run.failure.value().kind, Failure::Kind::Usage);
        QVERIFY(run.opened.empty());
    }

    void aSourceThatHangsWhileOpeningHoldsNothingUp() {
        std::promise<void> release;
        {
            Listener run;
            run.engine.start({.open = [released = release.get_future().share()]() -> std::unique_ptr<Source> {
                released.wait();
                throw Error("too late");
            }});
            run.engine.stop();
            QVERIFY(run.finishes());
            QCOMPARE(run.results.at(0).ending, Ending::Stopped);
        }
        release.set_value();
    }

    void nothingOfAReplacedRunIsDelivered() {
        Listener run;
        for (int turn = 0; turn < 60; ++turn) {
            run.engine.start(requestFor({.channels = 2, .seconds = turn % 3 == 0 ? 0.1 : 1000}));
            if (turn % 2 == 0) {
                run.engine.stop();
            }
            QTest::qSleep(turn % 7);
        }
        run.engine.start(requestFor({}));
        QVERIFY(run.finishes());
        QCOMPARE(std::ssize(run.opened), 1);
        QCOMPARE(std::ssize(run.opened[0].info.stream.channels), 1);
        QCOMPARE(std::ssize(run.results), 1);
        QCOMPARE(run.results[0].summary.samples, 8000);
    }

    void theMachinesSpeedHoldsUntilOneIsTypedAndApplyKeepsTheFeedPerTooth() {
        Listener run;
        const auto lathe = std::make_shared<Lathe>();
        run.engine.start(requestFor({.seconds = 1000, .realTime = true, .machine = lathe}));
        const auto speed = [&] {
            return run.frames.empty() ? 0 : qRound(run.frames.back()->conditions.speedRpm.value_or(0));
        };
        QTRY_COMPARE_WITH_TIMEOUT(speed(), 6000, patience);
        QVERIFY(run.engine.applySpeed(6600));
        QCOMPARE(lathe->spindle.load(), 1.32);
        QCOMPARE(lathe->feed.load(), 0.55);
        QTRY_COMPARE_WITH_TIMEOUT(speed(), 6600, patience);
        run.engine.setConditions({.speedRpm = 7000});
        QTRY_COMPARE_WITH_TIMEOUT(speed(), 7000, patience);
        run.engine.setConditions({.speedRpm = -1});
        QTRY_COMPARE_WITH_TIMEOUT(run.warnings.size(), 1, patience);
        QCOMPARE(speed(), 7000);
    }

    void followingAProgramJudgesOnlyWhileItRunsAndItsEndDisarms() {
        struct Control : Lathe {
            [[nodiscard]] MachineInfo info() const override { return {}; }
            [[nodiscard]] MachineState state() const override {
                MachineState state = Lathe::state();
                state.programRunning = running;
                return state;
            }
            std::atomic<bool> running = false;
        };
        const auto control = std::make_shared<Control>();
        Listener run;
        ControlMode mode = ControlMode::AdviceOnly;
        connect(&run.engine, &Engine::controlChanged, [&](const ControlStatus& now) { mode = now.mode; });
        RunRequest request = requestFor({.seconds = 1000, .realTime = true});
        request.settings.conditions = {.speedRpm = 7000, .teeth = 2};
        request.machine = control;
        request.followProgram = true;
        request.settings.limits.maxRpm = 9000;
        run.engine.start(request);
        run.engine.setControlMode(ControlMode::Automatic);
        QTRY_VERIFY_WITH_TIMEOUT(!run.frames.empty() && run.frames.back()->reading.time > 1.0, patience);
        QCOMPARE(run.states.back().state, CutState::Unknown);
        QTRY_COMPARE_WITH_TIMEOUT(run.frames.back()->conditions.speedRpm, 6000.0, patience);
        QCOMPARE(control->spindle.load(), 1.2);
        QCOMPARE(mode, ControlMode::Automatic);
        control->running = true;
        QTRY_COMPARE_WITH_TIMEOUT(run.states.back().state, CutState::Chatter, patience);
        control->running = false;
        QTRY_COMPARE_WITH_TIMEOUT(mode, ControlMode::AdviceOnly, patience);
    }

    void aReportedSpeedIsHeldAgainstTheTypedOneAndTheSignal_data() {
        QTest::addColumn<double>("reportedRpm");
        QTest::addColumn<double>("typedRpm");
        QTest::addColumn<QString>("words");
        QTest::addColumn<bool>("disputed");
        // The signal is of 6000 rpm.
        QTest::newRow("Grbl's default") << 1000.0 << 6000.0 << "reports 1000 rpm, but" << true;
        QTest::newRow("a dial") << 6600.0 << 0.0 << "reports 6600 rpm, but the signal fits 6000 rpm" << true;
        QTest::newRow("typed for another cut")
            << 6000.0 << 6600.0 << "bears out the control's 6000 rpm" << false;
    }

    void aReportedSpeedIsHeldAgainstTheTypedOneAndTheSignal() {
        QFETCH(const double, reportedRpm);
        QFETCH(const double, typedRpm);
        QFETCH(const QString, words);
        QFETCH(const bool, disputed);
        struct Control : Lathe {
            [[nodiscard]] MachineInfo info() const override { return {}; }
            [[nodiscard]] MachineState state() const override { return {speedRpm}; }
            double speedRpm = 0.0;
        };
        const auto control = std::make_shared<Control>();
        control->speedRpm = reportedRpm;
        Listener run;
        QString status;
        connect(&run.engine, &Engine::controlChanged,
                [&](const ControlStatus& now) { status = QString::fromStdString(english(now.text)); });
        RunRequest request = requestFor({.seconds = 1000, .realTime = true});
        request.settings.conditions = {typedRpm > 0.0 ? std::optional(typedRpm) : std::nullopt, 2};
        request.settings.limits = {.maxRpm = 9000, .speedsRpm = {9000}};
        request.machine = control;
        run.engine.start(request);
        run.engine.setControlMode(ControlMode::Automatic);
        QTRY_VERIFY_WITH_TIMEOUT(!run.warnings.isEmpty(), patience);
        QVERIFY2(run.warnings.size() == 1 && run.warnings[0].contains(words),
                 qPrintable(run.warnings.join(u' ')));
        QTRY_COMPARE_WITH_TIMEOUT(status.contains(u"in doubt"), disputed, patience);
        if (typedRpm > 0.0) {
            QTRY_COMPARE_WITH_TIMEOUT(run.frames.back()->conditions.speedRpm, 6000.0, patience);
        }
    }

    void teethTypedAfterTheEndBringAdvice() {
        Listener run;
        RunRequest request = requestFor({.seconds = 4});
        request.settings.conditions.speedRpm = 6000;
        run.engine.start(request);
        QVERIFY(run.finishes());
        QVERIFY(!run.engine.applySpeed(5000));
        QVERIFY(run.results.at(0).summary.advice.value().speedsRpm.empty());
        run.engine.setConditions({6000, 2});
        QTRY_VERIFY_WITH_TIMEOUT(run.revised.has_value(), patience);
        // 60 s × 930 Hz / (5 waves × 2 teeth)
        QVERIFY(std::abs(run.revised->advice.value().speedsRpm.at(0) - 5580) < 20);
    }
};

CHATTER_TEST(EngineTest)
#include "engine_test.moc"
