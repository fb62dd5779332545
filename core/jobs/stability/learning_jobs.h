// Keeps a belief, and all that the window shows of it, up to date, off the window's thread.
#pragma once

#include "core/jobs/runner/job_runner.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/learn/proposal.h"

#include <QObject>

#include <memory>
#include <optional>
#include <vector>

namespace chatter {

struct Learnt {
    Belief belief;
    Proposal proposal;
    std::vector<Message> doubts; ///< of the belief
    bool contradicted = false;
    std::vector<Mode> modes;
    std::vector<JudgedCut> cuts;
};

struct PointChance {
    OperatingPoint point;
    double chance = 0.0;
    std::optional<double> safeDepth; ///< at its speed
};

/// Over the radial depth, about one point.
struct WidthChances {
    OperatingPoint point;
    SolvedChart chart;
    std::optional<double> safeWidth;
};

/// A belief that a newer one overtakes is still delivered, so that a chart follows a drag.
class LearningJobs : public QObject {
    Q_OBJECT

public:
    LearningJobs();

    /// Does nothing if these are what it has. Depths are proposed in round numbers of `lengthUnit`.
    void learn(const Setup& setup, const std::vector<Observation>& cuts, double lengthUnit = millimetre);
    /// Forgets the belief. Nothing more of it is delivered.
    void stop();
    void setView(std::optional<ChartGrid> grid);
    void setPoint(const OperatingPoint& point);
    void setWidthWanted(bool wanted);

    [[nodiscard]] bool active() const { return asked_.has_value(); }
    /// Null while it is outdated, and if it has failed.
    [[nodiscard]] const Learnt* learnt() const { return learner_.busy() ? nullptr : learnt_.get(); }
    [[nodiscard]] const Message& failure() const { return failure_; }
    [[nodiscard]] bool busy() const;

Q_SIGNALS:
    /// Any of active(), learnt() and failure().
    void changed();
    void chartSolved(const chatter::SolvedChart& solved);
    void pointJudged(const chatter::PointChance& judged);
    void widthSolved(const chatter::WidthChances& solved);

private:
    struct Question {
        Setup setup;
        std::vector<Observation> cuts;
        double lengthUnit = 0.0;

        bool operator==(const Question&) const = default;
    };

    void fail(const Message& message);
    void solveChart();
    void judgePoint();
    void solveWidth();

    std::optional<Question> asked_;
    std::shared_ptr<const Learnt> learnt_;
    Message failure_;
    std::optional<ChartGrid> grid_;
    std::optional<OperatingPoint> point_;
    bool widthWanted_ = false;
    JobRunner learner_;
    JobRunner charter_;
    JobRunner judge_;
    JobRunner widener_;
};

} // namespace chatter
