#include "core/engine/engine.h"

#include "core/engine/worker.h"

namespace chatter {

struct Engine::Run : Worker {
    using Worker::Worker;

    template <typename Value>
    void set(Value Controls::* control, const Value& value) {
        Controls changed = controls();
        changed.*control = value;
        setControls(changed);
    }
};

Engine::Engine(QObject* parent) : QObject(parent) {}

Engine::~Engine() = default;

void Engine::start(const RunRequest& request) {
    run_.reset();
    running_ = true;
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
    run_ = std::make_unique<Run>(request, post, [post](const RunResult& result) {
        post([result](Engine& engine) {
            engine.running_ = false;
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
        run_->set(&Worker::Controls::typed, typed);
    }
}

void Engine::setLimits(const SpeedLimits& limits) {
    if (run_) {
        run_->set(&Worker::Controls::limits, limits);
    }
}

void Engine::setGuidance(const Guidance& guidance) {
    if (run_) {
        run_->set(&Worker::Controls::guidance, guidance);
    }
}

void Engine::setProfile(const Profile& profile) {
    if (run_) {
        run_->set(&Worker::Controls::profile, profile);
    }
}

void Engine::showChannel(std::size_t channel) {
    if (run_) {
        run_->set(&Worker::Controls::shownChannel, std::optional(channel));
    }
}

bool Engine::applySpeed(double speedRpm) {
    const std::shared_ptr<Machine> machine = running_ ? run_->machine() : nullptr;
    if (!machine) {
        return false;
    }
    const MachineState state = machine->state();
    const std::optional<double> presentRpm =
        state.speedRpm ? state.speedRpm : run_->controls().typed.speedRpm;
    if (!(presentRpm >= minSpeedRpm)) {
        return false;
    }
    const double ratio = speedRpm / *presentRpm;
    machine->setOverrides(state.spindleOverride * ratio, state.feedOverride * ratio);
    return true;
}

} // namespace chatter
