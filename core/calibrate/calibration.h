// Fits a detector's thresholds or weights to cuts whose outcome is known.
#pragma once

#include "core/base/observation.h"
#include "core/detect/detector.h"
#include "core/formats/column_plan.h"

#include <filesystem>
#include <functional>
#include <stop_token>

namespace chatter {

/// A recording, or a stretch of one.
struct LabelledCut {
    std::filesystem::path file;
    /// Its name is that of the file, as a list has it. The detector also reads what comes before its stretch.
    Observation observed{.outcome = Outcome::Stable};
    bool cutting = false; ///< the signal starts in the cut
    std::vector<std::string> channels;
    std::optional<double> rateHz;     ///< of a file that states none
    std::optional<std::string> group; ///< of a file with several groups of channels
    ColumnPlan columns;
    std::size_t line = 0; ///< in its list, if it came from one
};

/// A CSV list, with files relative to it. Throws Error with line and cause.
std::vector<LabelledCut> loadCutList(const std::filesystem::path& list);
void saveCutList(std::span<const LabelledCut> cuts, const std::filesystem::path& list);

struct MeasuredCut {
    LabelledCut cut;
    std::vector<Features> windows; ///< those in its stretch that the method can judge
    Features typical;              ///< their medians; empty if there are none
    Message leftOut;               ///< why there are none
    bool replayable = false;       ///< the method ran on its file. If not, any chattering window is an alarm
};

/// Runs the method over each cut, and tells the part done. Nothing if it was stopped. Throws Error.
std::optional<std::vector<MeasuredCut>> measureCuts(std::span<const LabelledCut> cuts,
                                                    const DetectorMethod& method, const Profile& profile,
                                                    const std::stop_token& stop = {},
                                                    const std::function<void(double)>& progress = {});

/// Counts of cuts, each judged by a fit that did not see it.
struct Confusion {
    int hits = 0;
    int misses = 0;
    int falseAlarms = 0;
    int quiet = 0; ///< stable, and judged so
};

struct Calibration {
    Tuning tuning; ///< fitted to all cuts
    Confusion crossValidated;
    std::vector<std::string> warnings;
};

/// Throws UsageError, listing those that are, unless the method is one that is trained.
void requireTrainable(const DetectorMethod& method);

/// Throws UsageError, saying why, unless there are both stable and chattering cuts and the method is trained.
/// It reads the files again, to judge each cut as `detect` would. After `stop` the result means nothing.
Calibration calibrate(std::span<const MeasuredCut> cuts, const DetectorMethod& method, const Profile& start,
                      const std::stop_token& stop = {});

} // namespace chatter
