// The analysis thread: empties a source reader into an Analysis and posts what comes of it.
#pragma once

#include "core/advise/live_advice.h"
#include "core/advise/steady_chatter.h"
#include "core/monitor/machine_controller.h"
#include "core/monitor/pre_record_buffer.h"
#include "core/monitor/source_reader.h"
#include "core/monitor/trace_builder.h"

#include <atomic>

namespace chatter {

class Engine;

/// The public functions are for the engine's thread.
class Monitor {
public:
    /// Has a function called on the engine's thread, unless the run has been replaced by then.
    using Post = std::function<void(std::function<void(Engine&)>)>;

    /// What the user can change during a run.
    struct Controls {
        CutConditions typed;
        SpeedLimits limits;
        Guidance guidance;
        Profile profile;
        std::shared_ptr<const Setup> setup;
        std::optional<std::size_t> shownChannel;

        bool operator==(const Controls&) const = default;
    };

    Monitor(const RunRequest& request, std::shared_ptr<PreRecordBuffer> preRecord, Post post,
            std::function<void(const RunResult&)> postResult);

    void stop();
    [[nodiscard]] Controls controls() const;
    void setControls(const Controls& controls);
    [[nodiscard]] MachineController& controller() { return controller_; }

private:
    using Clock = std::chrono::steady_clock;

    void run(const std::stop_token& abandon);
    void follow(const std::stop_token& abandon);
    void take(const SourceOpened& opened);
    void take(const SourceBlock& item);
    void take(const SourceWarning& warning);
    void take(const Failure& failure);
    void analyse(const Block& block, Clock::time_point readAt);
    void followProgram(const MachineState& machine);
    [[nodiscard]] MachineController::Listener controllerListener();
    [[nodiscard]] MachineController::News controllerNews() const;
    [[nodiscard]] std::shared_ptr<const Adviser> adviser();
    [[nodiscard]] SettingsStep wantedSettings() const;
    void applyControls();
    void report(const Reading& reading);
    void reportIgnoredChannels();
    void reportAdvice(const std::stop_token& abandon);
    void reportSilence();
    void reportLastSilence();
    [[nodiscard]] AnalysisSummary summary(const std::stop_token& abandon) const;
    void sendFrame();

    const RunRequest request_;
    const std::shared_ptr<PreRecordBuffer> preRecord_;
    const Post post_;
    const std::function<void(const RunResult&)> postResult_;

    mutable std::mutex mutex_;
    std::condition_variable_any controlsChanged_;
    Controls wanted_;
    MachineController controller_;
    std::atomic<bool> stopped_ = false;
    std::atomic<bool> frameUnderway_ = false;

    // The analysis thread's own.
    SourceInfo info_;
    std::optional<Analysis> analysis_;
    std::optional<TraceBuilder> traces_;
    Controls applied_;
    std::optional<double> machineRpm_;
    bool realMachine_ = false;
    int speedChanges_ = 0;
    std::optional<double> outdatedRpm_; ///< the typed speed when the controller last changed the machine's
    bool watching_ = true;
    bool programSeen_ = false;
    Reading heard_; ///< the latest, even while monitoring waits for a program
    std::optional<Clock::time_point> sampledAt_;
    std::shared_ptr<const Adviser> searching_;
    std::shared_ptr<const Adviser> searchingFor_;
    StoredSettings stored_;
    AnalysisSettings offered_; ///< last given to the analysis, which may have refused some of it
    SettingsStep inForce_;
    std::int64_t index_ = 0; ///< the first of the latest block
    std::optional<Reading> reading_;
    std::optional<Misfit> misfit_; ///< as last reported
    std::vector<std::string> ignoredChannels_;
    SteadyChatter chatter_;
    LiveAdvice advice_;
    std::int64_t lostSamples_ = 0;
    std::int64_t lostAtEnd_ = 0;
    Clock::time_point blockAt_; ///< when the latest block was analysed
    double time_ = 0.0;
    bool failed_ = false;
    bool newsForFrame_ = false;
    std::optional<Clock::time_point> silentAt_;

    SourceReader reader_;
    std::jthread thread_; ///< last, so that it ends before what it uses
};

} // namespace chatter
