// A live run: blocks in, events out. Its thread empties a source's queue into the one Analysis of the run.
#pragma once

#include "core/advise/learning_adviser.h"
#include "core/advise/live_advice.h"
#include "core/advise/steady_chatter.h"
#include "core/monitor/machine_controller.h"
#include "core/monitor/pre_record_buffer.h"
#include "core/monitor/run_event.h"
#include "core/monitor/run_settings.h"
#include "core/monitor/source_reader.h"
#include "core/monitor/speed_check.h"
#include "core/monitor/trace_builder.h"

#include <atomic>

namespace chatter {

/// The public functions are for any thread.
class Monitor {
public:
    /// Called on the monitor's thread, or on one that works the controller. It must return at once.
    using Listener = std::function<void(RunEvent)>;

    Monitor(const RunRequest& request, std::shared_ptr<PreRecordBuffer> preRecord, Listener listener);

    /// What was already read is still analysed.
    void stop();
    /// It also works on a run that has ended.
    void change(const std::function<void(UserSettings&)>& edit) { settings_.change(edit); }
    [[nodiscard]] MachineController& controller() { return controller_; }
    /// No display frame is made until the one before has been taken.
    void frameTaken() { frameUnderway_ = false; }

private:
    using Clock = std::chrono::steady_clock;

    void run(const std::stop_token& abandon);
    void follow(const std::stop_token& abandon);
    void take(const SourceOpened& opened);
    void take(const SourceBlock& item);
    void take(const SourceWarning& warning);
    void take(const Failure& failure);
    AnalysisStep analyse(const Block& block, Clock::time_point readAt);
    void record(Block block, AnalysisStep step, const std::optional<MachineState>& machine);
    void takeSpeed(const MachineState& machine);
    void followProgram(const MachineState& machine);
    [[nodiscard]] MachineController::Listener controllerListener();
    [[nodiscard]] MachineController::News controllerNews() const;
    [[nodiscard]] std::shared_ptr<const Adviser> adviser();
    void applySettings();
    void report(const Reading& reading);
    void reportIgnoredChannels();
    void reportAdvice(const std::stop_token& abandon);
    void reportSilence();
    void reportLastSilence();
    [[nodiscard]] AnalysisSummary summary(const std::stop_token& abandon) const;
    void sendFrame();

    const bool display_;
    const bool followsProgram_;
    const std::shared_ptr<PreRecordBuffer> preRecord_;
    const Listener tell_;
    RunSettings settings_;
    MachineController controller_;
    std::atomic<bool> stopped_ = false;
    std::atomic<bool> frameUnderway_ = false;

    // The monitor's thread's own.
    SourceInfo info_;
    std::optional<Analysis> analysis_;
    std::optional<TraceBuilder> traces_;
    std::optional<SpeedCheck> speedCheck_; ///< with a real machine
    bool watching_ = true;
    bool programSeen_ = false;
    Reading heard_; ///< the latest, even while monitoring waits for a program
    std::optional<Clock::time_point> sampledAt_;
    std::shared_ptr<const Adviser> blind_ = makeBlindAdviser();
    std::shared_ptr<const Adviser> searching_;
    std::shared_ptr<const Adviser> searchingFor_;
    std::int64_t index_ = 0;                   ///< the first of the latest block
    std::vector<std::int64_t> analysedFrames_; ///< by each method, up to the latest block
    double talliedAt_ = 0.0;
    std::optional<Reading> reading_;
    std::optional<Misfit> misfit_; ///< as last reported
    std::vector<std::string> ignoredChannels_;
    SteadyChatter chatter_;
    std::pair<double, double> overrides_{1.0, 1.0}; ///< of spindle and feed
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
