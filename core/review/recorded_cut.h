// How the machine was cutting at a moment of a session.
#pragma once

#include "core/session/session.h"

namespace chatter {

struct Setup;

/// Reads the session's settings and machine states once, for any number of moments. The session must outlive
/// it.
class RecordedCuts {
public:
    /// What the user gave for `run` overrules what was recorded.
    explicit RecordedCuts(const Session& session, std::optional<DetectorRun> run = {});

    /// Speed, teeth and depth as recorded at this time, with the measured speed where none was given.
    [[nodiscard]] Observation at(double time) const;
    /// The middle one of the chatter tones that the run, or else the first, heard in this stretch.
    [[nodiscard]] std::optional<double> toneWithin(double from, double to) const;
    /// Null if none was in use.
    [[nodiscard]] std::shared_ptr<const Setup> setupAt(double time) const;

private:
    [[nodiscard]] std::int64_t indexAt(double time) const;

    const Session& session_;
    std::optional<DetectorRun> run_;
    std::vector<SettingsChange> changes_;
    std::vector<MachineSample> samples_;
};

/// For a single moment.
Observation cutAt(const Session& session, double time, const std::optional<DetectorRun>& run = {});

} // namespace chatter
