// Judges a detector against cuts whose outcome is known.
#pragma once

#include "core/calibrate/replay.h"
#include "core/calibrate/stretch_tally.h"

namespace chatter {

/// As loadCutList(), with the tones. A file that does not exist is left for scoreCut() to report.
std::vector<LabelledCut> loadScoreList(const std::filesystem::path& list);

enum class CutOutcome {
    Hit,
    CalledStable, ///< chatter that was called stable, or no cut
    FalseAlarm,
    Quiet, ///< no chatter, and none found
    Unknown
};

/// "hit", "called-stable", "false-alarm", "quiet" or "unknown".
std::string_view outcomeName(CutOutcome outcome);

/// A hit is proper if it has none of these.
enum class Shortfall { Late, Brief, WrongTone };

/// "late", "brief" or "wrong-tone".
std::string_view shortfallName(Shortfall shortfall);

struct ListedScore {
    bool chatters = false; ///< by its label
    StretchResult shown;
    CutOutcome outcome = CutOutcome::Unknown;
    // Of a hit.
    std::optional<double> delay;   ///< from the stretch's start to the alarm; negative if that came first
    std::optional<bool> toneRight; ///< if the list gives a tone
    std::vector<Shortfall> shortfalls;

    std::vector<std::string> warnings;

    [[nodiscard]] bool properHit() const { return outcome == CutOutcome::Hit && shortfalls.empty(); }
};

/// Compares what a detector showed with the label.
ListedScore scoreOf(const LabelledCut& listed, const StretchResult& shown);

/// Runs the detector on the recording, and tells the part done. Throws Error if it cannot be read or ends
/// before the stretch, and UsageError if the method cannot work on it.
ListedScore scoreCut(const LabelledCut& cut, const ReplaySettings& settings,
                     const std::function<void(double)>& progress = {});

/// Times are in s, and shares from 0 to 1.
struct ScoreTotals {
    int unknowns = 0; ///< among all cuts

    int chatterCuts = 0;
    int hits = 0;
    int properHits = 0;
    int calledStable = 0;
    int tonesCompared = 0;
    int tonesRight = 0;
    double chatterTime = 0.0;
    std::optional<double> alarmedShare; ///< of that time
    std::optional<double> stableShare;
    std::optional<double> medianDelay;
    std::optional<double> longestDelay;

    int chatterFreeCuts = 0;
    int falseAlarmCuts = 0;
    int falseAlarms = 0; ///< a cut may have several
    double chatterFreeTime = 0.0;
    std::optional<double> falseAlarmsPerHour; ///< of that time
};

ScoreTotals totalsOf(std::span<const ListedScore> scores);

} // namespace chatter
