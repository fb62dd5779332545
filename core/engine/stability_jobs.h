// Keeps everything that the window shows of a setup's stability up to date, off the window's thread.
#pragma once

#ifndef Q_MOC_RUN // Qt 6.4's moc cannot parse <numbers>
#include "core/engine/job_lane.h"
#include "core/engine/preview_size.h"
#include "core/simulate/trial.h"
#include "core/stability/cure.h"
#endif

#include <QTimer>

#include <map>
#include <set>

namespace chatter {

struct SolvedChart {
    std::shared_ptr<const Chart> chart;
    Boundary boundary;
    bool preview = false; ///< coarser than was asked for
};

struct SolvedPoint {
    OperatingPoint point;
    PointResult result;
    NyquistPlot loop;
};

/// Each task has a lane of its own, so that none waits for a slower one. The preview and the point follow
/// every change as fast as they can, and never go back in time. The others are announced as outdated()
/// by a change, begin when the changes rest, and are delivered only if nothing changed since.
class StabilityJobs : public QObject {
    Q_OBJECT

public:
    enum class Task { Preview, Point, Cure, Trial, Chart, Bands, Variants, Cuts, Survey };
    using ModelMaker = std::function<std::unique_ptr<Model>(const Setup&)>;

    explicit StabilityJobs(ModelMaker maker = [](const Setup& setup) { return makeModel(setup); });
    ~StabilityJobs() override;

    /// Begins anew, with no view, point or variants. Nothing of the setup before is delivered.
    void open(const Setup& setup);
    void edit(const Setup& setup);
    void setView(const ChartGrid& grid, Layer layer);
    void setPoint(const OperatingPoint& point);
    /// Setups whose boundaries are wanted beside the chart's.
    void setVariants(std::vector<Setup> variants);
    void setCuts(std::vector<TestCut> cuts);
    /// Whether to simulate cuts on a coarse grid over the view.
    void setSurvey(bool wanted);

    /// Null if the setup has no model, which failed() then tells.
    [[nodiscard]] const ModelTraits* traits() const { return model_ ? &model_->traits() : nullptr; }
    [[nodiscard]] bool busy(Task task) const;
    [[nodiscard]] bool busy() const;

Q_SIGNALS:
    void outdated(chatter::StabilityJobs::Task task);
    void failed(chatter::StabilityJobs::Task task, const QString& message);
    /// After anything was asked for or delivered.
    void progressed();

    void chartSolved(const chatter::SolvedChart& solved);
    void pointSolved(const chatter::SolvedPoint& solved);
    void cureFound(const chatter::Cure& cure);
    void trialRun(const chatter::Trial& trial);
    void bandsSolved(const chatter::GridAxis& speedsRpm,
                     const std::vector<std::vector<chatter::StableBand>>& bands);
    /// One for each variant.
    void variantsSolved(const std::vector<chatter::Boundary>& boundaries);
    void cutsJudged(const std::vector<chatter::JudgedCut>& cuts);
    /// All so far, after each speed.
    void surveyed(const std::vector<chatter::JudgedCut>& cuts);

private:
    void outdate(std::initializer_list<Task> tasks);
    void advance();
    [[nodiscard]] bool mayStart(Task task) const;
    /// Null if there is nothing to do.
    [[nodiscard]] JobLane::Job jobFor(Task task);
    void start(Task task, JobLane::Job job);

    // In stability_tasks.cpp. A job works on copies, and touches this object only in its delivery.
    [[nodiscard]] JobLane::Job chartJob(const ChartGrid& grid);
    [[nodiscard]] JobLane::Job pointJob();
    [[nodiscard]] JobLane::Job cureJob();
    [[nodiscard]] JobLane::Job trialJob();
    [[nodiscard]] JobLane::Job bandsJob();
    [[nodiscard]] JobLane::Job variantsJob();
    [[nodiscard]] JobLane::Job cutsJob();
    [[nodiscard]] JobLane::Job surveyJob(std::size_t column, std::vector<JudgedCut> soFar);

    ModelMaker maker_;
    Setup setup_;
    std::shared_ptr<const Model> model_;
    QString modelFailure_;
    std::optional<ChartGrid> grid_;
    Layer layer_ = Layer::Class;
    std::optional<OperatingPoint> point_;
    std::optional<PointResult> pointResult_; ///< once the newest is solved
    std::vector<Setup> variants_;
    std::vector<TestCut> cuts_;
    bool survey_ = false;

    std::map<Layer, PreviewSize> previewSizes_;
    std::set<Task> due_;
    QTimer rest_;
    std::map<Task, JobLane> lanes_;
};

} // namespace chatter
