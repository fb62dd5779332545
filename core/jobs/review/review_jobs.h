// The session under review. All that reads or writes it runs on other threads, and answers on the owner's.
#pragma once

#include "core/jobs/runner/job_runner.h"
#include "core/review/stretch.h"

#include <QThreadPool>
#include <QTimer>

#include <atomic>
#include <future>

namespace chatter {

struct ReportContents;

/// What is read once of a session, and again after a run.
struct ReviewFacts {
    std::vector<DetectorRun> runs;
    std::vector<SettingsChange> settings;
    std::vector<AdviceEntry> advice;
    std::vector<LogEntry> log;
    std::vector<JobEntry> jobs;
};

struct ReviewSource {
    std::filesystem::path file;
    ReadOptions options;
};

class ReviewJobs : public QObject {
    Q_OBJECT

public:
    /// Runs on another thread, so it works on copies.
    using Task = std::function<JobRunner::Delivery(const std::stop_token&, const Progress&)>;

    /// Completes the options for a file, on another thread.
    using Recall = std::function<ReadOptions(const std::filesystem::path&, ReadOptions)>;

    ReviewJobs();
    /// Waits until the marks are stored.
    ~ReviewJobs() override;

    /// Its session is null until one has opened.
    [[nodiscard]] const Reviewed& reviewed() const { return reviewed_; }
    [[nodiscard]] const ReviewSource& source() const { return source_; }
    [[nodiscard]] const ReviewFacts& facts() const { return facts_; }
    /// In order of time.
    [[nodiscard]] const std::vector<Mark>& marks() const { return marks_; }
    /// Whether marks would go with the session: it is a scratch copy, or could not be written.
    [[nodiscard]] bool marksAtRisk() const;
    [[nodiscard]] bool busy() const { return tasks_.busy(); }

    void recallWith(Recall recall) { recall_ = std::move(recall); }

    // Tasks: one at a time, and a new one cancels the one before. Until one succeeds, nothing changes.
    void open(const ReviewSource& source, const AnalysisSettings& settings);
    void runAgain(const AnalysisSettings& settings);
    void removeRun(std::int64_t run);
    /// The review goes on in the copy.
    void saveAs(const std::filesystem::path& file);
    /// All of it, without a range.
    void exportStretch(std::optional<FrameRange> range, const std::filesystem::path& file);
    /// Of this run, or else the first. `draw` makes the file's bytes, on the owner's thread.
    void writeReport(const std::filesystem::path& file, std::optional<std::int64_t> run,
                     const std::function<std::string(const ReportContents&)>& draw);
    /// The signature of another file's cutting, in its channel of this name or else its first.
    void compare(const ReviewSource& source, const std::string& channel);
    /// Begins when the marks are stored.
    void start(const QString& what, Task task);
    void cancel();

    /// Stored at once, in the order of the calls.
    void setMarks(std::vector<Mark> marks);
    /// Waits for that, so that marksAtRisk() knows how it went.
    void awaitMarks();

Q_SIGNALS:
    void started(const QString& what);
    void progressed(double part);
    /// After the task's own signal, or failed().
    void ended();
    void failed(const chatter::Message& message);
    /// Call `again` with the rate.
    void rateNeeded(const QString& file, const std::function<void(double)>& again);
    /// After failed() or rateNeeded(), if it was a recording that could not be read. `again` tries once more.
    void unread(const QString& path, const std::function<void()>& again);
    void opened();
    void runsChanged();
    void marksChanged();
    void saved();
    void written(const QString& file, const std::vector<std::string>& warnings);
    void compared(const chatter::Signature& signature);

private:
    /// Asks for the rate if `task` needs it, and then starts it again.
    void startReading(const ReviewSource& source, const std::function<Task(const ReviewSource&)>& task);
    JobRunner::Delivery rereadRuns(const Session& session);
    void take(Reviewed reviewed);

    Recall recall_;
    Reviewed reviewed_;
    ReviewSource source_;
    ReviewFacts facts_;
    std::vector<Mark> marks_;
    bool storeFailed_ = false;
    std::shared_future<void> stored_;
    QTimer poll_;
    std::shared_ptr<std::atomic<double>> done_;
    QThreadPool store_;
    JobRunner tasks_;
};

} // namespace chatter
