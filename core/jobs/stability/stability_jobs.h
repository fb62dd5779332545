// Keeps everything that the window shows of a setup's stability up to date, off the window's thread.
#pragma once

#include "core/advise/point_advice.h"
#include "core/jobs/runner/job_runner.h"
#include "core/jobs/stability/preview_size.h"
#include "core/simulate/short_simulation.h"
#include "core/stability/finish/steady_cut.h"
#include "core/stability/judge_cuts.h"
#include "core/stability/planning/chart_frame.h"
#include "core/stability/planning/cut_plan.h"
#include "core/stability/planning/uncertainty.h"
#include "core/stability/planning/width.h"

#include <QTimer>

#include <map>
#include <set>

namespace chatter {

struct SolvedChart {
    std::shared_ptr<const Chart> chart;
    Boundary boundary;
    bool preview = false; ///< a finer one follows, or the chosen solver's
    bool coarse = false;  ///< it has fewer cells than were asked for
    Solver solver = Solver::Exact;
    bool standIn = false; ///< of zero order and at constant speed, for a solver that is too slow to preview
};

/// Over the radial depth, about one point.
struct SolvedWidth {
    OperatingPoint point;
    ModelTraits traits;
    SolvedChart chart;              ///< at the point's depth
    StableBand narrowest;           ///< there at its speed
    std::vector<WidthLimit> limits; ///< at that speed
};

/// A setup whose boundary is wanted beside the chart's.
struct Variant {
    Setup setup;
    std::optional<Solver> solver; ///< else the chart's, if that applies
};

struct SolvedPoint {
    OperatingPoint point;
    PointResult result;
    NyquistPlot loop; ///< only from loopSolved(), as it can take far longer
    MachineLoad load;
};

/// The tasks share the thread pool, in which none waits for a slower one. The preview, the limits and a point
/// that solves quickly follow every change as fast as they can, and never go back in time. The others are
/// announced as outdated() by a change, begin when the changes rest, and are delivered only if nothing
/// changed since. The preview is of zero order where there is such a solver.
class StabilityJobs : public QObject {
    Q_OBJECT

public:
    enum class Task {
        Frame,
        Preview,
        Limits,
        Point,
        Loop,
        Advice,
        Simulation,
        Chart,
        Bands,
        Plan,
        Best,
        Variants,
        Uncertainty,
        Cuts,
        Survey,
        Forces,
        Width
    };
    using ModelMaker = std::function<std::unique_ptr<Model>(const Setup&, const SolverChoice&)>;

    explicit StabilityJobs(ModelMaker maker = makeModel);
    /// Does only these tasks, and solves a chart on so many threads; 0 is all cores.
    StabilityJobs(std::initializer_list<Task> tasks, unsigned chartThreads);
    ~StabilityJobs() override;

    /// Begins anew, with no view, point or variants. Nothing of the setup before is delivered.
    void open(const Setup& setup);
    void edit(const Setup& setup);
    /// While it does not apply to the setup, the default solver stands in.
    void setSolver(const SolverChoice& choice);
    void setView(const ChartGrid& grid, Layer layer);
    /// Stops all that needs a view, until there is one again.
    void clearView();
    void setPoint(const OperatingPoint& point);
    void setVariants(std::vector<Variant> variants);
    /// The speeds for which the chart's depths are framed; else they are framed too. Returns whether they
    /// changed.
    bool setFramedSpeeds(std::optional<Interval> speedsRpm);
    /// Of the best cuts: the margin as a fraction, and the unit in which their depths are round. None are
    /// sought until it is given.
    void setPlanning(double margin, double lengthUnit);
    void setCuts(std::vector<Observation> cuts);
    /// Whether to simulate cuts on a coarse grid over the view.
    void setSurvey(bool wanted);
    void setWidthWanted(bool wanted);
    void setBandsWanted(bool wanted);

    /// Null if the setup has no model, which failed() then tells.
    [[nodiscard]] const ModelTraits* traits() const { return model_ ? &model_->traits() : nullptr; }
    [[nodiscard]] bool busy(Task task) const;
    [[nodiscard]] bool busy() const;

Q_SIGNALS:
    void outdated(chatter::StabilityJobs::Task task);
    void failed(chatter::StabilityJobs::Task task, const chatter::Message& message);
    /// After anything was asked for or delivered.
    void progressed();

    void framed(const chatter::ChartFrame& frame);
    void chartSolved(const chatter::SolvedChart& solved);
    void pointSolved(const chatter::SolvedPoint& solved);
    void loopSolved(const chatter::SolvedPoint& solved);
    void adviceFound(const chatter::PointAdvice& advice);
    void simulated(const chatter::ShortSimulation& simulation);
    void bandsSolved(const chatter::GridAxis& speedsRpm,
                     const std::vector<std::vector<chatter::StableBand>>& bands);
    void limitsFound(const chatter::MachineEnvelope& envelope);
    void bestCutsFound(const chatter::BestCutPlan& plan);
    void uncertaintySolved(const chatter::UncertaintyBand& band);
    /// One for each variant.
    void variantsSolved(const std::vector<chatter::Boundary>& boundaries);
    void cutsJudged(const std::vector<chatter::JudgedCut>& cuts);
    /// All so far, after each speed.
    void surveyed(const std::vector<chatter::JudgedCut>& cuts);
    void forcesSolved(const chatter::SteadyCut& cut, chatter::Stability stability);
    /// Ever finer.
    void widthSolved(const chatter::SolvedWidth& solved);

private:
    struct Rule;
    /// What can change, as bits. Every task depends on the setup.
    enum Input : unsigned {
        OnSetup = 1U << 0U,
        OnSolver = 1U << 1U,
        OnGrid = 1U << 2U,
        OnLayer = 1U << 3U,
        OnPoint = 1U << 4U,
        OnMargin = 1U << 5U,
        OnVariants = 1U << 6U,
        OnCuts = 1U << 7U,
        OnSurvey = 1U << 8U,
        OnWidth = 1U << 9U,
        OnBands = 1U << 10U,
        OnFrame = 1U << 11U,
    };

    /// The table of tasks.
    static std::span<const Rule> rules();

    void makeModels();
    /// `wanted` if it applies to the setup, else the default.
    [[nodiscard]] static SolverChoice applicable(const Setup& setup, const SolverChoice& wanted);
    void cancel(unsigned inputs);
    void outdate(unsigned inputs);
    void advance();
    [[nodiscard]] bool follows(const Rule& rule) const;
    [[nodiscard]] bool mayStart(const Rule& rule) const;
    void start(Task task, JobRunner::Job job);

    // In stability_tasks.cpp. A job works on copies, and touches this object only in its delivery. It is null
    // if there is nothing to do.
    [[nodiscard]] JobRunner::Job frameJob();
    [[nodiscard]] JobRunner::Job previewJob();
    [[nodiscard]] JobRunner::Job limitsJob();
    [[nodiscard]] JobRunner::Job pointJob();
    [[nodiscard]] JobRunner::Job loopJob();
    [[nodiscard]] JobRunner::Job adviceJob();
    [[nodiscard]] JobRunner::Job simulationJob();
    [[nodiscard]] JobRunner::Job chartJob();
    [[nodiscard]] JobRunner::Job bandsJob();
    [[nodiscard]] JobRunner::Job planJob();
    [[nodiscard]] JobRunner::Job bestJob();
    [[nodiscard]] JobRunner::Job variantsJob();
    [[nodiscard]] JobRunner::Job uncertaintyJob();
    [[nodiscard]] JobRunner::Job cutsJob();
    [[nodiscard]] JobRunner::Job surveyJob();
    [[nodiscard]] JobRunner::Job forcesJob();
    [[nodiscard]] JobRunner::Job widthJob();
    // These are parts of them.
    [[nodiscard]] JobRunner::Job widthFrom(const ChartGrid& first, const ChartGrid& full,
                                           std::optional<SolvedWidth> soFar);
    [[nodiscard]] JobRunner::Job solvePoint(Task task);
    [[nodiscard]] JobRunner::Job chartFrom(const ChartGrid& first);
    [[nodiscard]] JobRunner::Job uncertaintyFrom(const ChartGrid& first);
    [[nodiscard]] JobRunner::Job surveyFrom(std::size_t column, std::vector<JudgedCut> soFar);

    ModelMaker maker_;
    unsigned chartThreads_ = 0;
    Setup setup_;
    SolverChoice choice_;
    std::shared_ptr<const Model> model_;
    std::shared_ptr<const Model> previewModel_; ///< may be the same
    Message modelFailure_;
    std::optional<ChartGrid> grid_;
    Layer layer_ = Layer::Class;
    std::optional<OperatingPoint> point_;
    std::optional<PointResult> pointResult_; ///< once the newest is solved
    std::set<Task> slow_;                    ///< of Point and Loop: the last took longer than a few frames
    bool drafted_ = false;                   ///< the chosen solver has given a chart, if only a coarse one
    std::optional<Interval> framedSpeedsRpm_;
    std::shared_ptr<const LimitSurvey> limits_; ///< once the newest are solved
    std::optional<double> margin_;
    double lengthUnit_ = millimetre;
    std::vector<Variant> variants_;
    std::vector<Observation> cuts_;
    bool survey_ = false;
    bool widthWanted_ = false;
    bool bandsWanted_ = false;

    std::map<Layer, PreviewSize> previewSizes_;
    std::set<Task> due_;
    QTimer rest_;
    std::map<Task, JobRunner> runners_; ///< of the tasks that it does
};

} // namespace chatter
