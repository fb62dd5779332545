#include "core/monitor/recorder.h"

#include "core/analysis/method_log.h"
#include "core/analysis/traces.h"
#include "core/base/error.h"
#include "core/monitor/scope_filter.h"
#include "core/session/frame_ranges.h"
#include "core/session/session_writer.h"
#include "core/setup_file/stored_setup.h"
#include "core/wording/run.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

using Clock = std::chrono::steady_clock;

/// A kill may cost a second, of which the queues and the disk need their share.
constexpr std::chrono::milliseconds commitPeriod(200);

/// Where the samples are left out, a reading is stored this often, and whenever the state changes.
constexpr double sparseReadingSeconds = 1.0;

/// Moves each item to the session's time, and writes it.
class RecordingWriter {
public:
    RecordingWriter(const std::filesystem::path& file, const RecordingStart& start)
        : stream_(start.header.stream),
          origin_(start.firstIndex),
          leftOutBefore_(start.leftOutBefore),
          writer_(file, start.header),
          filter_(start) {}

    void take(const RecordingStart& /*start*/) {}

    void take(JudgedBlock judged) {
        for (std::size_t choice = 0; choice < judged.byMethod.size(); ++choice) {
            Run& run = runs_.at(choice);
            for (Reading reading : judged.byMethod[choice].readings) {
                moveToSession(reading);
                run.log.add(reading, settings_.conditions.speedRpm, settings_.guidance.depth);
            }
            run.analysedFrames += judged.block ? judged.byMethod[choice].analysedFrames : 0;
        }
        filter_.add(std::move(judged));
        writeDecided();
    }

    void take(const std::vector<MethodTally>& tallies) { tallies_ = tallies; }

    void take(SettingsStep step) {
        // How the run began says nothing of a recording that begins later.
        step.settings.conditions.cutting = step.settings.conditions.cutting && origin_ == 0;
        writer_.write(SettingsChange{std::max<std::int64_t>(step.index - origin_, 0), step.settings,
                                     storedText(step.setup)});
        setup_ = step.setup;
        settings_ = step.settings;
        if (!runs_.empty()) {
            return;
        }
        for (const DetectorChoice& choice : allChoices(step.settings)) {
            AnalysisSettings alone = step.settings;
            alone.method = choice.method;
            alone.channels = choice.channels;
            alone.beside.clear();
            runs_.push_back({writer_.beginRun(alone), MethodLog(detectorMethod(choice.method))});
        }
    }

    void take(Mark mark) {
        filter_.keep(mark.from, mark.to);
        writeDecided();
        mark.from = sessionTime(mark.from);
        mark.to = sessionTime(mark.to);
        writer_.write(mark);
    }

    template <typename Entry>
    void take(Entry entry) {
        entry.time = sessionTime(entry.time);
        writer_.write(entry);
    }

    /// After the last item.
    void flush() {
        filter_.finish();
        writeDecided();
    }

    /// Returns the seconds that are now safe.
    double commit() {
        writer_.commit();
        return static_cast<double>(frames_) / stream_.rateHz;
    }

    void close() {
        tallies_.resize(runs_.size());
        for (std::size_t choice = 0; choice < runs_.size(); ++choice) {
            const Run& run = runs_[choice];
            AnalysisSummary summary = run.log.summary(settings_);
            summary.samples = run.analysedFrames;
            summary.lostSamples = frames_ - run.analysedFrames -
                                  framesIn(partsWithin(leftOutBefore_, {origin_, origin_ + frames_}));
            summary.findings = tallies_[choice].findings;
            summary.ignoredChannels = tallies_[choice].ignoredChannels;
            writer_.endRun(run.id, summary);
        }
        writer_.close();
    }

private:
    struct Run {
        std::int64_t id = 0;
        MethodLog log;
        std::int64_t analysedFrames = 0;
        IndicatorPoint stored{.time = -sparseReadingSeconds}; ///< the last reading written
    };

    void writeDecided() {
        while (std::optional<ScopeFilter::Decided> decided = filter_.next()) {
            if (decided->judged.block) {
                write(*decided->judged.block, decided->kept);
            }
            for (std::size_t choice = 0; JudgedBlock::ByMethod & method : decided->judged.byMethod) {
                write(runs_.at(choice++), method.readings, decided->kept);
            }
        }
    }

    void write(const Block& ofRun, bool kept) {
        for (const FrameRange& range : partsWithin(leftOutBefore_, {origin_ + frames_, ofRun.firstIndex()})) {
            writer_.leaveOut({range.first - origin_, range.end - origin_});
        }
        frames_ = ofRun.endIndex() - origin_;
        if (!kept) {
            writer_.leaveOut({ofRun.firstIndex() - origin_, frames_});
            return;
        }
        Block block(ofRun.firstIndex() - origin_, ofRun.channels(), ofRun.frames());
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            std::ranges::copy(ofRun.channel(channel), block.channel(channel).begin());
        }
        writer_.write(block);
    }

    void write(Run& run, std::span<Reading> readings, bool all) {
        for (Reading& reading : readings) {
            moveToSession(reading);
            if (all || reading.state != run.stored.state || reading.fault != run.stored.fault ||
                reading.time >= run.stored.time + sparseReadingSeconds) {
                run.stored = {reading.time, reading.indicator, reading.state, reading.fault};
                writer_.write(run.id, std::span(&reading, 1));
            }
        }
    }

    void moveToSession(Reading& reading) const {
        reading.time = sessionTime(reading.time);
        for (std::optional<double>* time : {&reading.onset, &reading.lastHeard}) {
            if (*time) {
                *time = sessionTime(**time);
            }
        }
    }

    [[nodiscard]] std::string storedText(const std::shared_ptr<const Setup>& setup) const {
        if (!setup) {
            return {};
        }
        return setup == setup_ && !setup->responses.empty() ? std::string(setupAsBefore)
                                                            : selfContainedText(*setup);
    }

    [[nodiscard]] double sessionTime(double runTime) const {
        return std::max(0.0, runTime - static_cast<double>(origin_) / stream_.rateHz);
    }

    StreamInfo stream_;
    std::int64_t origin_;
    std::int64_t frames_ = 0;
    std::vector<FrameRange> leftOutBefore_;
    SessionWriter writer_;
    ScopeFilter filter_;
    std::shared_ptr<const Setup> setup_; ///< the last one written
    AnalysisSettings settings_;          ///< in force
    std::vector<Run> runs_;              ///< in the order of allChoices()
    std::vector<MethodTally> tallies_;
};

} // namespace

Message RecordingResult::failureText() const {
    return seconds > 0.0 ? say::recordingStoppedAfter(seconds, failure) : say::recordingStopped(failure);
}

Recorder::Recorder(std::shared_ptr<RecordingQueue> queue, std::filesystem::path file,
                   std::function<void(const RecordingResult&)> ended)
    : queue_(std::move(queue)),
      thread_([this, file = std::move(file), ended = std::move(ended)] { ended(record(file)); }) {}

Recorder::~Recorder() {
    queue_->close();
}

RecordingResult Recorder::record(const std::filesystem::path& file) {
    RecordingResult result{.file = file};
    try {
        std::optional<RecordingWriter> writer;
        for (Clock::time_point due = Clock::now() + commitPeriod; !queue_->drained();) {
            const std::optional<RecordedItem> item = queue_->pop(due);
            if (item && writer) {
                std::visit([&](const auto& content) { writer->take(content); }, *item);
            } else if (item) {
                // If this fails, so does the writer, which names the cause.
                std::error_code ignored;
                std::filesystem::create_directories(file.parent_path(), ignored);
                writer.emplace(file, std::get<RecordingStart>(*item));
            }
            if (Clock::now() >= due) {
                result.seconds = writer ? writer->commit() : 0.0;
                due = Clock::now() + commitPeriod;
            }
        }
        if (writer) {
            writer->flush();
            // First, since the summary may have a chart to solve.
            result.seconds = writer->commit();
            writer->close();
        }
    } catch (const std::exception& error) {
        queue_->close();
        result.failure = messageOf(error);
    }
    return result;
}

} // namespace chatter
