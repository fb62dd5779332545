// Opening, saving and exporting what is under review, with the questions that go with them.
#pragma once

#include "core/jobs/review/review_jobs.h"

#include <QWidget>

namespace chatter {

class NoticeBar;
class LiveRun;
struct ReportOptions;

class ReviewFiles : public QObject {
public:
    /// Recordings are analysed with the live run's detectors and speed limits.
    ReviewFiles(ReviewJobs& jobs, LiveRun& liveRun, NoticeBar& notices, QWidget* parent);

    void chooseToOpen();
    void chooseToCompare(const std::string& channel);
    /// Whether a name was chosen.
    bool chooseToSave();
    /// All of it, without a range.
    void chooseToExport(std::optional<FrameRange> range);
    void chooseReport(std::optional<std::int64_t> run, const ReportOptions& options);

    /// Returns false if the user would rather keep what is open. `given` holds for this file alone.
    bool open(const ReviewSource& source, const CutConditions& given = {});
    /// For the file that was opened last.
    [[nodiscard]] const CutConditions& given() const { return given_; }
    /// Opens the session that Live has just recorded, if there is one and nothing else is open.
    void openNewRecording();
    /// Offers to save labels and notes that would be lost, and waits until they are saved.
    bool mayDiscard();

private:
    [[nodiscard]] QWidget* window() const { return static_cast<QWidget*>(parent()); }
    [[nodiscard]] QString askRecording(const QString& title) const;
    /// Empty if the user cancels. The ending follows the filter.
    [[nodiscard]] QString askName(const QString& title, const QStringList& filters) const;
    void tell(const std::vector<std::string>& messages);

    ReviewJobs& jobs_;
    LiveRun& liveRun_;
    NoticeBar& notices_;
    std::function<void(double)> withRate_;
    CutConditions given_;
    QString recorded_;
    bool recordedIsNew_ = false; ///< nothing was opened since
};

} // namespace chatter
