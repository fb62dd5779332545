// The runs of the session under review: which one is shown, their panes, and the settings for another.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/analysis/choices.h"
#include "core/jobs/review/review_jobs.h"

class QBoxLayout;
class QComboBox;

namespace chatter {

class DetectorTabs;
class NumberField;
class ReviewFiles;
class ReviewPlots;

/// The verdict and the advice in one line, as Live gives them.
QString resultText(const AnalysisSettings& settings, const AnalysisSummary& summary, bool inches);

class ReviewDetectors : public QObject {
public:
    ReviewDetectors(ReviewJobs& jobs, const ReviewFiles& files, ReviewPlots& plots, DetectorTabs& tabs,
                    const Workbench& bench, NoticeBar& notices);

    /// The list of runs, and the speed and teeth for the next, in which Enter triggers `run`.
    void addControls(QBoxLayout& row, QAction& run);
    /// With the form's detectors that suit the session.
    void runAgain();

private:
    void begin();
    void edit(const AnalysisSettings& edited);
    [[nodiscard]] bool recordedInTheCut() const;
    void present();
    void listRuns(std::int64_t chosen);
    void showResults();
    void feedPanes();

    ReviewJobs& jobs_;
    const ReviewFiles& files_;
    const LiveRun& liveRun_;
    ReviewPlots& plots_;
    DetectorTabs& tabs_;
    QAction& inches_;
    NoticeBar& notices_;
    QComboBox* runs_;
    NumberField* speed_;
    NumberField* teeth_;
    AnalysisSettings settings_;
    SourceFit fit_;
    JobRunner fitting_;
    JobRunner reading_;
};

} // namespace chatter
