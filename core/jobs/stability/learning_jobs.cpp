#include "core/jobs/stability/learning_jobs.h"

#include "core/learn/chance_chart.h"
#include "core/learn/doubts.h"
#include "core/process/engagement.h"
#include "core/stability/planning/width.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace chatter {
namespace {

SolvedChart withSafeLine(Chart chart) {
    SolvedChart solved{.boundary = boundaryOf(chart)};
    solved.chart = std::make_shared<const Chart>(std::move(chart));
    return solved;
}

} // namespace

LearningJobs::LearningJobs()
    : learner_(JobRunner::Overtaken::Finishes, std::bind_front(&LearningJobs::fail, this)),
      charter_(JobRunner::Overtaken::Finishes, std::bind_front(&LearningJobs::fail, this)),
      judge_(JobRunner::Overtaken::Finishes, std::bind_front(&LearningJobs::fail, this)),
      widener_(JobRunner::Overtaken::Cancelled, std::bind_front(&LearningJobs::fail, this)) {}

void LearningJobs::learn(const Setup& setup, const std::vector<Observation>& cuts, double lengthUnit) {
    Question question{setup, cuts, lengthUnit};
    if (asked_ == question) {
        return;
    }
    asked_ = question;
    failure_ = {};
    learner_.run([this, question = std::move(question)](const std::stop_token& stop) -> JobRunner::Delivery {
        const Belief belief(question.setup, question.cuts, {}, stop);
        if (stop.stop_requested()) {
            return {};
        }
        const auto learnt = std::make_shared<const Learnt>(
            Learnt{belief, propose(belief, {.lengthUnit = question.lengthUnit}, stop), doubtsAbout(belief),
                   isContradicted(belief), belief.modes(), cutsAsBelieved(belief)});
        return [this, learnt] {
            learnt_ = learnt;
            failure_ = {};
            solveChart();
            judgePoint();
            solveWidth();
            Q_EMIT changed();
        };
    });
    Q_EMIT changed();
}

void LearningJobs::stop() {
    for (JobRunner* runner : {&learner_, &charter_, &judge_, &widener_}) {
        runner->cancel();
    }
    learnt_.reset();
    failure_ = {};
    if (std::exchange(asked_, std::nullopt)) {
        Q_EMIT changed();
    }
}

void LearningJobs::fail(const Message& message) {
    learnt_.reset();
    failure_ = message;
    Q_EMIT changed();
}

bool LearningJobs::busy() const {
    return learner_.busy() || charter_.busy() || judge_.busy() || widener_.busy();
}

void LearningJobs::setView(std::optional<ChartGrid> grid) {
    if (std::exchange(grid_, grid) != grid) {
        solveChart();
        solveWidth();
    }
}

void LearningJobs::setPoint(const OperatingPoint& point) {
    if (std::exchange(point_, point) != point) {
        judgePoint();
        solveWidth();
    }
}

void LearningJobs::setWidthWanted(bool wanted) {
    if (std::exchange(widthWanted_, wanted) != wanted) {
        solveWidth();
    }
}

void LearningJobs::solveChart() {
    if (!learnt_ || !grid_) {
        return;
    }
    charter_.run([this, belief = learnt_->belief, grid = *grid_](const std::stop_token& stop) {
        std::optional<Chart> chart = chanceChart(belief, gridForScreen(belief, grid), std::nullopt, stop);
        return chart ? [this, solved = withSafeLine(std::move(*chart))] { Q_EMIT chartSolved(solved); }
                     : JobRunner::Delivery();
    });
}

void LearningJobs::judgePoint() {
    if (!learnt() || !point_) {
        return;
    }
    judge_.run([this, own = learnt_, point = *point_,
                unit = asked_.value().lengthUnit](const std::stop_token& stop) -> JobRunner::Delivery {
        const Belief& belief = own->belief;
        const PointChance judged{
            point, belief.chances(belief.setup(), {&point.speedRpm, 1}, {&point.depth, 1}, stop).at(0, 0),
            safeDepth(belief, point, unit)};
        return [this, own, judged] {
            if (own.get() == learnt()) {
                Q_EMIT pointJudged(judged);
            }
        };
    });
}

void LearningJobs::solveWidth() {
    if (!learnt() || !point_ || !grid_ || !widthWanted_ || !hasRadialDepth(learnt_->belief.setup())) {
        widener_.cancel();
        return;
    }
    const Belief& belief = learnt_->belief;
    const GridAxis widths{0.0, engagementOf(belief.setup()).diameter.value(), maxGridSide};
    widener_.run([this, belief, point = *point_,
                  grid = gridForScreen(belief, {grid_->speedsRpm, widths}, true)](
                     const std::stop_token& stop) -> JobRunner::Delivery {
        std::optional<Chart> chart = chanceChart(belief, grid, point.depth, stop);
        if (!chart) {
            return {};
        }
        return [this, solved = WidthChances{point, withSafeLine(std::move(*chart)),
                                            safeWidth(belief, point, stop)}] { Q_EMIT widthSolved(solved); };
    });
}

} // namespace chatter
