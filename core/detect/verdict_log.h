// Gathers a detector's readings into episodes and a verdict on the whole.
#pragma once

#include "core/detect/prevailing_value.h"
#include "core/detect/summary.h"

namespace chatter {

/// A stretch of chatter and the speed measured during it.
struct LoggedEpisode {
    Episode episode;
    std::optional<double> speedRpm;
    std::optional<double> feedFactor; ///< the lowest proposed, which holds still enough to be read
};

/// The reason of the reading that stands for a stretch which a recording left out. It counts for no verdict.
inline constexpr std::string_view leftOutCode = "left-out";

class VerdictLog {
public:
    void add(const Reading& reading);

    [[nodiscard]] const std::vector<LoggedEpisode>& episodes() const { return episodes_; }
    [[nodiscard]] bool chattering() const { return chattering_; }
    /// Null if there has been no chatter.
    [[nodiscard]] const LoggedEpisode* longestEpisode() const;
    /// How long the cut has been stable since the last chatter.
    [[nodiscard]] double quietTime() const { return quietTime_; }

    /// Fills in all but the advice and the sample counts.
    [[nodiscard]] AnalysisSummary summary() const;

private:
    static constexpr double toneTolerance = 0.05; // chatter wanders by a few percent within a pass
    static constexpr double speedTolerance = 0.01;

    struct Doubt {
        Message reason;
        std::string code;
        double duration = 0.0;
    };
    void addChatter(const Reading& reading);
    void addMisfit(const Reading& reading, double duration);
    [[nodiscard]] std::optional<Misfit> misfit() const;
    void addDoubt(const Reading& reading, double duration);

    std::vector<LoggedEpisode> episodes_;
    std::vector<Doubt> doubts_;
    PrevailingValue tone_{toneTolerance};
    PrevailingValue episodeSpeed_{speedTolerance};
    PrevailingValue speed_{speedTolerance};
    std::optional<double> lastTime_;
    bool chattering_ = false;
    double stableTime_ = 0.0;
    double idleTime_ = 0.0;
    double quietTime_ = 0.0;
    PrevailingValue misfitSpeed_{speedTolerance};
    std::map<std::optional<int>, double> misfitTimes_; ///< by the teeth that fitted
    double fitTime_ = 0.0;                             ///< in which the speed was measured, and as given
};

} // namespace chatter
