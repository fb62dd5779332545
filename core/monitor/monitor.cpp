#include "core/monitor/monitor.h"

#include "core/advise/speed_search.h"
#include "core/wording/run.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::chrono::microseconds framePeriod(1'000'000 / 30);
/// With the wait for a frame, it shows within a second.
constexpr std::chrono::milliseconds longestSilence(900);
/// The longest window of any method is 2 s, so a verdict older than this no longer speaks of the present.
constexpr double oldestReading = 3.0;

/// Of signal. A recording that is stopped in mid-run has the findings of at most so long before its end.
constexpr double tallyPeriod = 1.0;

void leaveUnjudged(std::vector<Reading>& readings) {
    for (Reading& reading : readings) {
        reading = {.time = reading.time,
                   .fault = reading.fault,
                   .reason = say::waitingForSpindle(),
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

Monitor::Monitor(const RunRequest& request, std::shared_ptr<PreRecordBuffer> preRecord, Listener listener)
    : display_(request.display),
      followsProgram_(request.followProgram),
      preRecord_(std::move(preRecord)),
      tell_(std::move(listener)),
      settings_(request),
      controller_(controllerListener()),
      reader_(request),
      thread_([this](const std::stop_token& abandon) { run(abandon); }) {}

void Monitor::stop() {
    stopped_ = true;
    reader_.stop();
}

MachineController::Listener Monitor::controllerListener() {
    const auto acted = [this](const ControlEvent& event) {
        const bool lost = event.kind == ControlEvent::Kind::LinkLost;
        preRecord_->log(lost ? LogEntry::Kind::Error : LogEntry::Kind::Command, event.text);
        tell_(event);
    };
    return {.acted = acted, .changed = tell_, .machineChanged = tell_};
}

MachineController::News Monitor::controllerNews() const {
    const std::shared_ptr<const Setup>& setup = settings_.user().setup ? settings_.user().setup : info_.setup;
    return {.situation = Situation{.limits = controlLimitsOf(setup.get()),
                                   .reading = time_ - heard_.time <= oldestReading ? heard_ : Reading{},
                                   .heardRpm = settings_.machineRpm(),
                                   .teeth = settings_.inForce().settings.conditions.teeth,
                                   .advice = advice_.solving() ? std::nullopt : advice_.advice(),
                                   .watching = watching_,
                                   .hearsRinging = settings_.inForce().settings.method == "auto",
                                   .depthKnown = settings_.inForce().settings.guidance.depth.has_value(),
                                   .speedDisputed = speedCheck_ && speedCheck_->disputed()},
            .signalTime = time_,
            .sampledAt = sampledAt_,
            .speeds = settings_.inForce().settings.limits};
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
    if (analysis_) {
        preRecord_->add(analysis_->tallies());
    }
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
    tell_(result);

    while (analysis_ && settings_.awaitChange(abandon)) {
        applySettings();
        tell_(SummaryChanged{summary(abandon), analysis_->conditions()});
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
            applySettings();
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
    const MachineInfo machine = opened.machine ? opened.machine->info() : MachineInfo{};
    analysis_.emplace(info_.stream, settings_.open(info_));
    if (info_.stored) {
        analysis_->setLeftOut(info_.stored->leftOut());
    }
    if (opened.machine && !machine.simulated) {
        speedCheck_.emplace();
    }
    analysedFrames_ = analysis_->analysedFrames();
    // As with advice: waiting for the disk costs such a run nothing.
    preRecord_->open(info_, info_.canWait && !display_);
    if (display_) {
        traces_.emplace(info_.stream.rateHz, analysis_->channels().front());
    }
    blockAt_ = Clock::now();
    silentAt_ = blockAt_ + longestSilence;
    tell_(OpenedSource{info_, analysis_->channels(), opened.machine != nullptr, machine});
    if (followsProgram_ && opened.machine) {
        watching_ = false;
        tell_(WatchingChanged{0.0, false});
    }
    controller_.open(opened.machine, controllerNews());
}

/// What a control does not tell does not keep monitoring waiting.
void Monitor::followProgram(const MachineState& machine) {
    const bool running = machine.programRunning.value_or(true);
    const bool watching = running && machine.spindleOn.value_or(true);
    if (std::exchange(watching_, watching) != watching) {
        tell_(WatchingChanged{time_, watching});
    }
    // A spindle that stops for a tool change does not end the program.
    if (programSeen_ && !running) {
        controller_.release();
    }
    programSeen_ = running && (programSeen_ || watching);
}

void Monitor::takeSpeed(const MachineState& machine) {
    if (speedCheck_) {
        const Message doubt = speedCheck_->update(time_, settings_.user().typed.speedRpm, machine, heard_);
        if (!doubt.empty()) {
            take(SourceWarning{doubt});
        }
    }
    // Advice outlasts the chatter, and is from the overrides under which that was heard.
    if (machine.linked && heard_.state == CutState::Chatter) {
        overrides_ = {machine.spindleOverride, machine.feedOverride};
    }
    // A spindle at rest has no speed to analyse by.
    settings_.setMachineSpeed(machine.speedRpm >= minSpeedRpm ? machine.speedRpm : std::nullopt,
                              speedCheck_ && !speedCheck_->typedHolds());
}

void Monitor::take(const SourceBlock& item) {
    // The pause between a device's bursts is no loss of signal.
    if (item.block.frames() == 0) {
        silentAt_ = Clock::now() + longestSilence;
        return;
    }
    takeSpeed(item.machine.value_or(MachineState()));
    if (followsProgram_ && item.machine) {
        followProgram(*item.machine);
    }
    for (Block& part : settings_.cut(item.block)) {
        index_ = part.firstIndex();
        applySettings();
        AnalysisStep step = analyse(part, item.readAt);
        record(std::move(part), std::move(step), item.machine);
    }
}

void Monitor::record(Block block, AnalysisStep step, const std::optional<MachineState>& machine) {
    JudgedBlock judged{std::make_shared<const Block>(std::move(block)), {}};
    step.beside.insert(step.beside.begin(), std::move(step.readings));
    const std::vector<std::int64_t> before = std::exchange(analysedFrames_, analysis_->analysedFrames());
    for (std::size_t choice = 0; choice < before.size(); ++choice) {
        for (Reading& reading : step.beside[choice]) {
            reading.spectrum.reset();
        }
        judged.byMethod.push_back({std::move(step.beside[choice]), analysedFrames_[choice] - before[choice]});
    }
    if (preRecord_->add(std::move(judged), settings_.inForce(), machine)) {
        take(SourceWarning{say::recordingFallsBehind()});
    }
    if (time_ >= talliedAt_ + tallyPeriod) {
        talliedAt_ = time_;
        preRecord_->add(analysis_->tallies());
    }
}

AnalysisStep Monitor::analyse(const Block& block, Clock::time_point readAt) {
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
        tell_(gap);
    }
    if (!step.readings.empty()) {
        tell_(ReadingsMade{0, step.readings});
    }
    for (std::size_t index = 0; index < step.beside.size(); ++index) {
        if (!step.beside[index].empty()) {
            tell_(ReadingsMade{index + 1, step.beside[index]});
        }
    }
    for (const Reading& reading : step.readings) {
        chatter_.hear(reading, settings_.inForce().settings.conditions.speedRpm);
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
    return step;
}

void Monitor::take(const SourceWarning& warning) {
    preRecord_->log(LogEntry::Kind::Warning, warning.message);
    tell_(RunWarning{warning.message});
}

void Monitor::take(const Failure& failure) {
    failed_ = true;
    preRecord_->log(LogEntry::Kind::Error, failure.message);
    tell_(RunFailed{time_, failure});
}

void Monitor::applySettings() {
    const int toolChanges = settings_.inForce().settings.guidance.toolChanges;
    for (const Message& refusal :
         settings_.applyTo(*analysis_, index_, speedCheck_ ? 0 : controller_.speedChanges())) {
        take(SourceWarning{refusal});
    }
    if (settings_.inForce().settings.guidance.toolChanges != toolChanges) {
        chatter_ = {};
    }
    if (const std::optional<std::size_t> shown = settings_.user().shownChannel;
        traces_ && shown && *shown < info_.stream.channels.size()) {
        traces_->showChannel(*shown);
    }
}

void Monitor::report(const Reading& reading) {
    if (!reading_ || reading.state != reading_->state || reading.fault != reading_->fault ||
        reading.reasonCode != reading_->reasonCode) {
        tell_(StateChanged{reading});
    }
    if (!alike(misfit_, reading.misfit)) {
        misfit_ = reading.misfit;
        tell_(MisfitChanged{reading.time, misfit_});
    }
    reading_ = reading;
}

void Monitor::reportIgnoredChannels() {
    if (std::vector<std::string> names = analysis_->ignoredChannels(); names != ignoredChannels_) {
        ignoredChannels_ = std::move(names);
        tell_(IgnoredChannelsChanged{time_, ignoredChannels_});
    }
}

std::shared_ptr<const Adviser> Monitor::adviser() {
    const std::shared_ptr<const Adviser>& plain = settings_.inForce().settings.guidance.adviser;
    if (!plain && controller_.mode() == ControlMode::Automatic) {
        return blind_;
    }
    if (!plain || !settings_.inForce().setup || controller_.mode() == ControlMode::AdviceOnly) {
        return plain;
    }
    if (std::exchange(searchingFor_, plain) != plain) {
        searching_ = searchingAdviser(plain, *settings_.inForce().setup);
    }
    return searching_;
}

void Monitor::reportAdvice(const std::stop_token& abandon) {
    // Where waiting costs no samples and no frames, the events are the same on a slow computer as on a fast.
    const bool mayWait = info_.canWait && !display_;
    std::optional<ChatteringCut> cut =
        watching_ && !chatter_.settling() ? analysis_->cutToAdvise() : std::nullopt;
    if (cut) {
        cut = controller_.terms(chatter_.steadied(*cut));
        // Only then, as each change of the cut asks for its advice anew.
        if (const auto& setup = settings_.inForce().setup; setup && setup->machine.spindleOverrideStep) {
            cut->spindleOverride = overrides_.first;
            cut->feedOverride = overrides_.second;
        }
    }
    if (advice_.update(cut, adviser(), mayWait, abandon)) {
        preRecord_->add(AdviceEntry{time_, advice_.advice()});
        tell_(AdviceEntry{time_, advice_.advice()});
    }
}

void Monitor::reportSilence() {
    if (silentAt_ && Clock::now() >= *silentAt_) {
        silentAt_.reset();
        heard_ = {.time = time_,
                  .fault = SignalFault::NoSignal,
                  .reason = say::noSamples(),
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
    tell_(gap);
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
    tell_(std::make_shared<const DisplayFrame>(
        DisplayFrame{traces_->take(), reading_.value_or(Reading{}), analysis_->conditions(), lostSamples_}));
}

} // namespace chatter
