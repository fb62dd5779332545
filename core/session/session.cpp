#include "core/session/session.h"

#include "core/base/error.h"
#include "core/formats/output_file.h"
#include "core/session/frame_ranges.h"
#include "core/session/json_text.h"
#include "core/session/overview.h"
#include "core/session/run_store.h"
#include "core/session/sample_store.h"
#include "core/session/schema.h"

#include <fmt/core.h>

#include <fstream>
#include <limits>
#include <mutex>

namespace chatter {
namespace {

FrameRange bounded(FrameRange range) {
    const std::int64_t first = std::clamp(range.first, -mostFrames, mostFrames);
    return {first, std::clamp(range.end, first, mostFrames)};
}

std::vector<FrameRange> loadLeftOut(const Database& database) {
    std::vector<FrameRange> ranges;
    if (!hasTable(database, "left_out")) {
        return ranges;
    }
    for (Statement row = database.query("SELECT first, frames FROM left_out ORDER BY first"); row.next();) {
        const std::int64_t first = row.integer(0);
        const std::int64_t frames = row.integer(1);
        if (first < (ranges.empty() ? 0 : ranges.back().end) || frames < 1 || frames > mostFrames - first) {
            database.damaged(fmt::format("row {} of the table left_out is wrong", ranges.size() + 1));
        }
        ranges.push_back({first, first + frames});
    }
    return ranges;
}

} // namespace

struct Session::State {
    explicit State(const std::filesystem::path& path)
        : file(path),
          opened(openSessionFile(path)),
          overview(opened.database, opened.header.stream, opened.window),
          frames(opened.cutShort ? wholeFrames(opened.database) : storedFrames(opened.database)),
          leftOut(loadLeftOut(opened.database)) {
        if (opened.cutShort) {
            leftOut = partsWithin(leftOut, {0, frames});
        } else if (!leftOut.empty()) {
            frames = std::max(frames, leftOut.back().end); // it was killed, or is still being recorded
        }
        if (opened.cutShort && frames == 0) {
            throw Error(fmt::format("{}: {}, and no samples can be found", file.string(), *opened.cutShort));
        }
        if (opened.cutShort) {
            warning = fmt::format("{}: {}; the first {:.2f} s are whole", file.string(), *opened.cutShort,
                                  static_cast<double>(frames) / opened.header.stream.rateHz);
        }
    }

    /// Each row of a query, as `read` makes it.
    auto rows(const char* sql, const auto& read) {
        const std::scoped_lock lock(mutex);
        Statement row = opened.database.query(sql);
        std::vector<decltype(read(row))> all;
        while (row.next()) {
            all.push_back(read(row));
        }
        return all;
    }

    void requireWhole() const {
        if (opened.cutShort) {
            throw Error(fmt::format("{}: {}, so it can only be read; convert it to a new session",
                                    file.string(), *opened.cutShort));
        }
    }

    /// One transaction. The file is opened for writing only when this is first called.
    void change(const auto& action) {
        const std::scoped_lock lock(mutex);
        requireWhole();
        if (!writable) {
            opened.database = Database(file, Database::Access::Write, file.string());
            writable = true;
        }
        try {
            opened.database.begin();
            action(opened.database);
            opened.database.commit();
        } catch (...) {
            opened.database.rollBack();
            throw;
        }
    }

    void checkChannel(std::size_t channel) const {
        if (channel >= opened.header.stream.channels.size()) {
            throw UsageError(fmt::format("{}: there is no channel {}", file.string(), channel + 1));
        }
    }

    std::filesystem::path file;
    OpenedSession opened;
    Overview overview;
    std::int64_t frames;
    std::vector<FrameRange> leftOut;
    std::optional<std::string> warning;
    bool writable = false;
    std::mutex mutex;
};

Session::Session(const std::filesystem::path& file) : state_(std::make_unique<State>(file)) {}

Session::~Session() = default;

const std::filesystem::path& Session::file() const {
    return state_->file;
}

const SessionHeader& Session::header() const {
    return state_->opened.header;
}

std::int64_t Session::frames() const {
    return state_->frames;
}

const std::vector<FrameRange>& Session::leftOut() const {
    return state_->leftOut;
}

const std::optional<std::string>& Session::warning() const {
    return state_->warning;
}

Block Session::samples(FrameRange range) const {
    range = bounded(range);
    Block block(range.first, header().stream.channels.size(),
                static_cast<std::size_t>(range.end - range.first));
    const auto within = static_cast<std::size_t>(std::clamp(frames(), range.first, range.end) - range.first);
    const std::scoped_lock lock(state_->mutex);
    for (std::size_t channel = 0; channel < block.channels(); ++channel) {
        loadSamples(state_->opened.database, channel, range.first, block.channel(channel).first(within));
        std::ranges::fill(block.channel(channel).subspan(within), std::numeric_limits<double>::quiet_NaN());
    }
    return block;
}

std::optional<Block> Session::nextBlock(std::int64_t from, std::size_t maxFrames) const {
    std::optional<FrameRange> chunk;
    {
        const std::scoped_lock lock(state_->mutex);
        chunk = firstChunk(state_->opened.database, bounded({from, frames()}));
    }
    if (!chunk) {
        return std::nullopt;
    }
    const std::size_t count = std::min(static_cast<std::size_t>(chunk->end - chunk->first), maxFrames);
    return samples({chunk->first, chunk->first + static_cast<std::int64_t>(count)});
}

std::vector<EnvelopePoint> Session::envelope(std::size_t channel, FrameRange range, std::size_t parts) const {
    state_->checkChannel(channel);
    range = bounded(range);
    parts = std::min(parts, static_cast<std::size_t>(range.end - range.first));
    if (parts == 0) {
        return {};
    }
    const std::scoped_lock lock(state_->mutex);
    return state_->overview.envelope(channel, range, parts, frames());
}

SpectrumGrid Session::spectrogram(std::size_t channel, FrameRange range, std::size_t columns) const {
    state_->checkChannel(channel);
    range = bounded(range);
    if (columns == 0 || range.end == range.first) {
        return {};
    }
    const std::scoped_lock lock(state_->mutex);
    return state_->overview.spectrogram(channel, range, columns);
}

std::vector<Gap> Session::gaps() const {
    std::vector<Gap> gaps =
        state_->rows("SELECT first, frames FROM gaps ORDER BY first",
                     [](const Statement& row) { return Gap{row.integer(0), row.integer(1)}; });
    std::erase_if(gaps, [end = frames()](const Gap& gap) {
        return gap.firstIndex < 0 || gap.frames < 1 || gap.frames > end - gap.firstIndex;
    });
    return gaps;
}

std::vector<SettingsChange> Session::settings() const {
    return state_->rows(
        "SELECT first, settings, setup FROM settings ORDER BY first, rowid", [this](const Statement& row) {
            return SettingsChange{row.integer(0), settingsFromJson(state_->opened.database, row.text(1)),
                                  row.text(2)};
        });
}

std::vector<MachineSample> Session::machine() const {
    return state_->rows(
        "SELECT time, speed_rpm, feed_m_s, spindle_override, feed_override FROM machine ORDER BY time, rowid",
        [](const Statement& row) {
            return MachineSample{row.real(0),
                                 {row.optionalReal(1), row.optionalReal(2), row.real(3), row.real(4)}};
        });
}

std::vector<AdviceEntry> Session::advice() const {
    return state_->rows("SELECT time, advice FROM advice ORDER BY time, rowid", [this](const Statement& row) {
        AdviceEntry entry{.time = row.real(0)};
        if (const std::string text = row.text(1); !text.empty()) {
            entry.advice = adviceFromJson(state_->opened.database, text);
        }
        return entry;
    });
}

std::vector<LogEntry> Session::log() const {
    return state_->rows("SELECT time, kind, text FROM log ORDER BY time, rowid", [](const Statement& row) {
        return LogEntry{row.real(0),
                        valueFor<LogEntry::Kind>(logWords, row.text(1)).value_or(LogEntry::Kind::Warning),
                        row.text(2)};
    });
}

std::vector<JobEntry> Session::jobs() const {
    const std::scoped_lock lock(state_->mutex);
    const Database& database = state_->opened.database;
    std::vector<JobEntry> entries;
    if (!hasTable(database, "jobs")) {
        return entries;
    }
    Statement row = database.query("SELECT time, job, part, tool, operator FROM jobs ORDER BY time, rowid");
    while (row.next()) {
        JobEntry entry{row.optionalReal(0).value_or(0.0),
                       JobDetails{row.text(1), row.text(2), row.text(3), row.text(4)}};
        if (!entries.empty() && entries.back().time == entry.time) {
            entries.pop_back();
        }
        if (entry.details != (entries.empty() ? JobDetails() : entries.back().details)) {
            entries.push_back(std::move(entry));
        }
    }
    return entries;
}

std::vector<DetectorRun> Session::runs() const {
    const std::scoped_lock lock(state_->mutex);
    return loadRuns(state_->opened.database);
}

std::vector<Reading> Session::readings(std::int64_t run, double from, double to, std::size_t most) const {
    const std::scoped_lock lock(state_->mutex);
    return loadReadings(state_->opened.database, run, from, to, most);
}

std::vector<Mark> Session::marks() const {
    return state_->rows("SELECT id, start, stop, label, note FROM marks ORDER BY start, id",
                        [](const Statement& row) {
                            return Mark{row.integer(0), row.real(1), row.real(2),
                                        valueFor<Outcome>(labelWords, row.text(3)), row.text(4)};
                        });
}

std::int64_t Session::putMark(const Mark& mark) {
    std::int64_t id = 0;
    state_->change([&](const Database& database) { id = storeMark(database, mark); });
    return id;
}

void Session::removeMark(std::int64_t id) {
    state_->change([&](const Database& database) { database.run("DELETE FROM marks WHERE id = ?", id); });
}

std::int64_t Session::beginRun(const AnalysisSettings& settings, bool original) {
    std::int64_t id = 0;
    state_->change([&](const Database& database) { id = storeRun(database, settings, original); });
    return id;
}

void Session::addReadings(std::int64_t run, std::span<const Reading> readings) {
    state_->change([&](const Database& database) { storeReadings(database, run, readings); });
}

void Session::endRun(std::int64_t run, const AnalysisSummary& summary) {
    state_->change([&](const Database& database) { storeSummary(database, run, summary); });
}

void Session::removeRun(std::int64_t run) {
    state_->change([&](const Database& database) { deleteRun(database, run); });
}

void Session::saveAs(const std::filesystem::path& file) const {
    std::error_code ignored;
    if (std::filesystem::equivalent(file, state_->file, ignored)) {
        return;
    }
    state_->requireWhole();
    OutputFile output(file);
    if (output.temporaryPath().empty()) {
        output.fail("a session must be an ordinary file");
    }
    {
        const std::scoped_lock lock(state_->mutex);
        const Database copy(output.temporaryPath(), Database::Access::Write, file.string());
        copy.execute("PRAGMA journal_mode = OFF");
        copy.copyFrom(state_->opened.database);
    }
    Database(output.temporaryPath(), Database::Access::Write, file.string()).leaveLog();
    output.checkReplaceable();
    removeJournals(file);
    output.commit();
}

bool isSession(const std::filesystem::path& file) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(file, ignored)) {
        return false;
    }
    std::string head(sessionHeadBytes, '\0');
    std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
    return startsLikeSession(head);
}

} // namespace chatter
