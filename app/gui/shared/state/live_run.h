// The one source, its settings and its engine, which all workspaces share.
#pragma once

#include "app/gui/shared/state/machine_link.h"
#include "app/gui/shared/state/source_choice.h"
#include "core/analysis/choices.h"
#include "core/jobs/live/engine.h"
#include <QDateTime>

namespace chatter {

class LiveRun : public QObject {
    Q_OBJECT

public:
    /// The last sensor is chosen, but not started.
    LiveRun();

    [[nodiscard]] Engine& engine() { return engine_; }
    [[nodiscard]] MachineLink& machine() { return machine_; }
    [[nodiscard]] const std::optional<SourceChoice>& source() const { return source_; }
    [[nodiscard]] const AnalysisSettings& settings() const { return settings_; }
    /// Those of the settings and of the machine's dialog together.
    [[nodiscard]] SpeedLimits limits() const;
    /// That of the cut which is being watched, and whose chart ranks the advice; null if none is in use.
    [[nodiscard]] const std::shared_ptr<const Setup>& setup() const { return setup_; }

    /// Those that are kept with that setup.
    [[nodiscard]] const std::vector<Observation>& keptCuts() const { return keptCuts_; }
    [[nodiscard]] const QDateTime& startedAt() const { return startedAt_; }
    /// How the detectors suit the source, once it has opened.
    [[nodiscard]] const SourceFit& fit() const { return fit_; }
    /// Those of the settings' `beside` that can work on the source. The engine numbers them in this order.
    [[nodiscard]] const std::vector<DetectorChoice>& runningBeside() const { return runningBeside_; }
    /// Whether the run has failed because a detector does not suit the source, as fit() tells.
    [[nodiscard]] bool detectorFailed() const { return detectorFailed_; }
    /// Without a machine, nothing is known.
    [[nodiscard]] MachineState machineState() const;

    /// Changes to this source and starts it. What was typed of another source's cut is cleared.
    void open(SourceChoice source);
    /// The same, with nothing typed for another cut left to overrule it.
    void openSimulation(SourceChoice source);
    void openDemo();
    /// Chooses a sensor, but does not start it. Not while a source runs.
    void offerSensor(const QString& address);
    /// The same for the one that was used last. False if there is none.
    bool offerLastSensor();
    /// Starts again, with the rate of a recording that states none.
    void setRate(double rateHz);
    /// Other methods or channels, or a change of `cutting`, start the source again; the rest holds at once.
    /// Detectors are remembered.
    void setSettings(const AnalysisSettings& settings);
    void setConditions(const CutConditions& conditions);
    void useSetup(std::shared_ptr<const Setup> setup, const std::vector<Observation>& cuts = {});
    /// The user's word on a cut, which holds for as long as the source does.
    void tell(const Observation& cut);
    void forgetTold();
    /// From now on the cuts so far are of another tool, material or width. With `another` tool at a sensor,
    /// the depth that was typed no longer holds.
    void changeTool(bool another);
    /// So that those of the setup hold.
    void forgetTeeth();
    /// Starts the source, or stops it if it runs.
    void startOrStop();
    /// What that does with none chosen, in place of opening the simulated cut.
    void setFirstSource(std::function<void()> choose) { chooseFirst_ = std::move(choose); }
    /// Returns whether it was sent.
    bool applySpeed(double speedRpm);
    /// Sets the feed override: 1 is 100 %.
    bool applyFeed(double factor);
    /// What recordings and cuts are filed under. All but the tool is remembered.
    [[nodiscard]] const JobDetails& job() const { return job_; }
    void setJob(const JobDetails& details);
    /// Into a new session. Starts the source if it does not run.
    void record(const QString& file);

Q_SIGNALS:
    void sourceChosen();
    void sourceOffered();
    void starting();
    void settingsChanged();
    void setupChanged();
    void jobChanged();
    void fitChanged();
    void told(const chatter::Observation& cut);
    void noticed(const QString& text);
    /// A recording is closed and holds samples, even if it ended early.
    void recorded(const QString& file);

private:
    /// Filled on the source's thread, before the engine says that the source has opened or failed.
    struct Survey {
        SourceFit fit;
        std::weak_ptr<Machine> machine;
        std::optional<AnalysisSettings> stored; ///< with which a session begins
    };

    void takeSource(SourceChoice source);
    void start();
    void startWith(std::vector<DetectorChoice> beside);
    void takeSurvey();
    /// Returns whether anything had been typed.
    bool forgetCut();
    void applyLimits();
    bool adoptStored();
    void useDetectorsOf(const AnalysisSettings& other);
    [[nodiscard]] Profile givenProfile() const;
    void recover();

    Engine engine_;
    MachineLink machine_{engine_};
    std::optional<SourceChoice> source_;
    std::optional<double> rateHz_;
    AnalysisSettings settings_;
    std::shared_ptr<const Setup> setup_;
    std::vector<Observation> keptCuts_;
    QDateTime startedAt_;
    JobDetails job_;
    std::function<void()> chooseFirst_ = [this] { openDemo(); };
    std::shared_ptr<Survey> survey_;
    SourceFit fit_;
    std::vector<DetectorChoice> runningBeside_;
    bool detectorFailed_ = false;
    bool limitsClash_ = false;
    std::optional<Profile> storedProfile_; ///< once a session's detectors have replaced the user's
};

} // namespace chatter
