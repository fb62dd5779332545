#include "app/gui/workspaces/live/live_detectors.h"

#include "app/gui/shared/detectors/detector_tabs.h"
#include "app/gui/shared/state/live_run.h"
#include "core/advise/speed_rule.h"
#include "core/process/machine_load.h"
#include "widgets/signal/ribbon_plot.h"

#include <algorithm>

namespace chatter {

LiveDetectors::LiveDetectors(LiveRun& liveRun, DetectorTabs& tabs, RibbonPlot& ribbons)
    : QObject(&tabs), liveRun_(liveRun), tabs_(tabs), ribbons_(ribbons) {
    const auto present = [this] { tabs_.present(liveRun_.settings(), liveRun_.fit()); };
    present();
    connect(&liveRun, &LiveRun::settingsChanged, this, present);
    connect(&liveRun, &LiveRun::fitChanged, this, present);
    connect(&tabs, &DetectorTabs::edited, this, [this](const AnalysisSettings& edited) {
        // The rest of the form's copy may be out of date, such as the setup in use.
        AnalysisSettings settings = liveRun_.settings();
        setChoices(settings, allChoices(edited));
        settings.profile = edited.profile;
        settings.conditions.cutting = edited.conditions.cutting;
        liveRun_.setSettings(settings);
    });
    connect(&liveRun, &LiveRun::starting, this, [this] {
        latest_.clear();
        chatter_.clear();
        tabs_.clearReadings();
    });
    const Engine* engine = &liveRun.engine();
    connect(engine, &Engine::opened, this, [this](const OpenedSource& source) { source_ = source.info; });
    connect(engine, &Engine::readingsMade, this,
            [this](const std::vector<Reading>& readings) { take(liveRun_.settings().method, readings); });
    connect(engine, &Engine::besideRead, this,
            [this](std::size_t index, const std::vector<Reading>& readings) {
                latest_[index] = readings.back();
                for (const Reading& reading : readings) {
                    chatter_[index].hear(reading, givenRpm_);
                }
                take(liveRun_.runningBeside().at(index).method, readings);
            });
}

void LiveDetectors::take(std::string_view method, const std::vector<Reading>& readings) {
    tabs_.add(method, readings, presentCut(readings.back()));
}

PresentCut LiveDetectors::presentCut(const Reading& reading) const {
    const AnalysisSettings& settings = liveRun_.settings();
    const MachineState machine = liveRun_.machineState();
    PresentCut cut{.speedRpm = settings.conditions.speedRpm ? settings.conditions.speedRpm : machine.speedRpm,
                   .feed = machine.feed > 0.0 ? machine.feed : std::nullopt,
                   .depth = settings.guidance.depth ? settings.guidance.depth : source_.depth};
    if (!cut.speedRpm) {
        cut.speedRpm = reading.speedRpm;
    }
    const std::shared_ptr<const Setup>& setup = liveRun_.setup();
    const double programmed = setup && cut.speedRpm ? feedSpeed(*setup, *cut.speedRpm) : 0.0;
    if (programmed > 0.0) {
        cut.feed = cut.feed.value_or(programmed);
        cut.removalRate =
            cut.depth ? removalRateAt(*setup, {*cut.speedRpm, *cut.depth}, cut.feed) : std::nullopt;
    }
    return cut;
}

LiveStatus LiveDetectors::besideStatus(const LiveStatus& main, std::size_t index) const {
    const DetectorMethod& method = detectorMethod(liveRun_.runningBeside()[index].method);
    LiveStatus status{.phase = main.phase,
                      .inches = main.inches,
                      .adviceKind = method.adviceKind,
                      .conditions = main.conditions,
                      .failure = main.failure,
                      .result = {.ending = main.result.ending}};
    if (!status.conditions.teeth) {
        status.conditions.teeth = method.teeth;
    }
    if (index < main.result.summary.beside.size()) {
        status.result.summary = main.result.summary.beside[index];
    }
    // A source that has fallen silent brings no more readings, and only the main detector is told.
    if (const auto latest = latest_.find(index); latest != latest_.end()) {
        const bool silent = main.reading.fault == SignalFault::NoSignal && main.reading.features.empty();
        status.reading = silent ? main.reading : latest->second;
    }
    const auto held = chatter_.find(index);
    if (const Reading& reading = status.reading;
        reading.state == CutState::Chatter && held != chatter_.end() && !held->second.settling()) {
        const AnalysisSettings& settings = liveRun_.settings();
        const ChatteringCut heard{.chatterHz = reading.chatterHz.value_or(0.0),
                                  .speedRpm = reading.speedRpm ? reading.speedRpm : main.conditions.speedRpm,
                                  .teeth = status.conditions.teeth,
                                  .limits = liveRun_.limits(),
                                  .feedFactor = reading.feedFactor,
                                  .grinding = method.adviceKind == AdviceKind::Grinding};
        const ChatteringCut cut = held->second.steadied(heard);
        const Adviser* adviser = settings.guidance.adviser.get();
        status.advice = adviser != nullptr ? adviser->adviseUnranked(cut) : adviseWithoutChart(cut);
    }
    return status;
}

void LiveDetectors::showStatus(const LiveStatus& main) {
    givenRpm_ = main.conditions.speedRpm;
    std::vector<RibbonCaption> captions;
    const auto add = [&](const std::string& method, const QString& says) {
        captions.push_back({QString::fromStdString(method), says});
        tabs_.setStatus(method, says);
    };
    add(liveRun_.settings().method, statusLine(main));
    const std::vector<DetectorChoice>& running = liveRun_.runningBeside();
    for (std::size_t index = 0; index < running.size(); ++index) {
        add(running[index].method, statusLine(besideStatus(main, index)));
    }
    for (const DetectorChoice& choice : liveRun_.settings().beside) {
        if (!liveRun_.fit().of(choice.method).problem.empty() &&
            std::ranges::count(running, choice.method, &DetectorChoice::method) == 0) {
            add(choice.method, tr("cannot work on this source: see the Detectors tab"));
        }
    }
    ribbons_.setVisible(captions.size() > 1);
    ribbons_.setCaptions(std::move(captions));
}

} // namespace chatter
