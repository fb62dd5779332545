// The one owner of a run's settings: what the user gives, a session stores, and the source and machine
// report.
#pragma once

#include "core/monitor/run.h"

#include <condition_variable>
#include <mutex>

namespace chatter {

/// What the user can change during a run.
struct UserSettings {
    CutConditions typed;
    SpeedLimits limits;
    Guidance guidance;
    Profile profile;
    std::shared_ptr<const Setup> setup; ///< that of the guidance
    std::optional<std::size_t> shownChannel;

    bool operator==(const UserSettings&) const = default;
};

/// change() is for any thread, and the rest for that of the analysis.
class RunSettings {
public:
    explicit RunSettings(const RunRequest& request);

    /// Takes effect at the next applyTo().
    void change(const std::function<void(UserSettings&)>& edit);
    /// Until the user has changed something. False on `stop`.
    bool awaitChange(const std::stop_token& stop);

    /// Gives the settings with which to begin the analysis.
    const AnalysisSettings& open(const SourceInfo& source);
    /// The block, cut wherever a session's stored settings change.
    [[nodiscard]] std::vector<Block> cut(const Block& block) const { return stored_.cut(block); }
    /// Unless it `overrules`, a typed speed goes before it.
    void setMachineSpeed(std::optional<double> speedRpm, bool overrules) {
        machineRpm_ = speedRpm;
        machineOverrules_ = overrules;
    }

    /// Gives the analysis what holds from this sample on, and returns why it refused any of that.
    /// `speedChanges` counts those that were sent to the machine.
    std::vector<Message> applyTo(Analysis& analysis, std::int64_t index, int speedChanges);

    [[nodiscard]] const SettingsStep& inForce() const { return inForce_; }
    [[nodiscard]] const UserSettings& user() const { return applied_; }
    [[nodiscard]] std::optional<double> machineRpm() const { return machineRpm_; }

private:
    [[nodiscard]] SettingsStep wantedAt(std::int64_t index) const;

    const AnalysisSettings requested_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    UserSettings wanted_; ///< under the mutex
    UserSettings applied_;

    StoredSettings stored_;
    std::optional<int> sourceTeeth_;
    std::optional<double> sourceDepth_;
    std::optional<SpeedSwing> sourceSwing_;
    std::optional<double> machineRpm_;
    bool machineOverrules_ = false;
    int speedChanges_ = 0;
    std::optional<double> outdatedRpm_; ///< the typed speed when the machine's was last changed

    AnalysisSettings offered_; ///< last given to the analysis, which may have refused some of it
    SettingsStep inForce_;
};

} // namespace chatter
