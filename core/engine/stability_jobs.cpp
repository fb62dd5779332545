// Which task a change outdates, and when each may begin.
#include "core/engine/stability_jobs.h"

#include "core/base/error.h"

#include <algorithm>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

/// Longer than the gaps between the moves of a drag, and too short to feel like waiting.
constexpr std::chrono::milliseconds restTime(90);

constexpr std::initializer_list<Task> allTasks{Task::Preview,  Task::Point, Task::Cure,
                                               Task::Trial,    Task::Chart, Task::Bands,
                                               Task::Variants, Task::Cuts,  Task::Survey};

bool follows(Task task) {
    return task == Task::Preview || task == Task::Point;
}

} // namespace

StabilityJobs::StabilityJobs(ModelMaker maker) : maker_(std::move(maker)) {
    for (const Task task : allTasks) {
        lanes_.try_emplace(task, follows(task) ? JobLane::Overtaken::Finishes : JobLane::Overtaken::Cancelled,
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
    for (auto& [task, lane] : lanes_) {
        lane.cancel();
    }
}

void StabilityJobs::open(const Setup& setup) {
    lanes_.at(Task::Preview).cancel();
    lanes_.at(Task::Point).cancel();
    grid_.reset();
    point_.reset();
    variants_.clear();
    previewSizes_.clear();
    edit(setup);
}

void StabilityJobs::edit(const Setup& setup) {
    setup_ = setup;
    try {
        model_ = maker_(setup);
    } catch (const Error& error) {
        model_.reset();
        modelFailure_ = QString::fromUtf8(error.what());
    }
    outdate(allTasks);
}

void StabilityJobs::setView(const ChartGrid& grid, Layer layer) {
    const bool moved = std::exchange(grid_, grid) != grid;
    if (std::exchange(layer_, layer) != layer) {
        lanes_.at(Task::Preview).cancel();
    } else if (!moved) {
        return;
    }
    if (moved) {
        outdate({Task::Preview, Task::Chart, Task::Bands, Task::Variants, Task::Survey});
    } else {
        outdate({Task::Preview, Task::Chart});
    }
}

void StabilityJobs::setPoint(const OperatingPoint& point) {
    if (std::exchange(point_, point) != point) {
        outdate({Task::Point, Task::Cure, Task::Trial});
    }
}

void StabilityJobs::setVariants(std::vector<Setup> variants) {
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
    return due_.contains(task) || lanes_.at(task).busy();
}

bool StabilityJobs::busy() const {
    return std::ranges::any_of(allTasks, [this](Task task) { return busy(task); });
}

void StabilityJobs::outdate(std::initializer_list<Task> tasks) {
    for (const Task task : tasks) {
        if (!follows(task) || !model_) {
            lanes_.at(task).cancel();
        }
        if (task == Task::Point) {
            pointResult_.reset();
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
    if (task == Task::Cure) {
        return !busy(Task::Point);
    }
    if (rest_.isActive()) {
        return false;
    }
    if (task == Task::Trial || task == Task::Cuts) {
        return true;
    }
    return !busy(task == Task::Chart ? Task::Preview : Task::Chart);
}

void StabilityJobs::advance() {
    for (const Task task : allTasks) {
        if (!due_.contains(task) || !mayStart(task)) {
            continue;
        }
        due_.erase(task);
        if (!model_) {
            Q_EMIT failed(task, modelFailure_);
        } else if (JobLane::Job job = jobFor(task)) {
            start(task, std::move(job));
        }
    }
    Q_EMIT progressed();
}

JobLane::Job StabilityJobs::jobFor(Task task) {
    switch (task) {
    case Task::Preview:
        return grid_ ? chartJob(previewSizes_[layer_].coarsen(*grid_)) : nullptr;
    case Task::Chart:
        return grid_ ? chartJob(*grid_) : nullptr;
    case Task::Point:
        return point_ ? pointJob() : nullptr;
    case Task::Cure:
        return pointResult_ ? cureJob() : nullptr;
    case Task::Trial:
        return point_ ? trialJob() : nullptr;
    case Task::Bands:
        return grid_ ? bandsJob() : nullptr;
    case Task::Variants:
        return grid_ && !variants_.empty() ? variantsJob() : nullptr;
    case Task::Cuts:
        return cuts_.empty() ? nullptr : cutsJob();
    case Task::Survey:
        break;
    }
    return grid_ && survey_ ? surveyJob(0, {}) : nullptr;
}

void StabilityJobs::start(Task task, JobLane::Job job) {
    lanes_.at(task).run([this, job = std::move(job)](const std::stop_token& stop) -> JobLane::Delivery {
        return [this, delivery = job(stop)] {
            if (delivery) {
                delivery();
            }
            advance();
        };
    });
}

} // namespace chatter
