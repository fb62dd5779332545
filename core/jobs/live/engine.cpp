#include "core/jobs/live/engine.h"

#include "core/monitor/monitor.h"

namespace chatter {

struct Engine::Run : Monitor {
    using Monitor::Monitor;

    template <typename Value>
    void set(Value Controls::* control, const Value& value) {
        Controls changed = controls();
        changed.*control = value;
        setControls(changed);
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
    if (request.recordTo) {
        record(*request.recordTo);
    }
    const auto post = [this, number = ++runNumber_](std::function<void(Engine&)> deliver) {
        QMetaObject::invokeMethod(
            this,
            [this, number, deliver = std::move(deliver)] {
                if (number == runNumber_) {
                    deliver(*this);
                }
            },
            Qt::QueuedConnection);
    };
    run_ = std::make_unique<Run>(request, preRecord_, post, [post](const RunResult& result) {
        post([result](Engine& engine) {
            engine.running_ = false;
            engine.stopRecording();
            Q_EMIT engine.finished(result);
        });
    });
}

void Engine::stop() {
    if (run_) {
        run_->stop();
    }
}

void Engine::setConditions(const CutConditions& typed) {
    if (run_) {
        run_->set(&Monitor::Controls::typed, typed);
    }
}

void Engine::setLimits(const SpeedLimits& limits) {
    if (run_) {
        run_->set(&Monitor::Controls::limits, limits);
    }
}

void Engine::setGuidance(const Guidance& guidance, std::shared_ptr<const Setup> setup) {
    if (run_) {
        Monitor::Controls changed = run_->controls();
        changed.guidance = guidance;
        changed.setup = std::move(setup);
        run_->setControls(changed);
    }
}

void Engine::setProfile(const Profile& profile) {
    if (run_) {
        run_->set(&Monitor::Controls::profile, profile);
    }
}

void Engine::showChannel(std::size_t channel) {
    if (run_) {
        run_->set(&Monitor::Controls::shownChannel, std::optional(channel));
    }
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
    recorders_[number] = std::make_shared<Recorder>(file, [this, number](const RecordingResult& result) {
        QMetaObject::invokeMethod(
            this, [this, number, result] { endRecording(number, result); }, Qt::QueuedConnection);
    });
    preRecord_->attach(recorders_[number]);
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

void Engine::mark(const TimeSpan& span, std::optional<CutLabel> label, const std::string& note) {
    preRecord_->add(Mark{.from = span.start, .to = span.end, .label = label, .note = note});
}

void Engine::endRecording(std::uint64_t number, const RecordingResult& result) {
    if (number == recording_) {
        stopRecording();
    }
    recorders_.erase(number);
    Q_EMIT recordingEnded(result);
}

} // namespace chatter
