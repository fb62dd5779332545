#include "core/jobs/review/review_jobs.h"

#include "core/base/error.h"
#include "core/formats/output_file.h"
#include "core/formats/read_watch.h"
#include "core/review/marking.h"
#include "core/review/report_contents.h"

#include <QCoreApplication>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::chrono::milliseconds progressPeriod(100);

QString nameOf(const std::filesystem::path& file) {
    return QString::fromStdString(file.filename().string());
}

void refuseSameFile(const std::filesystem::path& file, const std::filesystem::path& inUse) {
    std::error_code absent;
    if (std::filesystem::equivalent(file, inUse, absent)) {
        throw Error(file.string() + " is the file under review, and was left as it is. Choose another name.");
    }
}

/// Throws ReadStopped if it is stopped, and then writes nothing.
void copySession(const Session& session, const std::filesystem::path& file, const std::stop_token& stop,
                 const Progress& progress) {
    const ReadWatch watch(stop, progress);
    session.saveAs(file);
}

} // namespace

ReviewJobs::ReviewJobs()
    : tasks_(JobRunner::Overtaken::Cancelled, [this](const Message& message) {
          poll_.stop();
          Q_EMIT failed(message);
          Q_EMIT ended();
      }) {
    store_.setMaxThreadCount(1);
    poll_.setInterval(progressPeriod);
    poll_.callOnTimeout(this, [this] { Q_EMIT progressed(*done_); });
}

ReviewJobs::~ReviewJobs() {
    store_.waitForDone();
}

bool ReviewJobs::marksAtRisk() const {
    return storeFailed_ || (reviewed_.imported && !marks_.empty());
}

void ReviewJobs::start(const QString& what, Task task) {
    done_ = std::make_shared<std::atomic<double>>(0.0);
    tasks_.run([this, task = std::move(task), done = done_,
                stored = stored_](const std::stop_token& stop) -> JobRunner::Delivery {
        if (stored.valid()) {
            stored.wait();
        }
        return [this, delivery = task(stop, [done](double part) { *done = part; })] {
            poll_.stop();
            if (delivery) {
                delivery();
            }
            if (!busy()) {
                Q_EMIT ended();
            }
        };
    });
    poll_.start();
    Q_EMIT started(what);
}

void ReviewJobs::cancel() {
    tasks_.cancel();
    poll_.stop();
    Q_EMIT ended();
}

void ReviewJobs::startReading(const ReviewSource& source,
                              const std::function<Task(const ReviewSource&)>& task) {
    const auto tellUnread = [this, source, task] {
        Q_EMIT unread(QString::fromStdString(source.file.string()),
                      [this, source, task] { startReading({source.file}, task); });
    };
    start(tr("Opening %1").arg(nameOf(source.file)),
          [this, source, task, tellUnread,
           recall = recall_](const std::stop_token& stop, const Progress& progress) -> JobRunner::Delivery {
              try {
                  return task({source.file, recall ? recall(source.file, source.options) : source.options})(
                      stop, progress);
              } catch (const RateNeeded&) {
                  return [this, source, task, tellUnread] {
                      Q_EMIT rateNeeded(nameOf(source.file), [this, source, task](double rateHz) {
                          startReading({source.file, {rateHz, source.options.group}}, task);
                      });
                      tellUnread();
                  };
              } catch (const Error& failure) {
                  return [this, message = failure.message(), tellUnread] {
                      Q_EMIT failed(message);
                      tellUnread();
                  };
              }
          });
}

void ReviewJobs::open(const ReviewSource& source, const AnalysisSettings& settings) {
    startReading(source, [this, settings](const ReviewSource& from) -> Task {
        return [this, from, settings](const std::stop_token& stop,
                                      const Progress& progress) -> JobRunner::Delivery {
            std::optional<Reviewed> reviewed;
            try {
                reviewed = openForReview(from.file, from.options, settings, stop, progress);
            } catch (const UsageError& unsuited) {
                // Detectors chosen for another sensor must not keep a file from being seen.
                reviewed = openForReview(from.file, from.options, {}, stop, progress);
                if (reviewed) {
                    reviewed->warnings.push_back(std::string("Only auto has run: ") + unsuited.what());
                }
            }
            if (!reviewed) {
                return {};
            }
            const Session& session = *reviewed->session;
            return [this, from, reviewed, marks = session.marks(),
                    facts = ReviewFacts{session.runs(), session.settings(), session.advice(), session.log(),
                                        session.jobs()}] {
                take(*reviewed);
                source_ = from;
                facts_ = facts;
                marks_ = marks;
                std::ranges::stable_sort(marks_, {}, &Mark::from);
                Q_EMIT opened();
            };
        };
    });
}

void ReviewJobs::take(Reviewed reviewed) {
    // Closing a session, and deleting a scratch copy, is file work.
    store_.start([old = std::exchange(reviewed_, std::move(reviewed))] {});
    storeFailed_ = false;
}

JobRunner::Delivery ReviewJobs::rereadRuns(const Session& session) {
    return [this, runs = session.runs()] {
        facts_.runs = runs;
        Q_EMIT runsChanged();
    };
}

void ReviewJobs::runAgain(const AnalysisSettings& settings) {
    start(tr("Running the detectors"), [this, settings, session = reviewed_.session](
                                           const std::stop_token& stop, const Progress& progress) {
        chatter::runAgain(*session, settings, stop, progress);
        return rereadRuns(*session);
    });
}

void ReviewJobs::removeRun(std::int64_t run) {
    start(tr("Removing the run"),
          [this, run, session = reviewed_.session](const std::stop_token&, const Progress&) {
              session->removeRun(run);
              return rereadRuns(*session);
          });
}

void ReviewJobs::saveAs(const std::filesystem::path& file) {
    start(tr("Saving %1").arg(nameOf(file)),
          [this, file, original = source_.file, session = reviewed_.session,
           marks = marks_](const std::stop_token& stop, const Progress& progress) -> JobRunner::Delivery {
              refuseSameFile(file, original);
              copySession(*session, file, stop, progress);
              const auto copy = std::make_shared<Session>(file);
              storeMarks(*copy, marks);
              return [this, file, copy, marks] {
                  take({.session = copy});
                  source_ = {file};
                  if (marks != marks_) {
                      setMarks(marks_);
                  }
                  Q_EMIT saved();
              };
          });
}

void ReviewJobs::exportStretch(std::optional<FrameRange> range, const std::filesystem::path& file) {
    start(tr("Writing %1").arg(nameOf(file)),
          [this, range, file, original = source_.file, session = reviewed_.session,
           marks = marks_](const std::stop_token& stop, const Progress& progress) -> JobRunner::Delivery {
              refuseSameFile(file, original);
              std::vector<std::string> warnings;
              if (!range && file.extension() == ".chatter") {
                  copySession(*session, file, stop, progress); // with its runs and its log
              } else {
                  warnings =
                      chatter::exportStretch(*session, range.value_or(FrameRange{0, session->frames()}),
                                             marks, file, stop, progress);
              }
              return
                  [this, file, warnings] { Q_EMIT written(QString::fromStdString(file.string()), warnings); };
          });
}

void ReviewJobs::writeReport(const std::filesystem::path& file, std::optional<std::int64_t> run,
                             const std::function<std::string(const ReportContents&)>& draw) {
    const QString what = tr("Writing %1").arg(nameOf(file));
    const auto write = [this, file, what](const std::string& bytes) {
        start(what, [this, file, bytes](const std::stop_token&, const Progress&) -> JobRunner::Delivery {
            OutputFile output(file);
            output.write(bytes);
            output.commit();
            return [this, file] { Q_EMIT written(QString::fromStdString(file.string()), {}); };
        });
    };
    start(what,
          [write, draw, run, reviewed = reviewed_](const std::stop_token&,
                                                   const Progress&) -> JobRunner::Delivery {
              return [write, draw, contents = gatherReport(reviewed, run)] { write(draw(*contents)); };
          });
}

void ReviewJobs::compare(const ReviewSource& source, const std::string& channel) {
    startReading(source, [this, channel](const ReviewSource& from) -> Task {
        return [this, from, channel](const std::stop_token& stop,
                                     const Progress& progress) -> JobRunner::Delivery {
            const std::optional<Reviewed> other = openForReview(from.file, from.options, {}, stop, progress);
            if (!other) {
                return {};
            }
            const std::vector<Channel>& channels = other->session->header().stream.channels;
            const auto same = std::ranges::find(channels, channel, &Channel::name);
            const auto index = static_cast<std::size_t>(same == channels.end() ? 0 : same - channels.begin());
            Signature signature = signatureOf(*other->session, index, cuttingPart(*other->session));
            signature.file = from.file;
            return [this, signature] { Q_EMIT compared(signature); };
        };
    });
}

void ReviewJobs::setMarks(std::vector<Mark> marks) {
    marks_ = std::move(marks);
    std::ranges::stable_sort(marks_, {}, &Mark::from);
    const auto finished = std::make_shared<std::promise<void>>();
    stored_ = finished->get_future().share();
    store_.start([this, finished, session = reviewed_.session, wanted = marks_] {
        QString problem;
        try {
            storeMarks(*session, wanted);
        } catch (const std::exception& error) {
            problem = tr("The labels and notes are not stored: %1\nSave the session under another name to "
                         "keep them.")
                          .arg(QString::fromUtf8(error.what()));
        }
        QMetaObject::invokeMethod(this, [this, problem] {
            storeFailed_ = !problem.isEmpty();
            if (storeFailed_) {
                Q_EMIT failed(problem.toStdString());
            }
        });
        finished->set_value();
    });
    Q_EMIT marksChanged();
}

void ReviewJobs::awaitMarks() {
    if (stored_.valid()) {
        stored_.wait();
        QCoreApplication::sendPostedEvents(this, QEvent::MetaCall);
    }
}

} // namespace chatter
