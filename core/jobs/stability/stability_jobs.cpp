// The table of tasks: which of them a change outdates, and when each may begin.
#include "core/jobs/stability/stability_jobs.h"

#include "core/base/error.h"

#include <algorithm>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

/// Longer than the gaps between the moves of a drag, and too short to feel like waiting.
constexpr std::chrono::milliseconds restTime(90);

enum class Pace {
    Follows,             ///< every change, and finishes what it has begun
    FollowsWhileQuick,   ///< and else rests
    Rests,               ///< until the changes do
    RestsIfSolverIsSlow, ///< only one that is quick enough to preview has the time during a drag
    AtOnce,
};

} // namespace

struct StabilityJobs::Rule {
    Task task;
    JobRunner::Job (StabilityJobs::*job)();
    unsigned inputs;
    Pace pace;
    std::optional<Task> after;
    bool afterDraft = false; ///< a coarse chart is enough to wait for

    [[nodiscard]] bool dependsOn(unsigned changed) const { return ((inputs | OnSetup) & changed) != 0; }
};

std::span<const StabilityJobs::Rule> StabilityJobs::rules() {
    using enum Pace;
    using Jobs = StabilityJobs;
    // clang-format off
    static constexpr Rule table[] = {
        {Task::Frame,       &Jobs::frameJob,       OnFrame,                        Rests},
        {Task::Preview,     &Jobs::previewJob,     OnSolver | OnGrid | OnLayer,    Follows},
        {Task::Limits,      &Jobs::limitsJob,      OnGrid,                         Follows},
        {Task::Point,       &Jobs::pointJob,       OnSolver | OnPoint,             FollowsWhileQuick},
        {Task::Loop,        &Jobs::loopJob,        OnSolver | OnPoint,             FollowsWhileQuick},
        {Task::Advice,      &Jobs::adviceJob,      OnSolver | OnPoint,             RestsIfSolverIsSlow, Task::Point},
        {Task::Simulation,  &Jobs::simulationJob,  OnPoint,                        Rests},
        {Task::Chart,       &Jobs::chartJob,       OnSolver | OnGrid | OnLayer,    Rests,  Task::Preview},
        {Task::Bands,       &Jobs::bandsJob,       OnSolver | OnGrid | OnBands,    Rests,  Task::Chart, true},
        {Task::Plan,        &Jobs::planJob,        OnSolver,                       Rests,  Task::Frame},
        {Task::Best,        &Jobs::bestJob,        OnSolver | OnMargin,            AtOnce, Task::Plan},
        {Task::Variants,    &Jobs::variantsJob,    OnSolver | OnGrid | OnVariants, Rests,  Task::Chart},
        {Task::Uncertainty, &Jobs::uncertaintyJob, OnSolver | OnGrid,              Rests,  Task::Chart},
        {Task::Cuts,        &Jobs::cutsJob,        OnSolver | OnCuts,              Rests},
        {Task::Survey,      &Jobs::surveyJob,      OnSolver | OnGrid | OnSurvey,   Rests,  Task::Chart},
        {Task::Forces,      &Jobs::forcesJob,      OnSolver | OnPoint,             Rests,  Task::Point},
        {Task::Width,       &Jobs::widthJob,       OnSolver | OnGrid | OnPoint | OnWidth, Rests, Task::Chart, true},
    };
    // clang-format on
    return table;
}

StabilityJobs::StabilityJobs(std::initializer_list<Task> tasks, unsigned chartThreads) : StabilityJobs() {
    chartThreads_ = chartThreads;
    std::erase_if(runners_, [&](const auto& runner) { return std::ranges::count(tasks, runner.first) == 0; });
}

StabilityJobs::StabilityJobs(ModelMaker maker) : maker_(std::move(maker)) {
    for (const Rule& rule : rules()) {
        runners_.try_emplace(rule.task,
                             follows(rule) ? JobRunner::Overtaken::Finishes : JobRunner::Overtaken::Cancelled,
                             [this, task = rule.task](const Message& message) {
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
    cancel(OnSetup);
}

void StabilityJobs::open(const Setup& setup) {
    cancel(OnSetup);
    slow_.clear();
    grid_.reset();
    point_.reset();
    framedSpeedsRpm_.reset();
    variants_.clear();
    previewSizes_.clear();
    edit(setup);
}

void StabilityJobs::edit(const Setup& setup) {
    setup_ = setup;
    makeModels();
    outdate(OnSetup);
}

void StabilityJobs::setSolver(const SolverChoice& choice) {
    if (std::exchange(choice_, choice) != choice && (!setup_.modes.empty() || !setup_.responses.empty())) {
        cancel(OnSolver);
        makeModels();
        outdate(OnSolver);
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
        Setup steady = setup_;
        steady.variation = {};
        const SolverChoice quick = applicable(steady, {Solver::ZeroOrder});
        previewModel_ = model_;
        if (runners_.contains(Task::Preview) &&
            (setup_.variation.active() || (quick.solver && model_->traits().solver != quick.solver))) {
            previewModel_ = maker_(steady, quick);
        }
    } catch (const Error& error) {
        model_.reset();
        modelFailure_ = error.message();
    }
}

void StabilityJobs::setView(const ChartGrid& grid, Layer layer) {
    unsigned changed = std::exchange(grid_, grid) != grid ? OnGrid : 0U;
    if (std::exchange(layer_, layer) != layer) {
        cancel(OnLayer);
        changed |= OnLayer;
    }
    if (changed != 0) {
        outdate(changed);
    }
}

void StabilityJobs::clearView() {
    grid_.reset();
    cancel(OnGrid);
}

void StabilityJobs::setPoint(const OperatingPoint& point) {
    if (std::exchange(point_, point) != point) {
        outdate(OnPoint);
    }
}

bool StabilityJobs::setFramedSpeeds(std::optional<Interval> speedsRpm) {
    const bool changed = std::exchange(framedSpeedsRpm_, speedsRpm) != speedsRpm;
    if (changed) {
        outdate(OnFrame);
    }
    return changed;
}

void StabilityJobs::setPlanning(double margin, double lengthUnit) {
    const bool first = !std::exchange(margin_, margin);
    lengthUnit_ = lengthUnit;
    if (first) {
        due_.insert(Task::Plan);
    }
    outdate(OnMargin);
}

void StabilityJobs::setVariants(std::vector<Variant> variants) {
    variants_ = std::move(variants);
    outdate(OnVariants);
}

void StabilityJobs::setCuts(std::vector<Observation> cuts) {
    cuts_ = std::move(cuts);
    outdate(OnCuts);
}

void StabilityJobs::setSurvey(bool wanted) {
    survey_ = wanted;
    outdate(OnSurvey);
}

void StabilityJobs::setWidthWanted(bool wanted) {
    if (std::exchange(widthWanted_, wanted) != wanted) {
        outdate(OnWidth);
    }
}

void StabilityJobs::setBandsWanted(bool wanted) {
    if (std::exchange(bandsWanted_, wanted) != wanted) {
        outdate(OnBands);
    }
}

bool StabilityJobs::busy(Task task) const {
    return due_.contains(task) || (runners_.contains(task) && runners_.at(task).busy());
}

bool StabilityJobs::busy() const {
    return std::ranges::any_of(rules(), [this](const Rule& rule) { return busy(rule.task); });
}

bool StabilityJobs::follows(const Rule& rule) const {
    return rule.pace == Pace::Follows || (rule.pace == Pace::FollowsWhileQuick && !slow_.contains(rule.task));
}

/// Even those that follow, for a change after which their results would mislead.
void StabilityJobs::cancel(unsigned inputs) {
    for (const Rule& rule : rules()) {
        if (runners_.contains(rule.task) && rule.dependsOn(inputs)) {
            runners_.at(rule.task).cancel();
        }
    }
}

void StabilityJobs::outdate(unsigned inputs) {
    for (const Rule& rule : rules()) {
        const Task task = rule.task;
        if (!runners_.contains(task) || !rule.dependsOn(inputs)) {
            continue;
        }
        if (!follows(rule) || !model_) {
            runners_.at(task).cancel();
        }
        if (task == Task::Point) {
            pointResult_.reset();
        } else if (task == Task::Chart) {
            drafted_ = false;
        } else if (task == Task::Plan) {
            limits_.reset();
        }
        due_.insert(task);
        Q_EMIT outdated(task);
    }
    rest_.start();
    advance();
}

bool StabilityJobs::mayStart(const Rule& rule) const {
    if (follows(rule) || !model_) {
        return true;
    }
    const bool hurries =
        rule.pace == Pace::AtOnce || (rule.pace == Pace::RestsIfSolverIsSlow && previewModel_ == model_);
    return (hurries || !rest_.isActive()) &&
           (!rule.after || !busy(*rule.after) || (rule.afterDraft && drafted_));
}

void StabilityJobs::advance() {
    for (const Rule& rule : rules()) {
        if (!due_.contains(rule.task) || !mayStart(rule)) {
            continue;
        }
        due_.erase(rule.task);
        const bool lacking =
            ((rule.inputs & OnGrid) != 0 && !grid_) || ((rule.inputs & OnPoint) != 0 && !point_);
        if (!model_) {
            Q_EMIT failed(rule.task, modelFailure_);
        } else if (JobRunner::Job job = lacking ? nullptr : (this->*rule.job)()) {
            start(rule.task, std::move(job));
        }
    }
    Q_EMIT progressed();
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
