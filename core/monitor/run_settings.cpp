#include "core/monitor/run_settings.h"

#include "core/advise/chart_adviser.h"

#include "core/base/error.h"

#include <utility>

namespace chatter {

RunSettings::RunSettings(const RunRequest& request)
    : requested_(request.settings),
      wanted_{requested_.conditions, requested_.limits, requested_.guidance, requested_.profile,
              request.setup},
      applied_(wanted_) {}

void RunSettings::change(const std::function<void(UserSettings&)>& edit) {
    const std::scoped_lock lock(mutex_);
    edit(wanted_);
    changed_.notify_all();
}

bool RunSettings::awaitChange(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    return changed_.wait(lock, stop, [this] { return wanted_ != applied_; });
}

const AnalysisSettings& RunSettings::open(const SourceInfo& source) {
    stored_ = source.stored ? *source.stored : StoredSettings();
    sourceTeeth_ = source.teeth;
    sourceDepth_ = source.depth;
    sourceSwing_ = source.setup ? swingOf(*source.setup) : std::nullopt;

    inForce_ = stored_.at(0, requested_);
    offered_ = inForce_.settings;
    return offered_;
}

/// The user's word goes before a session's, and that before the source's; but a speed that overrides move
/// is the machine's to tell.
SettingsStep RunSettings::wantedAt(std::int64_t index) const {
    AnalysisSettings given = requested_;
    given.conditions = applied_.typed;
    given.limits = applied_.limits;
    given.guidance = applied_.guidance;
    given.profile = applied_.profile;
    SettingsStep step = stored_.at(index, given);
    if (given.guidance.adviser) {
        step.setup = applied_.setup;
    }
    CutConditions& conditions = step.settings.conditions;
    const bool reported = machineRpm_ && (machineOverrules_ || conditions.speedRpm == outdatedRpm_);
    conditions.speedRpm = conditions.speedRpm && !reported ? conditions.speedRpm : machineRpm_;
    conditions.teeth = conditions.teeth ? conditions.teeth : sourceTeeth_;
    conditions.swing = sourceSwing_;
    if (!step.settings.guidance.depth) {
        step.settings.guidance.depth = sourceDepth_;
    }
    return step;
}

std::vector<Message> RunSettings::applyTo(Analysis& analysis, std::int64_t index, int speedChanges) {
    if (std::exchange(speedChanges_, speedChanges) != speedChanges) {
        outdatedRpm_ = applied_.typed.speedRpm;
    }
    {
        const std::scoped_lock lock(mutex_);
        applied_ = wanted_;
    }
    const SettingsStep wanted = wantedAt(index);
    std::vector<Message> refusals;
    const auto offer = [&]<typename Value>(Value AnalysisSettings::* setting,
                                           void (Analysis::*set)(const Value&)) {
        const Value& value = wanted.settings.*setting;
        if (offered_.*setting == value) {
            return;
        }
        offered_.*setting = value;
        try {
            (analysis.*set)(value);
            inForce_.settings.*setting = value;
        } catch (const UsageError& error) {
            refusals.push_back(error.message());
        }
    };
    offer(&AnalysisSettings::conditions, &Analysis::setConditions);
    offer(&AnalysisSettings::guidance, &Analysis::setGuidance);
    offer(&AnalysisSettings::limits, &Analysis::setLimits);
    offer(&AnalysisSettings::profile, &Analysis::setProfile);
    inForce_.settings.conditions = analysis.conditions();
    inForce_.setup = wanted.setup;
    return refusals;
}

} // namespace chatter
