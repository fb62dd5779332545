#include "core/jobs/live/engine.h"

#include "core/monitor/monitor.h"

namespace chatter {

/// The signal for each event.
struct Engine::Announcer {
    Engine& engine;

    void operator()(const OpenedSource& source) const { Q_EMIT engine.opened(source); }
    void operator()(const StateChanged& event) const { Q_EMIT engine.stateChanged(event.reading); }
    void operator()(const MisfitChanged& event) const {
        Q_EMIT engine.misfitChanged(event.time, event.misfit);
    }
    void operator()(const AdviceEntry& entry) const { Q_EMIT engine.adviceChanged(entry.time, entry.advice); }
    void operator()(const Gap& gap) const { Q_EMIT engine.gapFound(gap); }
    void operator()(const ControlStatus& status) const { Q_EMIT engine.controlChanged(status); }
    void operator()(const ControlEvent& event) const { Q_EMIT engine.controlActed(event); }
    void operator()(const MachineState& state) const { Q_EMIT engine.machineChanged(state); }
    void operator()(const RunWarning& warning) const { Q_EMIT engine.warned(warning.message); }
    void operator()(const RunFailed& event) const { Q_EMIT engine.failed(event.time, event.failure); }

    void operator()(const ReadingsMade& made) const {
        if (made.choice == 0) {
            Q_EMIT engine.readingsMade(made.readings);
        } else {
            Q_EMIT engine.besideRead(made.choice - 1, made.readings);
        }
    }

    void operator()(const IgnoredChannelsChanged& event) const {
        Q_EMIT engine.ignoredChannelsChanged(event.time, event.names);
    }

    void operator()(const WatchingChanged& event) const {
        Q_EMIT engine.watchingChanged(event.time, event.watching);
    }

    void operator()(const SummaryChanged& event) const {
        Q_EMIT engine.summaryChanged(event.summary, event.conditions);
    }

    void operator()(const std::shared_ptr<const DisplayFrame>& frame) const {
        // First, since a receiver may start another run.
        engine.run_->frameTaken();
        Q_EMIT engine.frameReady(frame);
    }

    void operator()(const RunResult& result) const {
        engine.running_ = false;
        engine.stopRecording();
        Q_EMIT engine.finished(result);
    }
};

Engine::Engine(QObject* parent) : QObject(parent), preRecord_(std::make_shared<PreRecordBuffer>()) {
    preRecord_->close();
}

Engine::~Engine() = default;

void Engine::start(const RunRequest& request) {
    run_.reset();
    stopRecording();
    running_ = true;
    preRecord_ = std::make_shared<PreRecordBuffer>();
    preRecord_->setJob(job_);
    if (request.recordTo) {
        record(*request.recordTo);
    }
    run_ = std::make_unique<Monitor>(request, preRecord_, [this, number = ++runNumber_](RunEvent event) {
        auto announce = [this, number, event = std::move(event)] {
            if (number == runNumber_) {
                std::visit(Announcer{*this}, event);
            }
        };
        QMetaObject::invokeMethod(this, std::move(announce), Qt::QueuedConnection);
    });
}

void Engine::stop() {
    if (run_) {
        run_->stop();
    }
}

void Engine::change(const std::function<void(UserSettings&)>& edit) {
    if (run_) {
        run_->change(edit);
    }
}

void Engine::setConditions(const CutConditions& typed) {
    change([&](UserSettings& settings) { settings.typed = typed; });
}

void Engine::setLimits(const SpeedLimits& limits) {
    change([&](UserSettings& settings) { settings.limits = limits; });
}

void Engine::setGuidance(const Guidance& guidance, std::shared_ptr<const Setup> setup) {
    change([&](UserSettings& settings) {
        settings.guidance = guidance;
        settings.setup = std::move(setup);
    });
}

void Engine::setProfile(const Profile& profile) {
    change([&](UserSettings& settings) { settings.profile = profile; });
}

void Engine::showChannel(std::size_t channel) {
    change([&](UserSettings& settings) { settings.shownChannel = channel; });
}

void Engine::setControlMode(ControlMode mode) {
    if (run_) {
        run_->controller().setMode(mode);
    }
}

void Engine::setControlLimits(const ControlLimits& limits) {
    if (run_) {
        run_->controller().setLimits(limits);
    }
}

bool Engine::applySpeed(double speedRpm) {
    return run_ && run_->controller().applySpeed(speedRpm);
}

bool Engine::applyFeed(double factor) {
    return run_ && run_->controller().applyFeed(factor);
}

void Engine::record(const std::filesystem::path& file) {
    const std::uint64_t number = ++recordings_;
    const auto queue = std::make_shared<RecordingQueue>();
    recorders_[number] =
        std::make_shared<Recorder>(queue, file, [this, number](const RecordingResult& result) {
            QMetaObject::invokeMethod(
                this, [this, number, result] { endRecording(number, result); }, Qt::QueuedConnection);
        });
    preRecord_->attach(queue, scope_);
    latestFile_ = file;
    savedSeconds_.reset();
    recording_ = number;
    Q_EMIT recordingChanged();
}

void Engine::stopRecording() {
    if (std::exchange(recording_, 0) != 0) {
        preRecord_->detach();
        Q_EMIT recordingChanged();
    }
}

double Engine::recordedSeconds() const {
    return preRecord_->recordedSeconds();
}

std::optional<RecordingPlace> Engine::placeInRecording(double time) const {
    const std::optional<TimeSpan> span = preRecord_->recordedSpan();
    if (!span || !(time >= span->start && time <= span->end) ||
        (savedSeconds_ && time - span->start >= *savedSeconds_)) {
        return std::nullopt;
    }
    return RecordingPlace{latestFile_, time - span->start};
}

void Engine::setRecordingScope(RecordingScope scope) {
    scope_ = scope;
}

void Engine::setJob(const JobDetails& details) {
    job_ = details;
    preRecord_->setJob(details);
}

void Engine::mark(const TimeSpan& span, std::optional<Outcome> label, const std::string& note) {
    preRecord_->add(Mark{.from = span.start, .to = span.end, .label = label, .note = note});
}

void Engine::endRecording(std::uint64_t number, const RecordingResult& result) {
    if (number == recordings_ && !result.failure.empty()) {
        savedSeconds_ = result.seconds;
    }
    if (number == recording_) {
        stopRecording();
    }
    recorders_.erase(number);
    Q_EMIT recordingEnded(result);
}

} // namespace chatter
