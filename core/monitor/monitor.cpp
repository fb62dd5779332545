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

Worker::Worker(const RunRequest& request, std::shared_ptr<Tape> tape, Post post,
               std::function<void(const RunResult&)> postResult)
    : request_(request),
      tape_(std::move(tape)),
      post_(std::move(post)),
      postResult_(std::move(postResult)),
      wanted_{request.settings.conditions, request.settings.limits, request.settings.guidance,
              request.settings.profile, request.setup},
      pilot_(pilotListener()),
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

Pilot::Listener Worker::pilotListener() {
    return {.acted =
                [this](const ControlEvent& event) {
                    const bool lost = event.kind == ControlEvent::Kind::LinkLost;
                    tape_->log(lost ? LogEntry::Kind::Error : LogEntry::Kind::Command, event.text);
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

Pilot::News Worker::pilotNews() const {
    const std::shared_ptr<const Setup>& setup = applied_.setup ? applied_.setup : info_.setup;
    return {.situation = {.limits = controlLimitsOf(setup.get()),
                          .reading = time_ - heard_.time <= oldestReading ? heard_ : Reading{},
                          .heardRpm = machineRpm_,
                          .teeth = inForce_.settings.conditions.teeth,
                          .advice = desk_.solving() ? std::nullopt : desk_.advice(),
                          .watching = watching_,
                          .hearsRinging = inForce_.settings.method == "auto",
                          .depthKnown = inForce_.settings.guidance.depth.has_value()},
            .signalTime = time_,
            .sampledAt = sampledAt_,
            .speeds = inForce_.settings.limits};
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
    reportLastSilence();
    pilot_.close(abandon);
    tape_->close();
    if (analysis_) {
        sendFrame();
        desk_.close();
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
            pilot_.update(pilotNews());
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
    pilot_.open(opened.machine, pilotNews());
}

/// What a control does not tell does not keep monitoring waiting.
void Worker::followProgram(const MachineState& machine) {
    const bool running = machine.programRunning.value_or(true);
    const bool watching = running && machine.spindleOn.value_or(true);
    if (std::exchange(watching_, watching) != watching) {
        post_([time = time_, watching](Engine& engine) { Q_EMIT engine.watchingChanged(time, watching); });
    }
    // A spindle that stops for a tool change does not end the program.
    if (programSeen_ && !running) {
        pilot_.release();
    }
    programSeen_ = running && (programSeen_ || watching);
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
    if (request_.followProgram && item.machine) {
        followProgram(*item.machine);
    }
    for (Block& part : stored_.cut(item.block)) {
        index_ = part.firstIndex();
        applyControls();
        analyse(part, item.readAt);
        if (tape_->add(std::move(part), inForce_, item.machine)) {
            take(FeedWarning{"The recording cannot keep up and has a gap; monitoring is not affected. "
                             "Record to a faster disk."});
        }
    }
}

void Worker::analyse(const Block& block, Clock::time_point readAt) {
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

void Worker::take(const FeedWarning& warning) {
    tape_->log(LogEntry::Kind::Warning, warning.message);
    post_([text = QString::fromStdString(warning.message)](Engine& engine) { Q_EMIT engine.warned(text); });
}

void Worker::take(const Failure& failure) {
    failed_ = true;
    tape_->log(LogEntry::Kind::Error, failure.message);
    post_([time = time_, failure](Engine& engine) { Q_EMIT engine.failed(time, failure); });
}

/// The user's word goes before a session's, and that before the source's; but a speed that overrides move
/// is the machine's to tell.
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
    const bool reported = machineRpm_ && (realMachine_ || conditions.speedRpm == outdatedRpm_);
    conditions.speedRpm = conditions.speedRpm && !reported ? conditions.speedRpm : machineRpm_;
    conditions.teeth = conditions.teeth ? conditions.teeth : info_.teeth;
    if (!step.settings.guidance.depth) {
        step.settings.guidance.depth = info_.depth;
    }
    return step;
}

void Worker::applyControls() {
    if (const int changes = pilot_.speedChanges(); std::exchange(speedChanges_, changes) != changes) {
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

void Worker::reportIgnoredChannels() {
    if (std::vector<std::string> names = analysis_->ignoredChannels(); names != ignoredChannels_) {
        ignoredChannels_ = std::move(names);
        post_([time = time_, names = ignoredChannels_](Engine& engine) {
            Q_EMIT engine.ignoredChannelsChanged(time, names);
        });
    }
}

std::shared_ptr<const Adviser> Worker::adviser() {
    const std::shared_ptr<const Adviser>& plain = inForce_.settings.guidance.adviser;
    if (!plain || !inForce_.setup || pilot_.mode() == ControlMode::AdviceOnly) {
        return plain;
    }
    if (std::exchange(searchingFor_, plain) != plain) {
        searching_ = searchingAdviser(plain, *inForce_.setup);
    }
    return searching_;
}

void Worker::reportAdvice(const std::stop_token& abandon) {
    // Where waiting costs no samples and no frames, the events are the same on a slow computer as on a fast.
    const bool mayWait = info_.canWait && !request_.display;
    std::optional<ChatteringCut> cut =
        watching_ && !chatter_.settling() ? analysis_->cutToAdvise() : std::nullopt;
    if (cut) {
        cut = pilot_.terms(chatter_.steadied(*cut));
    }
    if (desk_.update(cut, adviser(), mayWait, abandon)) {
        tape_->add(AdviceEntry{time_, desk_.advice()});
        post_([time = time_, fresh = desk_.advice()](Engine& engine) {
            Q_EMIT engine.adviceChanged(time, fresh);
        });
    }
}

void Worker::reportSilence() {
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
void Worker::reportLastSilence() {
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

AnalysisSummary Worker::summary(const std::stop_token& abandon) const {
    AnalysisSummary summary = analysis_->summary(abandon);
    summary.lostSamples += lostAtEnd_;
    for (AnalysisSummary& beside : summary.beside) {
        beside.lostSamples += lostAtEnd_;
    }
    return summary;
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
