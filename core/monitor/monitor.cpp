#include "core/monitor/monitor.h"

#include "core/base/error.h"
#include "core/jobs/live/engine.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::chrono::microseconds framePeriod(1'000'000 / 30);
/// With the wait for a frame, it shows within a second.
constexpr std::chrono::milliseconds longestSilence(900);
/// The longest window of any method is 2 s, so a verdict older than this no longer speaks of the present.
constexpr double oldestReading = 3.0;

void leaveUnjudged(std::vector<Reading>& readings) {
    for (Reading& reading : readings) {
        reading = {.time = reading.time,
                   .fault = reading.fault,
                   .reason = "Waiting for a program to run with the spindle on.",
                   .reasonCode = "no-program",
                   .features = Features(reading.features.size())};
    }
}

bool alike(const std::optional<Misfit>& first, const std::optional<Misfit>& second) {
    if (!first || !second) {
        return !first && !second;
    }
    return first->teeth == second->teeth && withinShare(second->speedRpm, first->speedRpm, speedUncertainty);
}

} // namespace

Monitor::Monitor(const RunRequest& request, std::shared_ptr<PreRecordBuffer> preRecord, Post post,
                 std::function<void(const RunResult&)> postResult)
    : request_(request),
      preRecord_(std::move(preRecord)),
      post_(std::move(post)),
      postResult_(std::move(postResult)),
      wanted_{request.settings.conditions, request.settings.limits, request.settings.guidance,
              request.settings.profile, request.setup},
      controller_(controllerListener()),
      applied_(wanted_),
      reader_(request),
      thread_([this](const std::stop_token& abandon) { run(abandon); }) {}

void Monitor::stop() {
    stopped_ = true;
    reader_.stop();
}

Monitor::Controls Monitor::controls() const {
    const std::scoped_lock lock(mutex_);
    return wanted_;
}

void Monitor::setControls(const Controls& controls) {
    const std::scoped_lock lock(mutex_);
    wanted_ = controls;
    controlsChanged_.notify_all();
}

MachineController::Listener Monitor::controllerListener() {
    return {.acted =
                [this](const ControlEvent& event) {
                    const bool lost = event.kind == ControlEvent::Kind::LinkLost;
                    preRecord_->log(lost ? LogEntry::Kind::Error : LogEntry::Kind::Command, event.text);
                    post_([event](Engine& engine) { Q_EMIT engine.controlActed(event); });
                },
            .changed =
                [this](const ControlStatus& status) {
                    post_([status](Engine& engine) { Q_EMIT engine.controlChanged(status); });
                },
            .machineChanged =
                [this](const MachineState& state) {
                    post_([state](Engine& engine) { Q_EMIT engine.machineChanged(state); });
                }};
}

MachineController::News Monitor::controllerNews() const {
    const std::shared_ptr<const Setup>& setup = applied_.setup ? applied_.setup : info_.setup;
    return {.situation = {.limits = controlLimitsOf(setup.get()),
                          .reading = time_ - heard_.time <= oldestReading ? heard_ : Reading{},
                          .heardRpm = machineRpm_,
                          .teeth = inForce_.settings.conditions.teeth,
                          .advice = advice_.solving() ? std::nullopt : advice_.advice(),
                          .watching = watching_,
                          .hearsRinging = inForce_.settings.method == "auto",
                          .depthKnown = inForce_.settings.guidance.depth.has_value()},
            .signalTime = time_,
            .sampledAt = sampledAt_,
            .speeds = inForce_.settings.limits};
}

void Monitor::run(const std::stop_token& abandon) {
    const std::stop_callback wake(abandon, [this] { reader_.stop(); });
    RunResult result;
    try {
        follow(abandon);
    } catch (const std::exception&) {
        take(currentFailure());
        reader_.stop();
    }
    reportLastSilence();
    controller_.close(abandon);
    preRecord_->close();
    if (analysis_) {
        sendFrame();
        advice_.close();
        result.summary = summary(abandon);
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
        post_([summary = summary(abandon), conditions = analysis_->conditions()](Engine& engine) {
            Q_EMIT engine.summaryChanged(summary, conditions);
        });
    }
}

void Monitor::follow(const std::stop_token& abandon) {
    Clock::time_point nextFrame = Clock::now();
    while (!abandon.stop_requested() && !reader_.queue().drained()) {
        const Clock::time_point before = Clock::now();
        const std::optional<SourceItem> item =
            reader_.queue().pop(nextFrame > before ? nextFrame : before + framePeriod / 4);
        if (item) {
            std::visit([this](const auto& content) { take(content); }, *item);
        } else if (analysis_) {
            applyControls();
        }
        if (analysis_) {
            reportSilence();
            reportAdvice(abandon);
            controller_.update(controllerNews());
        }
        const Clock::time_point now = Clock::now();
        if (now >= nextFrame && (!traces_ || (newsForFrame_ && !frameUnderway_))) {
            sendFrame();
            // A frame that is a little late keeps the beat; after a stall there is no catching up.
            nextFrame = (now - nextFrame < framePeriod ? nextFrame : now) + framePeriod;
        }
    }
}

void Monitor::take(const SourceOpened& opened) {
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
    preRecord_->open(info_, info_.canWait && !request_.display);
    if (request_.display) {
        traces_.emplace(info_.stream.rateHz, analysis_->channels().front());
    }
    blockAt_ = Clock::now();
    silentAt_ = blockAt_ + longestSilence;
    const OpenedSource source{info_, analysis_->channels(), opened.machine != nullptr,
                              opened.machine ? opened.machine->info() : MachineInfo{}};
    post_([source](Engine& engine) { Q_EMIT engine.opened(source); });
    realMachine_ = opened.machine && !source.machine.simulated;
    if (request_.followProgram && opened.machine) {
        watching_ = false;
        post_([](Engine& engine) { Q_EMIT engine.watchingChanged(0.0, false); });
    }
    controller_.open(opened.machine, controllerNews());
}

/// What a control does not tell does not keep monitoring waiting.
void Monitor::followProgram(const MachineState& machine) {
    const bool running = machine.programRunning.value_or(true);
    const bool watching = running && machine.spindleOn.value_or(true);
    if (std::exchange(watching_, watching) != watching) {
        post_([time = time_, watching](Engine& engine) { Q_EMIT engine.watchingChanged(time, watching); });
    }
    // A spindle that stops for a tool change does not end the program.
    if (programSeen_ && !running) {
        controller_.release();
    }
    programSeen_ = running && (programSeen_ || watching);
}

void Monitor::take(const SourceBlock& item) {
    // The pause between a device's bursts is no loss of signal.
    if (item.block.frames() == 0) {
        silentAt_ = Clock::now() + longestSilence;
        return;
    }
    // A spindle at rest has no speed to analyse by.
    machineRpm_ =
        item.machine && item.machine->speedRpm >= minSpeedRpm ? item.machine->speedRpm : std::nullopt;
    if (request_.followProgram && item.machine) {
        followProgram(*item.machine);
    }
    for (Block& part : stored_.cut(item.block)) {
        index_ = part.firstIndex();
        applyControls();
        analyse(part, item.readAt);
        if (preRecord_->add(std::move(part), inForce_, item.machine)) {
            take(SourceWarning{"The recording cannot keep up and has a gap; monitoring is not affected. "
                               "Record to a faster disk."});
        }
    }
}

void Monitor::analyse(const Block& block, Clock::time_point readAt) {
    AnalysisStep step = analysis_->push(block);
    if (!step.readings.empty()) {
        heard_ = step.readings.back();
    }
    if (!watching_) {
        leaveUnjudged(step.readings);
        std::ranges::for_each(step.beside, leaveUnjudged);
    }
    time_ = static_cast<double>(block.endIndex()) / info_.stream.rateHz;
    blockAt_ = Clock::now();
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
        chatter_.hear(reading, inForce_.settings.conditions.speedRpm);
        report(reading);
    }
    reportIgnoredChannels();
    if (traces_) {
        traces_->push(block, step);
    }
    newsForFrame_ = true;
    // Missing values are no more a signal than missing blocks are.
    const auto holdsValues = [&](std::size_t channel) {
        return std::ranges::any_of(block.channel(channel), [](double value) { return std::isfinite(value); });
    };
    if (std::ranges::all_of(analysis_->channels(), holdsValues)) {
        sampledAt_ = readAt;
        silentAt_ = Clock::now() + longestSilence;
    }
}

void Monitor::take(const SourceWarning& warning) {
    preRecord_->log(LogEntry::Kind::Warning, warning.message);
    post_([text = QString::fromStdString(warning.message)](Engine& engine) { Q_EMIT engine.warned(text); });
}

void Monitor::take(const Failure& failure) {
    failed_ = true;
    preRecord_->log(LogEntry::Kind::Error, failure.message);
    post_([time = time_, failure](Engine& engine) { Q_EMIT engine.failed(time, failure); });
}

/// The user's word goes before a session's, and that before the source's; but a speed that overrides move
/// is the machine's to tell.
SettingsStep Monitor::wantedSettings() const {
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
    const bool reported = machineRpm_ && (realMachine_ || conditions.speedRpm == outdatedRpm_);
    conditions.speedRpm = conditions.speedRpm && !reported ? conditions.speedRpm : machineRpm_;
    conditions.teeth = conditions.teeth ? conditions.teeth : info_.teeth;
    if (!step.settings.guidance.depth) {
        step.settings.guidance.depth = info_.depth;
    }
    return step;
}

void Monitor::applyControls() {
    if (const int changes = controller_.speedChanges(); std::exchange(speedChanges_, changes) != changes) {
        outdatedRpm_ = applied_.typed.speedRpm;
    }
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
            take(SourceWarning{error.what()});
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

void Monitor::report(const Reading& reading) {
    if (!reading_ || reading.state != reading_->state || reading.fault != reading_->fault ||
        reading.reasonCode != reading_->reasonCode) {
        post_([reading](Engine& engine) { Q_EMIT engine.stateChanged(reading); });
    }
    if (!alike(misfit_, reading.misfit)) {
        misfit_ = reading.misfit;
        post_([time = reading.time, misfit = misfit_](Engine& engine) {
            Q_EMIT engine.misfitChanged(time, misfit);
        });
    }
    reading_ = reading;
}

void Monitor::reportIgnoredChannels() {
    if (std::vector<std::string> names = analysis_->ignoredChannels(); names != ignoredChannels_) {
        ignoredChannels_ = std::move(names);
        post_([time = time_, names = ignoredChannels_](Engine& engine) {
            Q_EMIT engine.ignoredChannelsChanged(time, names);
        });
    }
}

std::shared_ptr<const Adviser> Monitor::adviser() {
    const std::shared_ptr<const Adviser>& plain = inForce_.settings.guidance.adviser;
    if (!plain || !inForce_.setup || controller_.mode() == ControlMode::AdviceOnly) {
        return plain;
    }
    if (std::exchange(searchingFor_, plain) != plain) {
        searching_ = searchingAdviser(plain, *inForce_.setup);
    }
    return searching_;
}

void Monitor::reportAdvice(const std::stop_token& abandon) {
    // Where waiting costs no samples and no frames, the events are the same on a slow computer as on a fast.
    const bool mayWait = info_.canWait && !request_.display;
    std::optional<ChatteringCut> cut =
        watching_ && !chatter_.settling() ? analysis_->cutToAdvise() : std::nullopt;
    if (cut) {
        cut = controller_.terms(chatter_.steadied(*cut));
    }
    if (advice_.update(cut, adviser(), mayWait, abandon)) {
        preRecord_->add(AdviceEntry{time_, advice_.advice()});
        post_([time = time_, fresh = advice_.advice()](Engine& engine) {
            Q_EMIT engine.adviceChanged(time, fresh);
        });
    }
}

void Monitor::reportSilence() {
    if (silentAt_ && Clock::now() >= *silentAt_) {
        silentAt_.reset();
        heard_ = {.time = time_,
                  .fault = SignalFault::NoSignal,
                  .reason = "The source sends no samples.",
                  .reasonCode = "no-signal"};
        report(heard_);
        newsForFrame_ = true;
    }
}

/// No later block tells how much a device has lost that is still silent at the end, so the clock must.
void Monitor::reportLastSilence() {
    const Clock::duration silence = Clock::now() - blockAt_;
    if (!analysis_ || info_.canWait || silentAt_ || silence < longestSilence) {
        return;
    }
    const double rateHz = info_.stream.rateHz;
    const Gap gap{std::llround(time_ * rateHz),
                  std::llround(std::chrono::duration<double>(silence).count() * rateHz)};
    lostAtEnd_ = gap.frames;
    lostSamples_ += gap.frames;
    post_([gap](Engine& engine) { Q_EMIT engine.gapFound(gap); });
}

AnalysisSummary Monitor::summary(const std::stop_token& abandon) const {
    AnalysisSummary summary = analysis_->summary(abandon);
    summary.lostSamples += lostAtEnd_;
    for (AnalysisSummary& beside : summary.beside) {
        beside.lostSamples += lostAtEnd_;
    }
    return summary;
}

void Monitor::sendFrame() {
    if (!traces_) {
        return;
    }
    newsForFrame_ = false;
    frameUnderway_ = true;
    auto frame = std::make_shared<const DisplayFrame>(
        DisplayFrame{traces_->take(), reading_.value_or(Reading{}), analysis_->conditions(), lostSamples_});
    post_([this, frame = std::move(frame)](Engine& engine) {
        // First, since a receiver may start another run, which ends this monitor.
        frameUnderway_ = false;
        Q_EMIT engine.frameReady(frame);
    });
}

} // namespace chatter
