// What each task of StabilityJobs computes.
#include "core/jobs/stability/stability_jobs.h"
#include "core/process/engagement.h"

#include <algorithm>

namespace chatter {
namespace {

using namespace std::chrono_literals;
using Delivery = JobRunner::Delivery;
using Seconds = std::chrono::duration<double>;

/// A chart that would take longer stays coarse, and so does each boundary or band laid over it.
constexpr Seconds chartBudget = 15s;
constexpr Seconds overlayBudget = 5s;
/// A draft that came quicker is not shown: the next is about to replace it.
constexpr Seconds worthShowing = 120ms;
/// A point that takes longer would lag behind a drag, and take a core from the preview.
constexpr Seconds longestFollowing = 100ms;
/// About the width of the plot that shows them, in pixels.
constexpr std::size_t mostBandSpeeds = 400;
/// A hundred simulations take some seconds, and their marks still leave the chart readable.
constexpr std::size_t surveySpeeds = 12;
constexpr std::size_t surveyDepths = 8;

/// The middle of one of `parts` equal parts.
double middleOf(const GridAxis& axis, std::size_t part, std::size_t parts) {
    return std::lerp(axis.first, axis.last, (static_cast<double>(part) + 0.5) / static_cast<double>(parts));
}

class Stopwatch {
public:
    [[nodiscard]] Seconds elapsed() const { return std::chrono::steady_clock::now() - begun_; }

private:
    std::chrono::steady_clock::time_point begun_ = std::chrono::steady_clock::now();
};

SolvedChart outlined(Chart chart, const Model& model, const ChartGrid& full) {
    SolvedChart solved{
        .boundary = boundaryOf(chart), .coarse = chart.grid != full, .solver = model.traits().solver};
    solved.chart = std::make_shared<const Chart>(std::move(chart));
    return solved;
}

/// Solves ever finer grids from `grid` on, until one took `patience` or is the last. Gives what `solve` gave
/// for that, which is nothing if it was stopped, and the grid to go on with.
template <typename Solve>
auto refine(ChartGrid grid, const ChartGrid& full, Seconds budget, Seconds patience, const Solve& solve) {
    while (true) {
        const Stopwatch watch;
        auto result = solve(grid);
        const std::optional<ChartGrid> next = nextDraft(full, grid, watch.elapsed(), budget);
        if (!result || !next || watch.elapsed() >= patience) {
            return std::pair(std::move(result), next);
        }
        grid = *next;
    }
}

Layer layerFor(const Model& model, Layer wanted) {
    return std::ranges::count(model.traits().layers, wanted) > 0 ? wanted : Layer::Class;
}

/// Deep cuts are stable only in a sliver of the cutter's width. From a few speeds, which may miss the peaks.
double widthWorthShowing(const Model& model, const ChartGrid& full, const std::stop_token& stop) {
    constexpr std::size_t speeds = 24;
    constexpr std::size_t widths = 25;
    constexpr double headroom = 2.0;
    const ChartGrid probe{{full.speedsRpm.first, full.speedsRpm.last, speeds},
                          {0.0, full.depths.last, widths}};
    const Chart chart = solveChart(model, probe, Layer::Class, stop).value_or(Chart());
    std::size_t widest = 0;
    for (std::size_t cell = 0; cell < chart.cells.size(); ++cell) {
        widest = chart.cells[cell].stability == Stability::Stable ? std::max(widest, cell % widths) : widest;
    }
    return std::min(full.depths.last, headroom * probe.depths.at(widest + 1));
}

} // namespace

JobRunner::Job StabilityJobs::previewJob() {
    // A stand-in shows the lobes alone: they are what is compared, and other layers cost it its resolution.
    const bool standIn = previewModel_ != model_;
    const Layer layer = standIn ? Layer::Class : layerFor(*model_, layer_);
    return [this, model = previewModel_, standIn, layer, full = *grid_,
            grid = previewSizes_[layer].coarsen(*grid_)](const std::stop_token& stop) -> Delivery {
        const Stopwatch watch;
        std::optional<Chart> chart = solveChart(*model, grid, layer, stop);
        if (!chart) {
            return {};
        }
        SolvedChart solved = outlined(std::move(*chart), *model, full);
        solved.standIn = standIn;
        solved.preview = standIn || solved.coarse;
        return [this, solved = std::move(solved), took = watch.elapsed()] {
            previewSizes_[solved.chart->layer].learn(solved.chart->grid, took);
            if (!solved.preview && !busy(Task::Preview)) {
                due_.erase(Task::Chart);
            }
            Q_EMIT chartSolved(solved);
        };
    };
}

JobRunner::Job StabilityJobs::chartJob() {
    // A chart of the preview's own solver is never coarser than that was.
    const bool previewed = runners_.contains(Task::Preview) && previewModel_ == model_;
    return chartFrom(previewed ? previewSizes_[layer_].afterPreview(*grid_) : firstDraft(*grid_));
}

JobRunner::Job StabilityJobs::chartFrom(const ChartGrid& first) {
    return [this, threads = chartThreads_, model = model_, first, full = *grid_,
            layer = layerFor(*model_, layer_)](const std::stop_token& stop) -> Delivery {
        auto [chart, next] = refine(first, full, chartBudget, worthShowing, [&](const ChartGrid& grid) {
            return solveChart(*model, grid, layer, stop, threads);
        });
        if (!chart) {
            return {};
        }
        SolvedChart solved = outlined(std::move(*chart), *model, full);
        solved.preview = next.has_value();
        return [this, finer = next, solved = std::move(solved)] {
            drafted_ = true;
            if (finer) {
                start(Task::Chart, chartFrom(*finer));
            }
            Q_EMIT chartSolved(solved);
        };
    };
}

JobRunner::Job StabilityJobs::frameJob() {
    return [this, model = previewModel_, setup = setup_,
            speedsRpm = framedSpeedsRpm_](const std::stop_token& stop) -> Delivery {
        const std::optional<ChartFrame> frame = frameOf(*model, setup, speedsRpm, stop);
        return frame ? [this, frame] { Q_EMIT framed(*frame); } : Delivery();
    };
}

JobRunner::Job StabilityJobs::limitsJob() {
    const Interval speedsRpm{grid_->speedsRpm.first, grid_->speedsRpm.last};
    return [this, setup = setup_, speedsRpm](const std::stop_token&) -> Delivery {
        return [this, envelope = envelopeOver(setup, speedsRpm)] { Q_EMIT limitsFound(envelope); };
    };
}

JobRunner::Job StabilityJobs::pointJob() {
    return solvePoint(Task::Point);
}

JobRunner::Job StabilityJobs::loopJob() {
    return solvePoint(Task::Loop);
}

JobRunner::Job StabilityJobs::solvePoint(Task task) {
    return [this, task, model = model_, setup = setup_,
            point = *point_](const std::stop_token& stop) -> Delivery {
        const Stopwatch watch;
        SolvedPoint solved{.point = point, .result = model->solve(point), .load = machineLoad(setup, point)};
        if (task == Task::Loop && !stop.stop_requested()) {
            solved.loop = model->nyquist(point);
        }
        return [this, task, solved = std::move(solved), took = watch.elapsed()] {
            slow_.erase(task);
            if (took > longestFollowing) {
                slow_.insert(task);
            }
            if (slow_.contains(task) && busy(task)) {
                return;
            }
            if (task == Task::Loop) {
                Q_EMIT loopSolved(solved);
                return;
            }
            if (!busy(task)) {
                pointResult_ = solved.result;
            }
            Q_EMIT pointSolved(solved);
        };
    };
}

JobRunner::Job StabilityJobs::adviceJob() {
    if (!pointResult_ || !pointResult_->doubt.empty()) {
        return nullptr;
    }
    return [this, model = model_, setup = setup_, point = *point_,
            result = *pointResult_](const std::stop_token& stop) -> Delivery {
        const std::optional<PointAdvice> advice = adviseAtSpeed(*model, setup, point, result, stop);
        return advice ? [this, advice] { Q_EMIT adviceFound(*advice); } : Delivery();
    };
}

JobRunner::Job StabilityJobs::simulationJob() {
    return [this, setup = setup_, point = *point_](const std::stop_token& stop) -> Delivery {
        const std::optional<ShortSimulation> simulation =
            runShortSimulation(setup, point.speedRpm, point.depth, stop);
        return simulation ? [this, simulation] { Q_EMIT simulated(*simulation); } : Delivery();
    };
}

JobRunner::Job StabilityJobs::bandsJob() {
    if (!bandsWanted_) {
        return nullptr;
    }
    GridAxis speedsRpm = grid_->speedsRpm;
    speedsRpm.count = std::min(speedsRpm.count, mostBandSpeeds);
    return [this, model = model_, speedsRpm,
            deepest = grid_->depths.last](const std::stop_token& stop) -> Delivery {
        const auto bands = solveBands(*model, speedsRpm, deepest, stop);
        return bands ? [this, speedsRpm, bands] { Q_EMIT bandsSolved(speedsRpm, *bands); } : Delivery();
    };
}

JobRunner::Job StabilityJobs::planJob() {
    if (!margin_) {
        return nullptr;
    }
    return [this, model = model_, setup = setup_](const std::stop_token& stop) -> Delivery {
        std::optional<LimitSurvey> survey = surveyLimits(*model, setup, std::nullopt, stop);
        if (!survey) {
            return {};
        }
        return [this, limits = std::make_shared<const LimitSurvey>(std::move(*survey))] { limits_ = limits; };
    };
}

JobRunner::Job StabilityJobs::bestJob() {
    if (!limits_ || !margin_) {
        return nullptr;
    }
    return [this, setup = setup_, limits = limits_, margin = *margin_,
            unit = lengthUnit_](const std::stop_token&) -> Delivery {
        return [this, plan = planCuts(setup, *limits, margin, unit)] { Q_EMIT bestCutsFound(plan); };
    };
}

JobRunner::Job StabilityJobs::variantsJob() {
    if (variants_.empty()) {
        return nullptr;
    }
    return [this, maker = maker_, variants = variants_, choice = applicable(setup_, choice_),
            full = *grid_](const std::stop_token& stop) -> Delivery {
        std::vector<Boundary> boundaries;
        for (const auto& [setup, solver] : variants) {
            const std::unique_ptr<Model> model =
                maker(setup, applicable(setup, solver ? SolverChoice{solver} : choice));
            const auto [chart, next] =
                refine(firstDraft(full), full, overlayBudget, Seconds::max(),
                       [&](const ChartGrid& grid) { return solveChart(*model, grid, Layer::Class, stop); });
            if (!chart) {
                return {};
            }
            boundaries.push_back(boundaryOf(*chart));
        }
        return [this, boundaries = std::move(boundaries)] { Q_EMIT variantsSolved(boundaries); };
    };
}

JobRunner::Job StabilityJobs::uncertaintyJob() {
    return setup_.uncertainty == Uncertainty() ? nullptr : uncertaintyFrom(firstDraft(*grid_));
}

JobRunner::Job StabilityJobs::uncertaintyFrom(const ChartGrid& first) {
    return [this, setup = setup_, choice = applicable(setup_, choice_), first,
            full = *grid_](const std::stop_token& stop) -> Delivery {
        auto [band, next] = refine(first, full, overlayBudget, worthShowing, [&](const ChartGrid& grid) {
            return solveUncertainty(setup, choice, grid, stop);
        });
        if (!band) {
            return {};
        }
        return [this, finer = next, solved = std::move(*band)] {
            if (finer) {
                start(Task::Uncertainty, uncertaintyFrom(*finer));
            }
            Q_EMIT uncertaintySolved(solved);
        };
    };
}

JobRunner::Job StabilityJobs::cutsJob() {
    if (cuts_.empty()) {
        return nullptr;
    }
    return [this, setup = setup_, choice = applicable(setup_, choice_),
            cuts = cuts_](const std::stop_token& stop) -> Delivery {
        std::vector<JudgedCut> judged;
        // One by one, so that a long table can be stopped.
        for (const Observation& cut : cuts) {
            if (stop.stop_requested()) {
                return {};
            }
            judged.push_back(judgeCuts(setup, {cut}, choice).front());
        }
        return [this, judged = std::move(judged)] { Q_EMIT cutsJudged(judged); };
    };
}

JobRunner::Job StabilityJobs::forcesJob() {
    return [this, setup = setup_, point = *point_,
            stability = pointResult_.value_or(PointResult()).stability](const std::stop_token&) -> Delivery {
        return [this, stability, cut = steadyCut(setup, point)] { Q_EMIT forcesSolved(cut, stability); };
    };
}

JobRunner::Job StabilityJobs::widthJob() {
    // About the size of the plot that shows it, in pixels.
    constexpr std::size_t speeds = 320;
    constexpr std::size_t widths = 160;
    const ChartGrid full{{grid_->speedsRpm.first, grid_->speedsRpm.last, speeds},
                         {0.0, engagementOf(setup_).diameter.value_or(0.0), widths}};
    return widthWanted_ ? widthFrom(firstDraft(full), full, std::nullopt) : nullptr;
}

JobRunner::Job StabilityJobs::widthFrom(const ChartGrid& first, const ChartGrid& full,
                                        std::optional<SolvedWidth> soFar) {
    return [this, first, full, soFar = std::move(soFar), setup = setup_, choice = applicable(setup_, choice_),
            point = *point_,
            deepest = std::max(grid_->depths.last, point_->depth)](const std::stop_token& stop) -> Delivery {
        const std::unique_ptr<Model> model = makeWidthModel(setup, point.depth, choice);
        SolvedWidth solved = soFar.value_or(SolvedWidth{.point = point, .traits = model->traits()});
        ChartGrid whole = full;
        if (!soFar) {
            whole.depths.last = widthWorthShowing(*model, full, stop);
            solved.narrowest = model->stableBands(point.speedRpm, solved.traits.deepest, stop).front();
            solved.limits =
                limitsOverWidth(setup, choice, {point.speedRpm, 2.0 * deepest}, stop).value_or(solved.limits);
        }
        auto [chart, next] =
            refine(soFar ? first : firstDraft(whole), whole, overlayBudget, worthShowing,
                   [&](const ChartGrid& grid) { return solveChart(*model, grid, Layer::Class, stop); });
        if (!chart || stop.stop_requested()) {
            return {};
        }
        solved.chart = outlined(std::move(*chart), *model, whole);
        return [this, finer = next, whole, solved = std::move(solved)] {
            if (finer) {
                start(Task::Width, widthFrom(*finer, whole, solved));
            }
            Q_EMIT widthSolved(solved);
        };
    };
}

JobRunner::Job StabilityJobs::surveyJob() {
    return survey_ ? surveyFrom(0, {}) : nullptr;
}

JobRunner::Job StabilityJobs::surveyFrom(std::size_t column, std::vector<JudgedCut> soFar) {
    return [this, column, soFar = std::move(soFar), setup = setup_, choice = applicable(setup_, choice_),
            grid = *grid_, deepest = model_->traits().deepest](const std::stop_token& stop) -> Delivery {
        std::vector<JudgedCut> judged = soFar;
        for (std::size_t row = 0; row < surveyDepths; ++row) {
            const OperatingPoint point{middleOf(grid.speedsRpm, column, surveySpeeds),
                                       middleOf(grid.depths, row, surveyDepths)};
            if (point.depth >= deepest) {
                break;
            }
            const std::optional<ShortSimulation> simulation =
                runShortSimulation(setup, point.speedRpm, point.depth, stop);
            if (!simulation) {
                return {};
            }
            const Observation cut{.outcome = simulation->verdict,
                                  .judge = Judge::Simulation,
                                  .speedRpm = point.speedRpm,
                                  .depth = point.depth,
                                  .chatterHz = simulation->frequencyHz};
            judged.push_back(judgeCuts(setup, {cut}, choice).front());
        }
        return [this, column, judged = std::move(judged)] {
            if (column + 1 < surveySpeeds) {
                start(Task::Survey, surveyFrom(column + 1, judged));
            }
            Q_EMIT surveyed(judged);
        };
    };
}

} // namespace chatter
