// monitor: follows a live source on the window's engine, and prints a JSON line for each event.
#include "app/cli/analysis_options.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/features_file.h"
#include "app/cli/monitor_control.h"
#include "app/cli/monitor_shop.h"
#include "app/cli/patient_output.h"
#include "app/cli/recording_input.h"
#include "app/cli/shift_options.h"
#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/base/text.h"
#include "core/jobs/live/engine.h"
#include "devices/address.h"
#include "devices/open_source.h"
#include "devices/publisher.h"

#include <QCoreApplication>
#include <QTimer>

#include <algorithm>
#include <atomic>
#include <ctime>
#include <tuple>
#include <utility>

namespace chatter {
namespace {

/// A signal handler may only set a flag, which a timer looks at this often.
constexpr std::chrono::milliseconds interruptPoll(50);
std::atomic<bool> interrupted = false;

/// `timeout` sends its signal twice in a row, which is still one request to stop.
constexpr std::time_t repeatSeconds = 1;
std::atomic<std::time_t> firstInterrupt = 0;

/// A later signal ends the program at once, in case stopping hangs.
void noteInterrupt(int number) {
    interrupted = true;
    const std::time_t now = std::time(nullptr);
    if (std::time_t first = 0;
        !firstInterrupt.compare_exchange_strong(first, now) && now - first > repeatSeconds) {
        endBySignal(number);
    }
}

Json faultName(SignalFault fault) {
    switch (fault) {
    case SignalFault::NoSignal:
        return "no-signal";
    case SignalFault::Clipping:
        return "clipping";
    case SignalFault::LostData:
        return "lost-data";
    case SignalFault::None:
        break;
    }
    return {};
}

class EventPrinter : public QObject {
public:
    explicit EventPrinter(const RunRequest& request)
        : request_(request), beside_(request.settings.beside.size()) {
        connect(&engine_, &Engine::opened, this, &EventPrinter::onOpened);
        connect(&engine_, &Engine::controlActed, this, &EventPrinter::onControl);
        connect(&engine_, &Engine::watchingChanged, this,
                [this](double time, bool watching) { print(time, "program", {{"watching", watching}}); });
        connect(&engine_, &Engine::readingsMade, this, [this](const std::vector<Reading>& readings) {
            time_ = readings.back().time;
            keep(0, readings);
        });
        connect(&engine_, &Engine::besideRead, this, &EventPrinter::onBeside);
        connect(&engine_, &Engine::stateChanged, this,
                [this](const Reading& reading) { printState(reading, request_.settings.method); });
        connect(&engine_, &Engine::misfitChanged, this,
                [this](double time, const std::optional<Misfit>& misfit) {
                    print(time, "misfit", misfitMembers(misfit));
                });
        connect(&engine_, &Engine::ignoredChannelsChanged, this,
                [this](double time, const std::vector<std::string>& names) {
                    print(time, "channels", {{"ignored_channels", names}});
                });
        connect(&engine_, &Engine::adviceChanged, this, &EventPrinter::onAdvice);
        connect(&engine_, &Engine::gapFound, this, &EventPrinter::onGap);
        connect(&engine_, &Engine::warned, this, [this](const Message& warning) { warn(english(warning)); });
        connect(&engine_, &Engine::failed, this, &EventPrinter::onFailure);
        connect(&engine_, &Engine::finished, this, &EventPrinter::onFinish);
        connect(&engine_, &Engine::recordingEnded, this, &EventPrinter::onRecorded);
        connect(&poll_, &QTimer::timeout, this, [this] {
            if (interrupted.exchange(false)) {
                engine_.stop();
            }
            passWarnings();
            noticeLostOutput();
        });
    }

    void writeFeatures(const std::filesystem::path& path) { features_.emplace(path, request_.settings); }

    void setJob(const JobDetails& details) { engine_.setJob(details); }

    void setRecordingScope(RecordingScope scope) { engine_.setRecordingScope(scope); }

    void useShop(const ToolRequest& request, const JobDetails& job, const std::string& recording) {
        MonitorShop::Output output{[this](std::string_view event, Json::Members members) {
                                       print(time_, event, std::move(members));
                                   },
                                   [this](const std::string& warning) { warn(warning); }};
        shop_ = std::make_unique<MonitorShop>(engine_, request, request_.settings, job, recording,
                                              std::move(output));
    }

    void publishTo(std::string_view address) { publisher_.emplace(address); }

    int run(ControlMode mode) {
        mode_ = mode;
        handleStopSignals(noteInterrupt);
        // A reader that goes away must not cost the recording, or leave the overrides changed.
        surviveBrokenPipes();
        poll_.start(interruptPoll);
        engine_.start(request_);
        engine_.setControlMode(mode);
        QCoreApplication::exec();
        if (publisher_) {
            publisher_->close();
            passWarnings();
        }
        // A source that fails after an hour must not cost that hour's rows.
        if (features_ && source_) {
            attempt([&] { features_->finish(); });
        }
        const auto impatient = [] { return firstInterrupt != 0; };
        events_.finish(impatient);
        if (const std::exception_ptr failure = failure_ ? failure_ : events_.failure()) {
            try {
                std::rethrow_exception(failure);
            } catch (const std::exception& cause) {
                exitCode_ = exitCodeFor(cause);
                report(failure);
            }
        }
        notices_.finish(impatient);
        return exitCode_;
    }

private:
    /// A reading's state, fault and reason's code.
    using Told = std::tuple<CutState, SignalFault, std::string>;

    void warn(const std::string& warning) {
        notices_.add([warning] { printWarning(warning); });
    }

    void report(const std::exception_ptr& failure) {
        notices_.add([failure] {
            try {
                std::rethrow_exception(failure);
            } catch (const std::exception& cause) {
                reportFailure(cause);
            }
        });
    }

    void passWarnings() {
        for (const std::string& warning :
             publisher_ ? publisher_->takeWarnings() : std::vector<std::string>()) {
            warn(warning);
        }
    }

    void noticeLostOutput() {
        if (!events_.failure() || std::exchange(outputLost_, true)) {
            return;
        }
        if (engine_.writing()) {
            warn("The events can no longer be written. The recording goes on until the source ends, or "
                 "Ctrl-C.");
        } else {
            engine_.stop();
        }
    }

    void onOpened(const OpenedSource& source) {
        source_ = source.info;
        if (mode_ == ControlMode::Automatic && !source.machine.simulated && source.info.canWait) {
            warn("The signal is a replay or a simulation, but the overrides go to a real control.");
        }
    }

    void onControl(const ControlEvent& event) {
        print(event.time, eventName(event), controlMembers(event));
        if (eventName(event) == "error") {
            report(std::make_exception_ptr(Error(event.text)));
            exitCode_ = exitFailed;
        } else if (event.kind == ControlEvent::Kind::LeftAsIs) {
            warn(english(event.text));
        }
    }

    void keep(std::size_t place, const std::vector<Reading>& readings) {
        if (features_ && !attempt([&] { features_->write(place, readings); })) {
            features_.reset();
        }
    }

    void onBeside(std::size_t index, const std::vector<Reading>& readings) {
        keep(index + 1, readings);
        for (const Reading& reading : readings) {
            if (const Told now(reading.state, reading.fault, reading.reasonCode);
                std::exchange(beside_[index], now) != now) {
                printState(reading, request_.settings.beside[index].method);
            }
        }
    }

    void printState(const Reading& reading, std::string_view method) {
        Json::Members members{{"state", stateName(reading.state)},
                              {"method", method},
                              {"fault", faultName(reading.fault)},
                              {"reason", Json::messageOrNull(reading.reason)},
                              {"reason_code", Json::textOrNull(reading.reasonCode)},
                              {"rpm", reading.speedRpm},
                              {"chatter_hz", reading.chatterHz}};
        std::ranges::move(misfitMembers(reading.misfit), std::back_inserter(members));
        print(reading.time, "state", std::move(members));
    }

    void onAdvice(double time, const std::optional<Advice>& advice) {
        if (advice) {
            Json::Members members = adviceMembers(*advice);
            const Json tone = advice->chatterHz > 0.0 ? Json(advice->chatterHz) : Json();
            members.insert(members.begin(), {{"chatter_hz", tone}, {"rpm", advice->presentRpm}});
            print(time, "advice", std::move(members));
        }
    }

    void onGap(const Gap& gap) {
        const double rateHz = source_->stream.rateHz;
        print(static_cast<double>(gap.firstIndex) / rateHz, "gap",
              {{"lost_samples", gap.frames}, {"duration_s", static_cast<double>(gap.frames) / rateHz}});
    }

    void onFailure(double time, const Failure& failure) {
        print(time, "error", {{"message", english(failure.message)}});
        switch (failure.kind) {
        case Failure::Kind::Usage:
            failure_ = std::make_exception_ptr(UsageError(failure.message));
            break;
        case Failure::Kind::RateNeeded:
            failure_ = std::make_exception_ptr(RateNeeded(failure.message));
            break;
        case Failure::Kind::Source:
            failure_ = std::make_exception_ptr(Error(failure.message));
            break;
        }
    }

    void onRecorded(const RecordingResult& recorded) {
        if (!recorded.failure.empty()) {
            print(time_, "error", {{"message", english(recorded.failureText())}});
            report(std::make_exception_ptr(Error(recorded.failureText())));
            exitCode_ = exitFailed;
        }
        if (outputLost_) {
            engine_.stop();
        }
        if (result_) {
            onFinish(*result_);
        }
    }

    /// The summary is the last line, and by then the recording is whole.
    void onFinish(const RunResult& result) {
        if (engine_.writing()) {
            result_ = result;
            return;
        }
        if (shop_ && !std::exchange(shopFlushed_, true)) {
            // Later, as the shop has yet to hear that the run has ended.
            const auto flush = [this, result] {
                shop_->finish([this, result](bool stored) {
                    exitCode_ = stored ? exitCode_ : exitFailed;
                    onFinish(result);
                });
            };
            QMetaObject::invokeMethod(this, flush, Qt::QueuedConnection);
            return;
        }
        if (source_ || !failure_) {
            Json::Members members = summaryMembers(result.summary, request_.settings);
            members.emplace_back("simulated", source_ && source_->simulated);
            print(result.time, "summary", std::move(members));
        }
        QCoreApplication::quit();
    }

    void print(double time, std::string_view event, Json::Members members) {
        members.insert(members.begin(), {{"time_s", time}, {"event", event}});
        const std::string line = Json::object(members).text();
        if (publisher_) {
            publisher_->publish(line);
        }
        events_.add([line] { printLine(line); });
    }

    /// No exception may pass through the event loop, so a failed file ends the run instead, unless it
    /// records.
    bool attempt(const std::function<void()>& output) {
        try {
            output();
            return true;
        } catch (const Error&) {
            failure_ = std::current_exception();
            if (!engine_.writing()) {
                engine_.stop();
            }
            return false;
        }
    }

    PatientOutput events_;
    PatientOutput notices_; ///< a pipe of its own may be blocked
    bool outputLost_ = false;
    RunRequest request_;
    std::vector<std::optional<Told>> beside_; ///< as last printed
    ControlMode mode_ = ControlMode::AdviceOnly;
    std::optional<Publisher> publisher_;
    Engine engine_;
    std::unique_ptr<MonitorShop> shop_;
    bool shopFlushed_ = false;
    QTimer poll_;
    std::optional<SourceInfo> source_;
    std::optional<FeaturesFile> features_;
    std::exception_ptr failure_;
    std::optional<RunResult> result_; ///< while it waits for the recording
    double time_ = 0.0;
    int exitCode_ = exitDone;
};

/// Empty for any other source.
std::filesystem::path replayedFile(const std::string& address) {
    try {
        const Address parts(address);
        const bool named = parts.scheme() == "file" && !parts.target().empty();
        return named ? std::filesystem::absolute(parts.target()).lexically_normal() : std::filesystem::path();
    } catch (const Error&) {
        return {};
    }
}

StoredSettings storedFor(const std::string& address) {
    try {
        const std::filesystem::path file = replayedFile(address);
        return file.empty() ? StoredSettings() : storedSettingsOf(file);
    } catch (const Error&) {
        // Opening the source fails too, and that is told as an event.
        return {};
    }
}

std::optional<std::filesystem::path> recordingFile(const Arguments& arguments) {
    const std::optional<std::string> name = arguments.text("--record");
    if (!name) {
        return std::nullopt;
    }
    if (name->empty() || name == arguments.text("--features")) {
        throw UsageError("--record needs a file of its own, such as cut.chatter");
    }
    if (!lowerCase(*name).ends_with(".chatter")) {
        throw UsageError(
            "--record writes a session, so end its name in .chatter; convert makes other formats of it");
    }
    std::error_code absent;
    if (std::filesystem::exists(std::filesystem::symlink_status(*name, absent))) {
        throw Error(*name + ": exists already, and a recording replaces nothing; give another name");
    }
    if (!std::filesystem::is_directory(std::filesystem::absolute(*name).parent_path(), absent)) {
        throw Error(*name + ": cannot be written: its folder does not exist");
    }
    return *name;
}

int runMonitor(const Arguments& arguments) {
    const std::optional<ToolRequest> tool = toolRequestOf(arguments);
    RunRequest request{.open =
                           [address = arguments.text("--source").value(),
                            options = SourceOptions{.rateHz = readOptions(arguments).rateHz,
                                                    .group = readOptions(arguments).group,
                                                    .columns = readOptions(arguments).columns}] {
                               return openSource(address, options);
                           },
                       .settings =
                           analysisSettings(arguments, tool, storedFor(arguments.text("--source").value())),
                       .limitSeconds = arguments.number("--seconds"),
                       .setup = givenSetup(arguments, tool),
                       .recordTo = recordingFile(arguments),

                       .followProgram = arguments.has("--follow-program")};
    if (request.limitSeconds && *request.limitSeconds <= 0.0) {
        throw UsageError("--seconds must be above 0; leave it out to run until the source ends");
    }
    const RecordingScope scope = recordingScopeOf(arguments);
    request.machine = chosenMachine(arguments);
    int count = 1;
    std::string name = "chatterscope-cli";
    char* words = name.data();
    const QCoreApplication application(count, &words);
    EventPrinter printer(request);
    printer.setJob(jobOf(arguments));
    printer.setRecordingScope(scope);
    if (tool) {
        printer.useShop(*tool, jobOf(arguments), replayedFile(arguments.text("--source").value()).string());
    }
    if (const auto path = arguments.text("--features")) {
        refuseToOverwrite("--features", *path, Address(arguments.text("--source").value()).target());
        printer.writeFeatures(*path);
    }
    if (const auto address = arguments.text("--publish")) {
        printer.publishTo(*address);
    }
    return printer.run(arguments.has("--auto") ? ControlMode::Automatic : ControlMode::AdviceOnly);
}

} // namespace

Command monitorCommand() {
    std::vector<Option> options = withAnalysisOptions(withShiftOptions({
        {"--source", "URL", "The source's address, such as file:cut.wav or " + demoAddress(), true},
        {"--seconds", "S", "Stop after this much signal; by default at the source's end or on Ctrl-C"},
        {"--record", "F.chatter", "Record the run into a new session"},
        {"--machine", "URL", "The control that reports the speed, such as linuxcnc:HOST"},
        {"--auto", "", "Change the machine's overrides against chatter, within the limits"},
        {"--follow-program", "", "Watch only while the control runs a program with the spindle on"},
        {"--publish", "URL", "Send each event to an MQTT broker too: mqtt://HOST/TOPIC"},
        rateOption(),
        groupOption(),
        columnsOption(),
    }));
    return {"monitor", "Watch a live source, printing a JSON line for each event", std::move(options),
            runMonitor};
}

} // namespace chatter
