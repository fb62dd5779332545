#include "core/engine/worker.h"

#include "core/base/error.h"
#include "core/engine/engine.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::chrono::microseconds framePeriod(1'000'000 / 30);
constexpr std::chrono::seconds longestSilence(1);

} // namespace

Worker::Worker(const RunRequest& request, std::shared_ptr<Tape> tape, Post post,
               std::function<void(const RunResult&)> postResult)
    : request_(request),
      tape_(std::move(tape)),
      post_(std::move(post)),
      postResult_(std::move(postResult)),
      wanted_{request.settings.conditions, request.settings.limits, request.settings.guidance,
              request.settings.profile, request.setup},
      applied_(wanted_),
      feed_(request),
      thread_([this](const std::stop_token& abandon) { run(abandon); }) {}

void Worker::stop() {
    stopped_ = true;
    feed_.stop();
}

Worker::Controls Worker::controls() const {
    const std::scoped_lock lock(mutex_);
    return wanted_;
}

void Worker::setControls(const Controls& controls) {
    const std::scoped_lock lock(mutex_);
    wanted_ = controls;
    controlsChanged_.notify_all();
}

std::shared_ptr<Machine> Worker::machine() const {
    const std::scoped_lock lock(mutex_);
    return machine_;
}

void Worker::run(const std::stop_token& abandon) {
    const std::stop_callback wake(abandon, [this] { feed_.stop(); });
    RunResult result;
    try {
        follow(abandon);
    } catch (const std::exception&) {
        take(currentFailure());
        feed_.stop();
    }
    tape_->close();
    if (analysis_) {
        sendFrame();
        desk_.close();
        result.summary = analysis_->summary(abandon);
    }
    result.time = time_;
    if (failed_ || stopped_) {
        result.ending = failed_ ? Ending::Failed : Ending::Stopped;
    }
    postResult_(result);

    while (analysis_) {
        std::unique_lock lock(mutex_);
        if (!controlsChanged_.wait(lock, abandon, [this] { return wanted_ != applied_; })) {
            return;
        }
        lock.unlock();
        applyControls();
        post_([summary = analysis_->summary(abandon), conditions = analysis_->conditions()](Engine& engine) {
            Q_EMIT engine.summaryChanged(summary, conditions);
        });
    }
}

void Worker::follow(const std::stop_token& abandon) {
    Clock::time_point nextFrame = Clock::now();
    while (!abandon.stop_requested() && !feed_.queue().drained()) {
        const Clock::time_point before = Clock::now();
        const std::optional<FeedItem> item =
            feed_.queue().pop(nextFrame > before ? nextFrame : before + framePeriod / 4);
        if (item) {
            std::visit([this](const auto& content) { take(content); }, *item);
        } else if (analysis_) {
            applyControls();
        }
        if (analysis_) {
            reportSilence();
            reportAdvice(abandon);
        }
        const Clock::time_point now = Clock::now();
        if (now >= nextFrame && (!traces_ || (newsForFrame_ && !frameUnderway_))) {
            sendFrame();
            // A frame that is a little late keeps the beat; after a stall there is no catching up.
            nextFrame = (now - nextFrame < framePeriod ? nextFrame : now) + framePeriod;
        }
    }
}

void Worker::take(const FeedOpened& opened) {
    info_ = opened.info;
    if (info_.teeth) {
        info_.teeth = audibleTeeth(*info_.teeth);
    }
    if (info_.stored) {
        stored_ = *info_.stored;
    }
    inForce_ = stored_.at(0, request_.settings);
    offered_ = inForce_.settings;
    analysis_.emplace(info_.stream, offered_);
    // As with advice: waiting for the disk costs such a run nothing.
    tape_->open(info_, info_.canWait && !request_.display);
    if (request_.display) {
        traces_.emplace(info_.stream.rateHz, analysis_->channels().front());
    }
    {
        const std::scoped_lock lock(mutex_);
        machine_ = opened.machine;
    }
    silentAt_ = Clock::now() + longestSilence;
    post_([source = OpenedSource{info_, analysis_->channels(), opened.machine != nullptr}](Engine& engine) {
        Q_EMIT engine.opened(source);
    });
}

void Worker::take(const FeedBlock& item) {
    // The pause between a device's bursts is no loss of signal.
    if (item.block.frames() == 0) {
        silentAt_ = Clock::now() + longestSilence;
        return;
    }
    // A spindle at rest has no speed to analyse by.
    machineRpm_ =
        item.machine && item.machine->speedRpm >= minSpeedRpm ? item.machine->speedRpm : std::nullopt;
    for (Block& part : stored_.cut(item.block)) {
        index_ = part.firstIndex();
        applyControls();
        analyse(part);
        if (tape_->add(std::move(part), inForce_, item.machine)) {
            take(FeedWarning{"The recording cannot keep up and has a gap; monitoring is not affected. "
                             "Record to a faster disk."});
        }
    }
}

void Worker::analyse(const Block& block) {
    const AnalysisStep step = analysis_->push(block);
    time_ = static_cast<double>(block.endIndex()) / info_.stream.rateHz;
    for (const Gap& gap : step.gaps) {
        lostSamples_ += gap.frames;
        post_([gap](Engine& engine) { Q_EMIT engine.gapFound(gap); });
    }
    if (!step.readings.empty()) {
        post_([readings = step.readings](Engine& engine) { Q_EMIT engine.readingsMade(readings); });
    }
    for (std::size_t index = 0; index < step.beside.size(); ++index) {
        if (!step.beside[index].empty()) {
            post_([index, readings = step.beside[index]](Engine& engine) {
                Q_EMIT engine.besideRead(index, readings);
            });
        }
    }
    for (const Reading& reading : step.readings) {
        report(reading);
    }
    if (traces_) {
        traces_->push(block, step);
    }
    newsForFrame_ = true;
    // Missing values are no more a signal than missing blocks are.
    const auto holdsValues = [&](std::size_t channel) {
        return std::ranges::any_of(block.channel(channel), [](double value) { return std::isfinite(value); });
    };
    if (std::ranges::all_of(analysis_->channels(), holdsValues)) {
        silentAt_ = Clock::now() + longestSilence;
    }
}

void Worker::take(const FeedWarning& warning) {
    tape_->log(LogEntry::Kind::Warning, warning.message);
    post_([text = QString::fromStdString(warning.message)](Engine& engine) { Q_EMIT engine.warned(text); });
}

void Worker::take(const Failure& failure) {
    failed_ = true;
    tape_->log(LogEntry::Kind::Error, failure.message);
    post_([time = time_, failure](Engine& engine) { Q_EMIT engine.failed(time, failure); });
}

/// The user's word goes before a session's, and that before the source's.
SettingsStep Worker::wantedSettings() const {
    AnalysisSettings given = request_.settings;
    given.conditions = applied_.typed;
    given.limits = applied_.limits;
    given.guidance = applied_.guidance;
    given.profile = applied_.profile;
    SettingsStep step = stored_.at(index_, given);
    if (given.guidance.adviser) {
        step.setup = applied_.setup;
    }
    CutConditions& conditions = step.settings.conditions;
    conditions = {conditions.speedRpm ? conditions.speedRpm : machineRpm_,
                  conditions.teeth ? conditions.teeth : info_.teeth};
    if (!step.settings.guidance.depth) {
        step.settings.guidance.depth = info_.depth;
    }
    return step;
}

void Worker::applyControls() {
    applied_ = controls();
    const SettingsStep wanted = wantedSettings();
    const auto offer = [&]<typename Value>(Value AnalysisSettings::* setting,
                                           void (Analysis::*set)(const Value&)) {
        const Value& value = wanted.settings.*setting;
        if (offered_.*setting == value) {
            return;
        }
        offered_.*setting = value;
        try {
            ((*analysis_).*set)(value);
            inForce_.settings.*setting = value;
        } catch (const UsageError& error) {
            take(FeedWarning{error.what()});
        }
    };
    offer(&AnalysisSettings::conditions, &Analysis::setConditions);
    offer(&AnalysisSettings::guidance, &Analysis::setGuidance);
    offer(&AnalysisSettings::limits, &Analysis::setLimits);
    offer(&AnalysisSettings::profile, &Analysis::setProfile);
    inForce_.settings.conditions = analysis_->conditions();
    inForce_.setup = wanted.setup;
    if (traces_ && applied_.shownChannel && *applied_.shownChannel < info_.stream.channels.size()) {
        traces_->showChannel(*applied_.shownChannel);
    }
}

void Worker::report(const Reading& reading) {
    if (!reading_ || reading.state != reading_->state || reading.fault != reading_->fault) {
        post_([reading](Engine& engine) { Q_EMIT engine.stateChanged(reading); });
    }
    reading_ = reading;
}

void Worker::reportAdvice(const std::stop_token& abandon) {
    // Where waiting costs no samples and no frames, the events are the same on a slow computer as on a fast.
    const bool mayWait = info_.canWait && !request_.display;
    if (desk_.update(analysis_->cutToAdvise(), inForce_.settings.guidance.adviser, mayWait, abandon)) {
        tape_->add(AdviceEntry{time_, desk_.advice()});
        post_([time = time_, fresh = desk_.advice()](Engine& engine) {
            Q_EMIT engine.adviceChanged(time, fresh);
        });
    }
}

void Worker::reportSilence() {
    if (silentAt_ && Clock::now() >= *silentAt_) {
        silentAt_.reset();
        report({.time = time_, .fault = SignalFault::NoSignal, .reason = "The source sends no samples."});
        newsForFrame_ = true;
    }
}

void Worker::sendFrame() {
    if (!traces_) {
        return;
    }
    newsForFrame_ = false;
    frameUnderway_ = true;
    auto frame = std::make_shared<const DisplayFrame>(
        DisplayFrame{traces_->take(), reading_.value_or(Reading{}), analysis_->conditions(), lostSamples_});
    post_([this, frame = std::move(frame)](Engine& engine) {
        // First, since a receiver may start another run, which ends this worker.
        frameUnderway_ = false;
        Q_EMIT engine.frameReady(frame);
    });
}

} // namespace chatter
