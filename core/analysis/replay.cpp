#include "core/analysis/replay.h"

#include "core/advise/learning_adviser.h"
#include "core/base/error.h"
#include "core/session/session.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/stored_setup.h"

#include <algorithm>

namespace chatter {
namespace {

struct UsableSetup {
    std::shared_ptr<const Setup> setup;
    std::shared_ptr<const Adviser> adviser;
};

UsableSetup usableSetup(const std::string& text) {
    try {
        auto setup = std::make_shared<const Setup>(parseSetup(text, "the session's setup"));
        return {setup, makeAdviser(*setup)};
    } catch (const Error&) {
        // The episodes do not depend on it, as the teeth are stored with the conditions.
        return {};
    }
}

template <typename Value>
void fill(Value& given, const Value& stored) {
    if (!given) {
        given = stored;
    }
}

template <typename Value>
void extend(std::vector<Value>& values, const std::vector<Value>& more) {
    values.insert(values.end(), more.begin(), more.end());
}

} // namespace

StoredSettings::StoredSettings(const std::vector<SettingsChange>& changes) {
    std::map<std::string, UsableSetup> setups{{"", {}}};
    UsableSetup usable;
    int toolChanges = 0;
    for (const SettingsChange& change : changes) {
        const std::shared_ptr<const Setup> before = usable.setup;
        if (change.setup != setupAsBefore) {
            if (!setups.contains(change.setup)) {
                setups[change.setup] = usableSetup(change.setup);
            }
            usable = setups[change.setup];
        }
        steps_.push_back({change.index, change.settings, usable.setup});
        steps_.back().settings.guidance.adviser = usable.adviser;
        toolChanges += before && usable.setup && before->name != usable.setup->name ? 1 : 0;
        steps_.back().settings.guidance.toolChanges = toolChanges;
    }
    std::ranges::stable_sort(steps_, {}, &SettingsStep::index);
}

StoredSettings::StoredSettings(const Session& session) : StoredSettings(session.settings()) {
    leftOut_ = session.leftOut();
}

StoredSettings::StoredSettings(const std::vector<SpeedChange>& speeds) : speedsOnly_(true) {
    for (const auto& [index, speedRpm] : speeds) {
        SettingsStep& step = steps_.emplace_back(SettingsStep{index});
        if (speedRpm >= minSpeedRpm && speedRpm <= maxSpeedRpm) {
            step.settings.conditions.speedRpm = speedRpm;
        }
    }
}

SettingsStep StoredSettings::at(std::int64_t index, const AnalysisSettings& given) const {
    SettingsStep step{index, given};
    if (steps_.empty()) {
        return step;
    }
    const auto after = std::ranges::upper_bound(steps_, index, {}, &SettingsStep::index);
    const SettingsStep& held = after == steps_.begin() ? *after : *(after - 1);
    const AnalysisSettings& stored = held.settings;
    AnalysisSettings& settings = step.settings;
    fill(settings.conditions.speedRpm, stored.conditions.speedRpm);
    fill(settings.conditions.teeth, stored.conditions.teeth);
    settings.conditions.cutting = settings.conditions.cutting || stored.conditions.cutting;
    // Half of one range and half of another may be no range.
    if (!settings.limits.minRpm && !settings.limits.maxRpm) {
        settings.limits.minRpm = stored.limits.minRpm;
        settings.limits.maxRpm = stored.limits.maxRpm;
    }
    if (settings.limits.speedsRpm.empty()) {
        settings.limits.speedsRpm = stored.limits.speedsRpm;
    }
    fill(settings.guidance.depth, stored.guidance.depth);
    if (!settings.guidance.adviser) {
        settings.guidance.adviser = stored.guidance.adviser;
        settings.guidance.toolChanges = stored.guidance.toolChanges;
        step.setup = held.setup;
    }
    for (const auto& [method, tuning] : stored.profile) {
        settings.profile[method].insert(tuning.begin(), tuning.end());
    }
    return step;
}

std::vector<Block> StoredSettings::cut(Block block) const {
    std::vector<Block> parts;
    for (auto step = std::ranges::upper_bound(steps_, block.firstIndex(), {}, &SettingsStep::index);
         step != steps_.end() && step->index < block.endIndex(); ++step) {
        if (const auto before = static_cast<std::size_t>(step->index - block.firstIndex()); before > 0) {
            parts.push_back(block.slice(0, before));
            block = block.slice(before, block.frames() - before);
        }
    }
    parts.push_back(std::move(block));
    return parts;
}

StoredSettings storedSettingsOf(const std::filesystem::path& file) {
    return isSession(file) ? StoredSettings(Session(file)) : StoredSettings();
}

StoredSettings storedSettingsOf(const std::filesystem::path& file, const Reader& reader) {
    const std::vector<SpeedChange> speeds = reader.speeds();
    return speeds.empty() ? storedSettingsOf(file) : StoredSettings(speeds);
}

void applySettings(Analysis& analysis, const AnalysisSettings& settings) {
    analysis.setConditions(settings.conditions);
    analysis.setGuidance(settings.guidance);
    analysis.setLimits(settings.limits);
    analysis.setProfile(settings.profile);
}

Replay::Replay(const StreamInfo& stream, StoredSettings stored, AnalysisSettings given)
    : stored_(std::move(stored)),
      given_(std::move(given)),
      analysis_(stream, stored_.at(0, given_).settings) {
    analysis_.setLeftOut(stored_.leftOut());
}

AnalysisStep Replay::push(const Block& block) {
    if (stored_.steps().size() < 2) {
        return analysis_.push(block);
    }
    AnalysisStep whole{.beside = std::vector<std::vector<Reading>>(given_.beside.size())};
    for (const Block& part : stored_.cut(block)) {
        applySettings(analysis_, stored_.at(part.firstIndex(), given_).settings);
        const AnalysisStep step = analysis_.push(part);
        extend(whole.gaps, step.gaps);
        extend(whole.readings, step.readings);
        for (std::size_t index = 0; index < step.beside.size(); ++index) {
            extend(whole.beside[index], step.beside[index]);
        }
    }
    return whole;
}

} // namespace chatter
