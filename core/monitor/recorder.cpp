#include "core/monitor/recorder.h"

#include "core/session/session_writer.h"
#include "core/setup_file/stored_setup.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

using Clock = std::chrono::steady_clock;

/// A kill may cost a second, of which the queues and the disk need their share.
constexpr std::chrono::milliseconds commitPeriod(200);

/// Moves each item to the session's time, and writes it.
class RecordingWriter {
public:
    RecordingWriter(const std::filesystem::path& file, const RecordingStart& start)
        : stream_(start.header.stream), origin_(start.firstIndex), writer_(file, start.header) {}

    void take(const RecordingStart& /*start*/) {}

    void take(const std::shared_ptr<const Block>& shared) {
        Block block(shared->firstIndex() - origin_, shared->channels(), shared->frames());
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            std::ranges::copy(shared->channel(channel), block.channel(channel).begin());
        }
        writer_.write(block);
        frames_ = block.endIndex();
        const AnalysisStep step = analysis_->push(block);
        for (std::size_t place = 0; place < runs_.size(); ++place) {
            writer_.write(runs_[place], place == 0 ? step.readings : step.beside[place - 1]);
        }
    }

    void take(SettingsStep step) {
        // How the run began says nothing of a recording that begins later.
        step.settings.conditions.cutting = step.settings.conditions.cutting && origin_ == 0;
        writer_.write(SettingsChange{std::max<std::int64_t>(step.index - origin_, 0), step.settings,
                                     storedText(step.setup)});
        setup_ = step.setup;
        if (analysis_) {
            applySettings(*analysis_, step.settings);
            return;
        }
        analysis_.emplace(stream_, step.settings);
        for (const DetectorChoice& choice : allChoices(step.settings)) {
            AnalysisSettings alone = step.settings;
            alone.method = choice.method;
            alone.channels = choice.channels;
            alone.beside.clear();
            runs_.push_back(writer_.beginRun(alone));
        }
    }

    void take(Mark mark) {
        mark.from = sessionTime(mark.from);
        mark.to = sessionTime(mark.to);
        writer_.write(mark);
    }

    template <typename Entry>
    void take(Entry entry) {
        entry.time = sessionTime(entry.time);
        writer_.write(entry);
    }

    /// Returns the seconds that are now safe.
    double commit() {
        writer_.commit();
        return static_cast<double>(frames_) / stream_.rateHz;
    }

    void close() {
        AnalysisSummary main = analysis_ ? analysis_->summary() : AnalysisSummary();
        const std::vector<AnalysisSummary> beside = std::exchange(main.beside, {});
        for (std::size_t place = 0; place < runs_.size(); ++place) {
            writer_.endRun(runs_[place], place == 0 ? main : beside[place - 1]);
        }
        writer_.close();
    }

private:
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
    SessionWriter writer_;
    std::shared_ptr<const Setup> setup_; ///< the last one written
    std::optional<Analysis> analysis_;
    std::vector<std::int64_t> runs_; ///< in the order of allChoices()
};

} // namespace

std::string RecordingResult::failureText() const {
    return fmt::format("The recording has stopped{}; monitoring is not affected. {}",
                       seconds > 0.0 ? fmt::format(" and keeps its first {:.1f} s", seconds) : "", failure);
}

Recorder::Recorder(std::filesystem::path file, std::function<void(const RecordingResult&)> ended)
    : thread_([this, file = std::move(file), ended = std::move(ended)] { ended(record(file)); }) {}

Recorder::~Recorder() {
    queue_.close();
}

RecordingResult Recorder::record(const std::filesystem::path& file) {
    RecordingResult result{.file = file};
    try {
        std::optional<RecordingWriter> writer;
        for (Clock::time_point due = Clock::now() + commitPeriod; !queue_.drained();) {
            const std::optional<RecordedItem> item = queue_.pop(due);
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
            // First, since the summary may have a chart to solve.
            result.seconds = writer->commit();
            writer->close();
        }
    } catch (const std::exception& error) {
        queue_.close();
        result.failure = error.what();
    }
    return result;
}

} // namespace chatter
