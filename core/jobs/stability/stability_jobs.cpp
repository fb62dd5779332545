// Which task a change outdates, and when each may begin.
#include "core/jobs/stability/stability_jobs.h"

#include "core/base/error.h"

#include <algorithm>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

/// Longer than the gaps between the moves of a drag, and too short to feel like waiting.
constexpr std::chrono::milliseconds restTime(90);

constexpr std::initializer_list<Task> allTasks{
    Task::Preview,     Task::Limits, Task::Point, Task::Loop, Task::Advice,
    Task::Simulation,  Task::Chart,  Task::Bands, Task::Best, Task::Variants,
    Task::Uncertainty, Task::Cuts,   Task::Survey};

} // namespace

StabilityJobs::StabilityJobs(ModelMaker maker) : maker_(std::move(maker)) {
    for (const Task task : allTasks) {
        runners_.try_emplace(task,
                             follows(task) ? JobRunner::Overtaken::Finishes : JobRunner::Overtaken::Cancelled,
                             [this, task](const QString& message) {
                                 Q_EMIT failed(task, message);
                                 advance();
                             });
    }
    rest_.setSingleShot(true);
    rest_.setInterval(restTime);
    connect(&rest_, &QTimer::timeout, this, &StabilityJobs::advance);
}

StabilityJobs::~StabilityJobs() {
    // All stop together, before the first is waited for.
    for (auto& [task, runner] : runners_) {
        runner.cancel();
    }
}

void StabilityJobs::open(const Setup& setup) {
    for (auto& [task, runner] : runners_) {
        runner.cancel();
    }
    slow_.clear();
    grid_.reset();
    point_.reset();
    variants_.clear();
    previewSizes_.clear();
    edit(setup);
}

void StabilityJobs::edit(const Setup& setup) {
    setup_ = setup;
    makeModels();
    outdate(allTasks);
}

void StabilityJobs::setSolver(const SolverChoice& choice) {
    if (std::exchange(choice_, choice) != choice && (!setup_.modes.empty() || !setup_.responses.empty())) {
        runners_.at(Task::Preview).cancel();
        runners_.at(Task::Point).cancel();
        runners_.at(Task::Loop).cancel();
        makeModels();
        outdate({Task::Preview, Task::Point, Task::Loop, Task::Advice, Task::Chart, Task::Bands, Task::Best,
                 Task::Variants, Task::Uncertainty, Task::Cuts, Task::Survey});
    }
}

SolverChoice StabilityJobs::applicable(const Setup& setup, const SolverChoice& wanted) {
    if (std::ranges::count(solversFor(setup), wanted.solver) == 0) {
        return {};
    }
    return wanted.solver == Solver::MultiFrequency ? wanted : SolverChoice{wanted.solver};
}

void StabilityJobs::makeModels() {
    try {
        model_ = maker_(setup_, applicable(setup_, choice_));
        const SolverChoice quick = applicable(setup_, {Solver::ZeroOrder});
        previewModel_ = model_;
        if (quick.solver && model_->traits().solver != quick.solver) {
            previewModel_ = maker_(setup_, quick);
        }
    } catch (const Error& error) {
        model_.reset();
        modelFailure_ = QString::fromUtf8(error.what());
    }
}

void StabilityJobs::setView(const ChartGrid& grid, Layer layer) {
    const bool moved = std::exchange(grid_, grid) != grid;
    if (std::exchange(layer_, layer) != layer) {
        runners_.at(Task::Preview).cancel();
    } else if (!moved) {
        return;
    }
    if (moved) {
        outdate({Task::Preview, Task::Limits, Task::Chart, Task::Bands, Task::Best, Task::Variants,
                 Task::Uncertainty, Task::Survey});
    } else {
        outdate({Task::Preview, Task::Chart});
    }
}

void StabilityJobs::setPoint(const OperatingPoint& point) {
    if (std::exchange(point_, point) != point) {
        outdate({Task::Point, Task::Loop, Task::Advice, Task::Simulation});
    }
}

void StabilityJobs::setSafetyMargin(double margin) {
    margin_ = margin;
    outdate({Task::Best});
}

void StabilityJobs::setVariants(std::vector<Variant> variants) {
    variants_ = std::move(variants);
    outdate({Task::Variants});
}

void StabilityJobs::setCuts(std::vector<TestCut> cuts) {
    cuts_ = std::move(cuts);
    outdate({Task::Cuts});
}

void StabilityJobs::setSurvey(bool wanted) {
    survey_ = wanted;
    outdate({Task::Survey});
}

bool StabilityJobs::busy(Task task) const {
    return due_.contains(task) || runners_.at(task).busy();
}

bool StabilityJobs::busy() const {
    return std::ranges::any_of(allTasks, [this](Task task) { return busy(task); });
}

bool StabilityJobs::follows(Task task) const {
    return task == Task::Preview || task == Task::Limits ||
           ((task == Task::Point || task == Task::Loop) && !slow_.contains(task));
}

void StabilityJobs::outdate(std::initializer_list<Task> tasks) {
    for (const Task task : tasks) {
        if (!follows(task) || !model_) {
            runners_.at(task).cancel();
        }
        if (task == Task::Point) {
            pointResult_.reset();
        } else if (task == Task::Chart) {
            drafted_ = false;
        } else if (task == Task::Bands) {
            bands_.reset();
        }
        due_.insert(task);
        Q_EMIT outdated(task);
    }
    rest_.start();
    advance();
}

bool StabilityJobs::mayStart(Task task) const {
    if (follows(task) || !model_) {
        return true;
    }
    if (task == Task::Best) {
        return !busy(Task::Bands);
    }
    // Only a solver that is quick enough to preview has the time to seek a cure during a drag.
    if (rest_.isActive() && (task != Task::Advice || previewModel_ != model_)) {
        return false;
    }
    switch (task) {
    case Task::Advice:
        return !busy(Task::Point);
    case Task::Chart:
        return !busy(Task::Preview);
    case Task::Bands:
        return drafted_ || !busy(Task::Chart);
    case Task::Variants:
    case Task::Uncertainty:
    case Task::Survey:
        return !busy(Task::Chart);
    default:
        return true;
    }
}

void StabilityJobs::advance() {
    for (const Task task : allTasks) {
        if (!due_.contains(task) || !mayStart(task)) {
            continue;
        }
        due_.erase(task);
        if (!model_) {
            Q_EMIT failed(task, modelFailure_);
        } else if (JobRunner::Job job = jobFor(task)) {
            start(task, std::move(job));
        }
    }
    Q_EMIT progressed();
}

JobRunner::Job StabilityJobs::jobFor(Task task) {
    switch (task) {
    case Task::Point:
    case Task::Loop:
        return point_ ? pointJob(task) : nullptr;
    case Task::Advice:
        return pointResult_ && pointResult_->doubt.empty() ? adviceJob() : nullptr;
    case Task::Simulation:
        return point_ ? simulationJob() : nullptr;
    case Task::Cuts:
        return cuts_.empty() ? nullptr : cutsJob();
    default:
        return grid_ ? viewJobFor(task) : nullptr;
    }
}

JobRunner::Job StabilityJobs::viewJobFor(Task task) {
    switch (task) {
    case Task::Preview:
        return previewJob();
    case Task::Limits:
        return limitsJob();
    case Task::Chart:
        // A chart of the preview's own solver is never coarser than that was.
        return chartJob(previewModel_ == model_ ? previewSizes_[layer_].afterPreview(*grid_)
                                                : firstDraft(*grid_));
    case Task::Bands:
        return bandsJob();
    case Task::Best:
        return bands_ && margin_ ? bestJob() : nullptr;
    case Task::Variants:
        return variants_.empty() ? nullptr : variantsJob();
    case Task::Uncertainty:
        return setup_.uncertainty == Uncertainty() ? nullptr : uncertaintyJob(firstDraft(*grid_));
    default:
        return survey_ ? surveyJob(0, {}) : nullptr;
    }
}

void StabilityJobs::start(Task task, JobRunner::Job job) {
    runners_.at(task).run([this, job = std::move(job)](const std::stop_token& stop) -> JobRunner::Delivery {
        return [this, delivery = job(stop)] {
            if (delivery) {
                delivery();
            }
            advance();
        };
    });
}

} // namespace chatter
