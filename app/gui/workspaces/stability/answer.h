// Puts the verdict on the chosen point and the best cut together, and keeps the strip up to date with them.
#pragma once

#include "app/gui/workspaces/stability/result_strip.h"
#include "core/jobs/stability/learning_jobs.h"
#include "core/jobs/stability/stability_jobs.h"

#include <QTimer>

namespace chatter {

class SetupDocument;

/// A few frames: a result must not blink during a drag, nor stand for long once it is outdated.
inline constexpr std::chrono::milliseconds outdatedPatience(150);

class Answer : public QObject {
public:
    Answer(const StabilityJobs& jobs, const LearningJobs& learning, const SetupDocument& document,
           ResultStrip& strip);

    /// Another setup: nothing is known yet.
    void open();
    /// After a change to it, to the units or the margin, or to what was typed and not taken.
    void follow(bool inches, double margin);
    [[nodiscard]] std::optional<OperatingPoint> bestPoint() const;

private:
    void followJobs();
    void show();
    void addVerdict(const SolvedPoint& solved, StripContent& content) const;
    [[nodiscard]] StripContent::CutLine bestLine() const;
    [[nodiscard]] QStringList sentencesOn(const SolvedPoint& solved) const;
    // In learnt_answer.cpp.
    void followLearning();
    void addLearnt(StripContent& content) const;
    void addChance(const Learnt& learnt, const PointChance& judged, StripContent& content) const;

    const StabilityJobs& jobs_;
    const LearningJobs& learning_;
    const SetupDocument& document_;
    ResultStrip& strip_;
    bool inches_ = false;
    double margin_ = defaultSafetyMargin;
    bool borrowed_ = false; ///< its modes are predicted, or another example's
    std::optional<SolvedPoint> solved_;
    Message message_; ///< in place of that
    PointAdvice advice_;
    std::optional<PointChance> chance_;
    std::optional<BestCutPlan> plan_;
    QString planRemark_; ///< in place of that
    QTimer expiry_;
};

} // namespace chatter
