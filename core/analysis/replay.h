// Judges a session's samples with the settings that held at each, unless the user overrules them.
#pragma once

#include "core/analysis/analysis.h"
#include "core/formats/reader.h"
#include "core/process/setup.h"
#include "core/session/contents.h"

#include <filesystem>

namespace chatter {

class Session;

/// A SettingsChange ready for use: its guidance has the setup's adviser.
struct SettingsStep {
    std::int64_t index = 0;
    AnalysisSettings settings;
    std::shared_ptr<const Setup> setup; ///< null for none

    bool operator==(const SettingsStep&) const = default;
};

/// The settings of a session over time, or the speeds of a table's speed column. Else empty.
class StoredSettings {
public:
    StoredSettings() = default;
    /// A setup that cannot be used gives no adviser.
    explicit StoredSettings(const std::vector<SettingsChange>& changes);
    /// With what it left out. Throws Error.
    explicit StoredSettings(const Session& session);
    /// A spindle that stands, or turns faster than any can, has no known speed.
    explicit StoredSettings(const std::vector<SpeedChange>& speeds);

    /// Only then do the steps tell the methods and their profile.
    [[nodiscard]] bool areOfSession() const { return !steps_.empty() && !speedsOnly_; }
    [[nodiscard]] const std::vector<SettingsStep>& steps() const { return steps_; }
    [[nodiscard]] const std::vector<FrameRange>& leftOut() const { return leftOut_; }

    /// What holds at this sample. The methods and channels are always those `given`, and so is each
    /// condition, limit, part of the guidance and key of the profile that `given` has a value for.
    [[nodiscard]] SettingsStep at(std::int64_t index, const AnalysisSettings& given) const;

    /// The block, cut wherever the settings change.
    [[nodiscard]] std::vector<Block> cut(Block block) const;

private:
    std::vector<SettingsStep> steps_;
    std::vector<FrameRange> leftOut_;
    bool speedsOnly_ = false;
};

/// Empty if the file is not a session. Throws Error for a session that cannot be read.
StoredSettings storedSettingsOf(const std::filesystem::path& file);
/// The same, or the speeds that the reader of this file has.
StoredSettings storedSettingsOf(const std::filesystem::path& file, const Reader& reader);

/// All but the methods and channels, from the next sample on. Throws UsageError.
void applySettings(Analysis& analysis, const AnalysisSettings& settings);

/// An Analysis that takes each stored change at its sample, however the signal is cut into blocks.
class Replay {
public:
    /// `given` is as in StoredSettings::at(). Throws as Analysis does.
    Replay(const StreamInfo& stream, StoredSettings stored, AnalysisSettings given);

    AnalysisStep push(const Block& block);
    [[nodiscard]] const Analysis& analysis() const { return analysis_; }

private:
    StoredSettings stored_;
    AnalysisSettings given_;
    Analysis analysis_;
};

} // namespace chatter
