// A live run and its recordings for Qt: the monitor's events as signals, on the engine's thread.
#pragma once

#include "core/analysis/traces.h"
#include "core/base/observation.h"
#include "core/monitor/run.h"

#include <QObject>

namespace chatter {

class Monitor;
class PreRecordBuffer;
class Recorder;
struct UserSettings;

/// Every signal but frameReady is lossless and in order. A run ends with exactly one finished(), after
/// failed() if it failed, unless start() replaces it: nothing of a replaced run is delivered.
/// Times are seconds of signal.
class Engine : public QObject {
    Q_OBJECT

public:
    explicit Engine(QObject* parent = nullptr);
    ~Engine() override;

    void start(const RunRequest& request);
    /// Returns at once. What was already read is analysed, then finished() follows.
    void stop();
    /// From start() until finished().
    [[nodiscard]] bool running() const { return running_; }

    /// What the user typed. These four also work on a finished run, and then bring summaryChanged().
    /// An impossible value brings a warning and changes nothing.
    void setConditions(const CutConditions& typed);
    void setLimits(const SpeedLimits& limits);
    /// With no depth, that of a source that knows it serves. A recording stores the adviser's `setup`.
    void setGuidance(const Guidance& guidance, std::shared_ptr<const Setup> setup = nullptr);
    void setProfile(const Profile& profile);

    /// The channel of the display frames; at first, the first one analysed.
    void showChannel(std::size_t channel);

    /// Of the present run; every start() is in AdviceOnly. controlChanged() tells what came of it.
    void setControlMode(ControlMode mode);
    /// Of the present run, in place of controlLimitsOf() its setup. The speeds of setLimits() bind as well.
    /// Outside AdviceOnly, advice keeps to the speeds that can be set.
    void setControlLimits(const ControlLimits& limits);

    /// A click on Apply, which in AdviceOnly only a simulated machine takes. Moves spindle and feed override
    /// together, which keeps the feed per tooth. Returns whether it was sent; controlActed() tells why not.
    bool applySpeed(double speedRpm);
    /// The same for the feed override alone: 1 is 100 %.
    bool applyFeed(double factor);

    /// Records the present run into a new session, beginning with its last 10 s. The recording ends with the
    /// run at the latest, and always with one recordingEnded(), even if the run is replaced.
    void record(const std::filesystem::path& file);
    /// Returns at once.
    void stopRecording();
    [[nodiscard]] bool recording() const { return recording_ != 0; }
    /// Whether a recording, stopped or not, has yet to bring its recordingEnded().
    [[nodiscard]] bool writing() const { return !recorders_.empty(); }
    [[nodiscard]] double recordedSeconds() const;
    /// Where the run's latest recording has this time of the run; nothing if that lies outside it. A
    /// recording that has ended still answers, until the next one or the next run starts.
    [[nodiscard]] std::optional<RecordingPlace> placeInRecording(double time) const;
    /// For the recordings that begin from now on.
    void setRecordingScope(RecordingScope scope);
    /// From now on, in this run and in later ones.
    void setJob(const JobDetails& details);
    /// The user's label or note on a stretch of the run, for the recording.
    void mark(const TimeSpan& span, std::optional<Outcome> label, const std::string& note);

Q_SIGNALS:
    // core/monitor/run_event.h tells when each comes.
    void opened(const chatter::OpenedSource& source);
    void readingsMade(const std::vector<chatter::Reading>& readings);
    /// The same for the detector at this place in the settings' `beside`.
    void besideRead(std::size_t index, const std::vector<chatter::Reading>& readings);
    void stateChanged(const chatter::Reading& reading);
    void misfitChanged(double time, const std::optional<chatter::Misfit>& misfit);
    void ignoredChannelsChanged(double time, const std::vector<std::string>& names);
    /// Advice has appeared or gone, or its terms have changed. A tone or speed that wanders does not move it.
    void adviceChanged(double time, const std::optional<chatter::Advice>& advice);
    void gapFound(const chatter::Gap& gap);
    void warned(const chatter::Message& message);
    void failed(double time, const chatter::Failure& failure);
    void finished(const chatter::RunResult& result);
    void summaryChanged(const chatter::AnalysisSummary& summary, const chatter::CutConditions& conditions);
    void controlChanged(const chatter::ControlStatus& status);
    /// Each is also in the recording's log.
    void controlActed(const chatter::ControlEvent& event);
    /// The first state of the run's machine, and each that differs from the one before.
    void machineChanged(const chatter::MachineState& state);
    void watchingChanged(double time, bool watching);
    /// recording() has changed.
    void recordingChanged();
    /// The file is closed. A failure does not end the run.
    void recordingEnded(const chatter::RecordingResult& result);

    /// At most 30 a second, and none is made while another waits. Skipped frames lose no trace.
    void frameReady(const std::shared_ptr<const chatter::DisplayFrame>& frame);

private:
    struct Announcer;

    void change(const std::function<void(UserSettings&)>& edit);

    void endRecording(std::uint64_t number, const RecordingResult& result);

    std::map<std::uint64_t, std::shared_ptr<Recorder>> recorders_; ///< by number, until they have ended
    std::uint64_t recording_ = 0; ///< the number of the one that is being fed, or 0
    std::uint64_t recordings_ = 0;
    std::filesystem::path latestFile_;
    std::optional<double> savedSeconds_; ///< of the latest recording, if it has failed
    RecordingScope scope_ = RecordingScope::Everything;
    JobDetails job_;
    std::shared_ptr<PreRecordBuffer> preRecord_;
    std::unique_ptr<Monitor> run_;
    std::uint64_t runNumber_ = 0;
    bool running_ = false;
};

} // namespace chatter
