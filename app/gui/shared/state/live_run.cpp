#include "app/gui/shared/state/live_run.h"

#include "app/gui/shared/state/detector_memory.h"
#include "app/gui/shared/state/device_memory.h"
#include "core/advise/learning_adviser.h"
#include "core/advise/speed_rule.h"
#include "core/analysis/replay.h"
#include "core/base/error.h"
#include "core/detect/stretch_log.h"
#include "devices/open_source.h"

#include <QSettings>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

/// A recording is one cut. Sensors all listen to the one that goes on at the machine.
bool sameCut(const SourceChoice& first, const SourceChoice& second) {
    return (!first.file.isEmpty() && first.file == second.file) ||
           (!first.device.isEmpty() && !second.device.isEmpty());
}

constexpr std::array rememberedJobKeys{std::pair{QLatin1String("job/job"), &JobDetails::job},
                                       std::pair{QLatin1String("job/part"), &JobDetails::part},
                                       std::pair{QLatin1String("job/operator"), &JobDetails::operatorName}};

bool clash(const SpeedLimits& limits) {
    return limits.maxRpm && limits.minRpm > limits.maxRpm;
}

} // namespace

LiveRun::LiveRun() : settings_(recallDetectors()) {
    for (const auto& [key, member] : rememberedJobKeys) {
        job_.*member = QSettings().value(key).toString().toStdString();
    }
    engine_.setJob(job_);
    offerLastSensor();
    connect(&machine_, &MachineLink::rewired, this, [this] {
        if (engine_.running() && !source_->device.isEmpty()) {
            start();
        }
    });
    connect(&machine_, &MachineLink::changed, this, &LiveRun::applyLimits);
    connect(&engine_, &Engine::failed, this, [this] {
        takeSurvey();
        if (!adoptStored()) {
            recover();
        }
    });
    connect(&engine_, &Engine::opened, this, [this](const OpenedSource& opened) {
        takeSurvey();
        machine_.adopt(opened, survey_->machine);
        rememberUse(source_->address);
        if (!opened.info.title.empty()) {
            source_->label = QString::fromStdString(opened.info.title);
        }
        adoptStored();
    });
    connect(&engine_, &Engine::recordingEnded, this, [this](const RecordingResult& result) {
        if (result.seconds > 0.0) {
            Q_EMIT recorded(QString::fromStdString(result.file.string()));
        }
    });
}

SpeedLimits LiveRun::limits() const {
    SpeedLimits both = intersection(settings_.limits, machine_.typedLimits().speeds());
    // The engine would refuse them, and watch no cut. A range of one speed leaves as little to advise.
    if (clash(both)) {
        both.minRpm = both.maxRpm;
    }
    return both;
}

void LiveRun::applyLimits() {
    engine_.setLimits(limits());
    const bool clashes = clash(intersection(settings_.limits, machine_.typedLimits().speeds()));
    if (std::exchange(limitsClash_, clashes) != clashes && clashes) {
        Q_EMIT noticed(
            tr("The lowest speed is above the highest, so no speed can be advised. Check the speed "
               "limits above the banner and in Run > Machine."));
    }
}

bool LiveRun::forgetCut() {
    settings_.guidance.told.clear();
    const CutConditions typed = std::exchange(settings_.conditions, {});
    return std::exchange(settings_.guidance.depth, std::nullopt) || typed != CutConditions();
}

void LiveRun::takeSource(SourceChoice source) {
    source_ = std::move(source);
    rateHz_.reset();
    fit_ = {};
    if (std::exchange(storedProfile_, std::nullopt)) {
        useDetectorsOf(recallDetectors());
    }
    setChoices(settings_, choicesForAnotherSource(settings_));
    Q_EMIT settingsChanged();
}

void LiveRun::open(SourceChoice source) {
    // What is typed before any source has run is meant for the first.
    const bool forgotten = survey_ && !sameCut(*source_, source) && forgetCut();
    takeSource(std::move(source));
    Q_EMIT sourceChosen();
    start();
    if (forgotten) {
        Q_EMIT noticed(tr("What you typed for the last cut has been cleared. Type the speed and the teeth of "
                          "this one."));
    }
}

void LiveRun::openSimulation(SourceChoice source) {
    forgetCut();
    settings_.limits = {};
    open(std::move(source));
}

void LiveRun::openDemo() {
    SourceChoice demo = addressChoice(QString::fromStdString(demoAddress()));
    demo.label = tr("Simulated cut");
    openSimulation(std::move(demo));
}

void LiveRun::offerSensor(const QString& address) {
    SourceChoice sensor = addressChoice(address);
    if (sensor.device.isEmpty() || (source_ && source_->device == sensor.device)) {
        return;
    }
    if (survey_ && !sameCut(*source_, sensor)) {
        forgetCut();
    }
    sensor.label = sensor.device;
    // The channels that are remembered are those of the sensor that was used last.
    if (source_) {
        takeSource(std::move(sensor));
    } else {
        source_ = std::move(sensor);
    }
    Q_EMIT sourceOffered();
}

bool LiveRun::offerLastSensor() {
    const QStringList used = usedDevices();
    if (used.isEmpty()) {
        return false;
    }
    if (engine_.running()) {
        open(addressChoice(used.front()));
    } else {
        offerSensor(used.front());
    }
    return true;
}

void LiveRun::setRate(double rateHz) {
    rateHz_ = rateHz;
    start();
}

void LiveRun::setSettings(const AnalysisSettings& settings) {
    const AnalysisSettings before = std::exchange(settings_, settings);
    const bool otherDetectors = allChoices(settings_) != allChoices(before);
    bool mended = false;
    if (otherDetectors || settings_.profile != before.profile) {
        rememberDetectors(settings_);
    }
    for (const auto& [name, fit] : fit_.methods) {
        const DetectorMethod& method = detectorMethod(name);
        mended = mended || (!fit.problem.empty() &&
                            tuningOf(method, settings_.profile) != tuningOf(method, before.profile));
    }
    Q_EMIT settingsChanged();
    const bool otherStart = survey_ && settings_.conditions.cutting != before.conditions.cutting;
    if (otherDetectors || mended || otherStart) {
        start();
    } else {
        engine_.setProfile(givenProfile());
        engine_.setConditions(settings_.conditions);
        applyLimits();
        engine_.setGuidance(settings_.guidance, setup_);
    }
}

void LiveRun::setConditions(const CutConditions& conditions) {
    AnalysisSettings changed = settings_;
    changed.conditions = conditions;
    setSettings(changed);
}

void LiveRun::tell(const Observation& cut) {
    AnalysisSettings changed = settings_;
    changed.guidance.told = overruled(changed.guidance.told, {cut});
    setSettings(changed);
    Observation withDepth = cut;
    withDepth.depth = cut.depth ? cut.depth : settings_.guidance.depth;
    Q_EMIT told(withDepth);
}

void LiveRun::changeTool(bool another) {
    AnalysisSettings changed = settings_;
    // A recording is one cut, whichever tool the user takes it for.
    changed.guidance.toolChanges += source_ && source_->file.isEmpty() ? 1 : 0;
    changed.guidance.told.clear();
    if (another && source_ && !source_->device.isEmpty()) {
        changed.guidance.depth.reset();
    }
    setSettings(changed);
}

void LiveRun::forgetTeeth() {
    CutConditions conditions = settings_.conditions;
    conditions.teeth.reset();
    setConditions(conditions);
}

void LiveRun::forgetTold() {
    AnalysisSettings changed = settings_;
    changed.guidance.told.clear();
    setSettings(changed);
}

void LiveRun::useSetup(std::shared_ptr<const Setup> setup, const std::vector<Observation>& cuts) {
    if (std::exchange(keptCuts_, cuts) == cuts && (setup && setup_ ? *setup == *setup_ : setup == setup_)) {
        return;
    }
    setup_ = std::move(setup);
    try {
        settings_.guidance.adviser = setup_ ? makeAdviser(*setup_, cuts) : nullptr;
    } catch (const Error&) {
        // The chart's pane gives the cause.
        settings_.guidance.adviser = nullptr;
    }
    engine_.setGuidance(settings_.guidance, setup_);
    machine_.useSetup(setup_);
    Q_EMIT setupChanged();
}

void LiveRun::startOrStop() {
    if (engine_.running()) {
        engine_.stop();
    } else if (source_) {
        start();
    } else {
        chooseFirst_();
    }
}

bool LiveRun::applySpeed(double speedRpm) {
    const bool sent = engine_.applySpeed(speedRpm);
    // A typed speed overrules the machine's, so it has to follow.
    if (sent && settings_.conditions.speedRpm) {
        AnalysisSettings changed = settings_;
        changed.conditions.speedRpm = speedRpm;
        setSettings(changed);
    }
    return sent;
}

bool LiveRun::applyFeed(double factor) {
    return engine_.applyFeed(factor);
}

void LiveRun::setJob(const JobDetails& details) {
    if (details == job_) {
        return;
    }
    job_ = details;
    for (const auto& [key, member] : rememberedJobKeys) {
        QSettings().setValue(key, QString::fromStdString(job_.*member));
    }
    engine_.setJob(job_);
    Q_EMIT jobChanged();
}

void LiveRun::record(const QString& file) {
    if (!engine_.running()) {
        startOrStop();
    }
    if (engine_.running()) {
        engine_.record(file.toStdString());
    } else {
        Q_EMIT noticed(tr("Nothing is recorded yet. Start a source, and press Record again."));
    }
}

MachineState LiveRun::machineState() const {
    const std::optional<MachineState> state = machine_.inUse() ? machine_.state() : std::nullopt;
    return state && state->linked ? *state : MachineState();
}

void LiveRun::start() {
    if (source_) {
        startWith(settings_.beside);
    }
}

void LiveRun::startWith(std::vector<DetectorChoice> beside) {
    runningBeside_ = std::move(beside);
    detectorFailed_ = false;
    startedAt_ = QDateTime::currentDateTime();
    survey_ = std::make_shared<Survey>();
    RunRequest request{.settings = settings_, .display = true, .setup = setup_};
    request.settings.profile = givenProfile();
    request.settings.beside = runningBeside_;
    request.open = [open = source_->open, rateHz = rateHz_, settings = settings_, survey = survey_] {
        std::unique_ptr<Source> source = open(rateHz);
        *survey = {fitToSource(source->info().stream, settings), source->machine()};
        if (const auto& stored = source->info().stored; stored && stored->areOfSession()) {
            survey->stored = stored->steps().front().settings;
        }
        return source;
    };
    machine_.equip(request, !source_->device.isEmpty());
    request.settings.limits = limits();
    engine_.start(request);
    limitsClash_ = false; // a start clears the notices
    Q_EMIT starting();
    applyLimits();
}

void LiveRun::takeSurvey() {
    fit_ = survey_->fit;
    Q_EMIT fitChanged();
}

/// A session opens with its own detectors, until the user changes them or the source. Returns whether it
/// starts again for that.
bool LiveRun::adoptStored() {
    if (!survey_->stored || storedProfile_) {
        return false;
    }
    detectorFailed_ = true; // if they have, then not the ones that count
    // Later, since the other receivers have yet to hear of this run.
    const auto adopt = [this, survey = survey_] {
        if (survey == survey_) {
            storedProfile_ = survey->stored->profile;
            useDetectorsOf(*survey->stored);
            Q_EMIT settingsChanged();
            start();
        }
    };
    QMetaObject::invokeMethod(this, adopt, Qt::QueuedConnection);
    return true;
}

void LiveRun::useDetectorsOf(const AnalysisSettings& other) {
    setChoices(settings_, allChoices(other));
    settings_.profile = other.profile;
}

/// Of a session's settings only those that the user has changed, so that the others follow the session.
Profile LiveRun::givenProfile() const {
    Profile given = settings_.profile;
    for (const auto& [name, stored] : storedProfile_.value_or(Profile())) {
        if (given[name] == stored) {
            given.erase(name);
        } else if (std::ranges::count(detectorMethods(), name, &DetectorMethod::name) > 0) {
            given[name] = tuningOf(detectorMethod(name), given);
        }
    }
    return given;
}

/// A detector that does not suit the source must not keep the others from watching the cut.
void LiveRun::recover() {
    const auto fails = [this](const DetectorChoice& choice) {
        return !fit_.of(choice.method).problem.empty();
    };
    const auto lacking = [this](const std::string& word) { return !fit_.channelOf(word); };
    const bool mainFails = fails({settings_.method});
    detectorFailed_ = mainFails || std::ranges::any_of(runningBeside_, fails);
    if (!detectorFailed_) {
        return;
    }
    std::vector<DetectorChoice> choices = allChoices(settings_);
    for (DetectorChoice& choice : choices) {
        // Those were another source's.
        if (fails(choice) && std::ranges::any_of(choice.channels, lacking)) {
            choice.channels.clear();
        }
    }
    std::vector<DetectorChoice> working = runningBeside_;
    std::erase_if(working, fails);
    // Later, since the other receivers have yet to hear of this run.
    const auto again = [this, choices, working, mainFails, survey = survey_] {
        if (survey != survey_) {
            return;
        }
        if (choices != allChoices(settings_)) {
            setChoices(settings_, choices);
            Q_EMIT settingsChanged();
            start();
        } else if (!mainFails) {
            startWith(working);
        }
    };
    QMetaObject::invokeMethod(this, again, Qt::QueuedConnection);
}

} // namespace chatter
