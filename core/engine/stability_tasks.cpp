// What each task of StabilityJobs computes.
#include "core/engine/stability_jobs.h"
#include "core/io/test_cuts_file.h"

#include <algorithm>

namespace chatter {
namespace {

using Delivery = JobLane::Delivery;

/// About the width of the plot that shows them, in pixels.
constexpr std::size_t mostBandSpeeds = 400;
/// A hundred trials take some seconds, and their marks still leave the chart readable.
constexpr std::size_t surveySpeeds = 12;
constexpr std::size_t surveyDepths = 8;

/// The middle of one of `parts` equal parts.
double middleOf(const GridAxis& axis, std::size_t part, std::size_t parts) {
    return std::lerp(axis.first, axis.last, (static_cast<double>(part) + 0.5) / static_cast<double>(parts));
}

} // namespace

JobLane::Job StabilityJobs::chartJob(const ChartGrid& grid) {
    return [this, model = model_, grid, layer = layer_,
            preview = grid != *grid_](const std::stop_token& stop) -> Delivery {
        const auto begun = std::chrono::steady_clock::now();
        std::optional<Chart> chart = solveChart(*model, grid, layer, stop);
        if (!chart) {
            return {};
        }
        SolvedChart solved{.boundary = boundaryOf(*chart), .preview = preview};
        solved.chart = std::make_shared<const Chart>(std::move(*chart));
        return [this, solved = std::move(solved), took = std::chrono::steady_clock::now() - begun] {
            if (solved.preview || due_.contains(Task::Chart)) {
                previewSizes_[layer_].learn(solved.chart->grid, took);
            }
            if (!solved.preview && !busy(Task::Preview)) {
                due_.erase(Task::Chart);
            }
            Q_EMIT chartSolved(solved);
        };
    };
}

JobLane::Job StabilityJobs::pointJob() {
    return [this, model = model_, point = *point_](const std::stop_token&) -> Delivery {
        return [this, solved = SolvedPoint{point, model->solve(point), model->nyquist(point)}] {
            if (!busy(Task::Point)) {
                pointResult_ = solved.result;
            }
            Q_EMIT pointSolved(solved);
        };
    };
}

JobLane::Job StabilityJobs::cureJob() {
    return [this, model = model_, setup = setup_, point = *point_,
            result = *pointResult_](const std::stop_token& stop) -> Delivery {
        const std::optional<Cure> cure = findCure(*model, setup, point, result, stop);
        return cure ? [this, cure] { Q_EMIT cureFound(*cure); } : Delivery();
    };
}

JobLane::Job StabilityJobs::trialJob() {
    return [this, setup = setup_, point = *point_](const std::stop_token& stop) -> Delivery {
        const std::optional<Trial> trial = simulateTrial(setup, point.speedRpm, point.depth, stop);
        return trial ? [this, trial] { Q_EMIT trialRun(*trial); } : Delivery();
    };
}

JobLane::Job StabilityJobs::bandsJob() {
    GridAxis speedsRpm = grid_->speedsRpm;
    speedsRpm.count = std::min(speedsRpm.count, mostBandSpeeds);
    return [this, model = model_, speedsRpm,
            deepest = grid_->depths.last](const std::stop_token& stop) -> Delivery {
        const auto bands = solveBands(*model, speedsRpm, deepest, stop);
        return bands ? [this, speedsRpm, bands] { Q_EMIT bandsSolved(speedsRpm, *bands); } : Delivery();
    };
}

JobLane::Job StabilityJobs::variantsJob() {
    return
        [this, maker = maker_, variants = variants_, grid = *grid_](const std::stop_token& stop) -> Delivery {
            std::vector<Boundary> boundaries;
            for (const Setup& variant : variants) {
                const std::optional<Chart> chart = solveChart(*maker(variant), grid, Layer::Class, stop);
                if (!chart) {
                    return {};
                }
                boundaries.push_back(boundaryOf(*chart));
            }
            return [this, boundaries = std::move(boundaries)] { Q_EMIT variantsSolved(boundaries); };
        };
}

JobLane::Job StabilityJobs::cutsJob() {
    return [this, setup = setup_, cuts = cuts_](const std::stop_token& stop) -> Delivery {
        std::vector<JudgedCut> judged;
        // One by one, so that a long table can be stopped.
        for (const TestCut& cut : cuts) {
            if (stop.stop_requested()) {
                return {};
            }
            judged.push_back(judgeCuts(setup, {cut}).front());
        }
        return [this, judged = std::move(judged)] { Q_EMIT cutsJudged(judged); };
    };
}

JobLane::Job StabilityJobs::surveyJob(std::size_t column, std::vector<JudgedCut> soFar) {
    return [this, column, soFar = std::move(soFar), setup = setup_, grid = *grid_,
            deepest = model_->traits().deepest](const std::stop_token& stop) -> Delivery {
        std::vector<JudgedCut> judged = soFar;
        for (std::size_t row = 0; row < surveyDepths; ++row) {
            const OperatingPoint point{middleOf(grid.speedsRpm, column, surveySpeeds),
                                       middleOf(grid.depths, row, surveyDepths)};
            if (point.depth >= deepest) {
                break;
            }
            const std::optional<Trial> trial = simulateTrial(setup, point.speedRpm, point.depth, stop);
            if (!trial) {
                return {};
            }
            const TestCut cut{.point = point, .observed = trial->verdict, .measuredHz = trial->frequencyHz};
            judged.push_back(judgeCuts(setup, {cut}).front());
        }
        return [this, column, judged = std::move(judged)] {
            if (column + 1 < surveySpeeds) {
                start(Task::Survey, surveyJob(column + 1, judged));
            }
            Q_EMIT surveyed(judged);
        };
    };
}

} // namespace chatter
