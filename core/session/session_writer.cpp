#include "core/session/session_writer.h"

#include "core/base/error.h"
#include "core/detect/verdict_log.h"
#include "core/formats/output_file.h"
#include "core/formats/sample_rate.h"
#include "core/session/json_text.h"
#include "core/session/overview.h"
#include "core/session/run_store.h"
#include "core/session/sample_store.h"
#include "core/session/schema.h"

#include <fmt/core.h>

namespace chatter {
namespace {

Database draft(const OutputFile& output, const std::filesystem::path& file, const SessionHeader& header) {
    const StreamInfo& stream = header.stream;
    if (!isUsableRate(stream.rateHz) || stream.channels.empty() || stream.channels.size() > maxChannels) {
        output.fail(
            fmt::format("a session cannot hold {} channels at {} Hz", stream.channels.size(), stream.rateHz));
    }
    if (output.temporaryPath().empty()) {
        output.fail("a session must be an ordinary file");
    }
    Database database(output.temporaryPath(), Database::Access::Write, file.string());
    database.execute("PRAGMA page_size = 8192; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
    createSchema(database, header, spectrumWindowFor(stream.rateHz));
    return database;
}

Database startRecording(const std::filesystem::path& file, const SessionHeader& header, WriterMark& mark) {
    const auto refuse = [&] {
        throw Error(fmt::format("{}: the file exists; choose another name", file.string()));
    };
    std::error_code ignored;
    if (std::filesystem::exists(std::filesystem::symlink_status(file, ignored))) {
        refuse();
    }
    // The log's index is memory that its users share, which those on two computers cannot. With the file to
    // itself, SQLite needs none.
    const std::string alone = isOnNetworkDrive(std::filesystem::absolute(file).parent_path())
                                  ? "PRAGMA locking_mode = EXCLUSIVE;"
                                  : "";
    {
        OutputFile output(file);
        draft(output, file, header).execute((alone + "PRAGMA journal_mode = WAL").c_str());
        mark = markAsBeingWritten(output.temporaryPath());
        removeJournals(file);
        if (!output.commitAsNew()) {
            refuse();
        }
    }
    Database database(file, Database::Access::Write, file.string());
    database.execute(alone.c_str());
    // Each commit is followed by a checkpoint, which waits for the disk. The query opens the log.
    database.execute("PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 0; "
                     "PRAGMA journal_size_limit = 16000000; SELECT count(*) FROM session");
    return database;
}

struct OpenRun {
    VerdictLog log;
    std::vector<Reading> pending;
};

} // namespace

struct SessionWriter::State {
    State(const std::filesystem::path& path, const SessionHeader& header, Mode mode)
        : file(path),
          output(mode == Mode::Whole ? std::make_unique<OutputFile>(path) : nullptr),
          database(std::make_unique<Database>(output ? draft(*output, path, header)
                                                     : startRecording(path, header, mark))),
          overview(*database, header.stream, spectrumWindowFor(header.stream.rateHz)),
          pending(header.stream.channels.size()) {}

    /// After a failure the file stays as it was last committed, and every later call fails alike.
    void change(const auto& action) {
        if (!database) {
            throw Error(failure.empty() ? fmt::format("{}: the session is closed", file.string()) : failure);
        }
        try {
            action(*database);
        } catch (const Error& error) {
            failure = error.what();
            database.reset();
            mark.reset();
            throw;
        }
    }

    template <typename... Values>
    void insert(const char* sql, const Values&... values) {
        change([&](const Database& open) {
            open.begin();
            open.run(sql, values...);
        });
    }

    void loseUpTo(std::int64_t first) {
        if (first > end) {
            storeSamples();
            database->begin();
            database->run("INSERT INTO gaps VALUES (?, ?)", end, first - end);
            lost += first - end;
            end = first;
        }
    }

    void leaveOut(FrameRange range) {
        loseUpTo(range.first);
        storeSamples();
        leftOut = {leftOut.end == range.first ? leftOut.first : range.first, range.end};
        database->begin();
        database->run("INSERT OR REPLACE INTO left_out VALUES (?, ?)", leftOut.first,
                      leftOut.end - leftOut.first);
        end = range.end;
    }

    void append(const Block& block) {
        loseUpTo(block.firstIndex());
        constexpr auto longest = static_cast<std::size_t>(longestChunk);
        for (std::size_t done = 0; done < block.frames();) {
            const std::size_t count = std::min(block.frames() - done, longest - pending.front().size());
            for (std::size_t channel = 0; channel < pending.size(); ++channel) {
                const std::span<const double> values = block.channel(channel).subspan(done, count);
                pending[channel].insert(pending[channel].end(), values.begin(), values.end());
            }
            done += count;
            end += static_cast<std::int64_t>(count);
            if (pending.front().size() == longest) {
                storeSamples();
            }
        }
    }

    void storeSamples() {
        const FrameRange range{end - std::ssize(pending.front()), end};
        if (range.first == range.end) {
            return;
        }
        database->begin();
        for (std::size_t channel = 0; channel < pending.size(); ++channel) {
            storeChunk(*database, channel, range.first, pending[channel]);
            pending[channel].clear();
        }
        overview.grow(range);
    }

    void storePending(std::int64_t id, OpenRun& run) const {
        database->begin();
        storeReadings(*database, id, run.pending);
        run.pending.clear();
    }

    /// The summaries too, so that opening a killed recording need not read all its readings.
    void storeAll() {
        storeSamples();
        for (auto& [id, run] : runs) {
            storePending(id, run);
            AnalysisSummary summary = run.log.summary();
            summary.samples = end - lost;
            summary.lostSamples = lost;
            storeSummary(*database, id, summary);
        }
    }

    OpenRun& openRun(std::int64_t id) {
        const auto found = runs.find(id);
        if (found == runs.end()) {
            throw Error(fmt::format("{}: run {} is not being recorded", file.string(), id));
        }
        return found->second;
    }

    std::filesystem::path file;
    WriterMark mark;                    ///< while it is recorded
    std::unique_ptr<OutputFile> output; ///< only for Mode::Whole
    std::unique_ptr<Database> database; ///< null once closed or failed
    Overview overview;
    std::vector<std::vector<double>> pending; ///< of each channel, up to `end`
    std::int64_t end = 0;
    std::int64_t lost = 0;
    FrameRange leftOut; ///< the latest, which may still grow
    std::map<std::int64_t, OpenRun> runs;
    std::string failure;
};

SessionWriter::SessionWriter(const std::filesystem::path& file, const SessionHeader& header, Mode mode)
    : state_(std::make_unique<State>(file, header, mode)) {}

SessionWriter::~SessionWriter() {
    try {
        if (!state_->output) {
            close();
        }
    } catch (const std::exception&) {
        return; // What was committed stays, and there is nobody to tell.
    }
}

void SessionWriter::write(const Block& block) {
    if (block.frames() == 0) {
        return;
    }
    if (block.channels() != state_->pending.size() || block.firstIndex() < state_->end ||
        block.endIndex() > mostFrames) {
        throw Error(fmt::format("{}: {} channels from sample {} cannot follow {} channels up to sample {}",
                                state_->file.string(), block.channels(), block.firstIndex(),
                                state_->pending.size(), state_->end));
    }
    state_->change([&](const Database&) { state_->append(block); });
}

void SessionWriter::write(const SettingsChange& change) {
    state_->insert("INSERT INTO settings VALUES (?, ?, ?)", change.index, toJson(change.settings),
                   change.setup);
}

void SessionWriter::leaveOut(FrameRange range) {
    if (range.first < state_->end || range.end <= range.first || range.end > mostFrames) {
        throw Error(fmt::format("{}: samples {} to {} cannot be left out after those up to {}",
                                state_->file.string(), range.first, range.end, state_->end));
    }
    state_->change([&](const Database&) { state_->leaveOut(range); });
}

void SessionWriter::write(const JobEntry& entry) {
    const JobDetails& details = entry.details;
    state_->insert("INSERT INTO jobs VALUES (?, ?, ?, ?, ?)", entry.time, details.job, details.part,
                   details.tool, details.operatorName);
}

void SessionWriter::write(const MachineSample& sample) {
    state_->insert("INSERT INTO machine VALUES (?, ?, ?, ?, ?)", sample.time, sample.state.speedRpm,
                   sample.state.feed, sample.state.spindleOverride, sample.state.feedOverride);
}

void SessionWriter::write(const AdviceEntry& entry) {
    state_->insert("INSERT INTO advice VALUES (?, nullif(?, ''))", entry.time,
                   entry.advice ? toJson(*entry.advice) : "");
}

void SessionWriter::write(const LogEntry& entry) {
    state_->insert("INSERT INTO log VALUES (?, ?, ?)", entry.time, wordFor(logWords, entry.kind), entry.text);
}

void SessionWriter::write(const Mark& mark) {
    state_->change([&](const Database& database) {
        database.begin();
        storeMark(database, mark);
    });
}

std::int64_t SessionWriter::beginRun(const AnalysisSettings& settings) {
    std::int64_t id = 0;
    state_->change([&](const Database& database) {
        database.begin();
        id = storeRun(database, settings, true);
    });
    state_->runs.try_emplace(id);
    return id;
}

void SessionWriter::write(std::int64_t run, std::span<const Reading> readings) {
    constexpr std::size_t mostPending = 1024;
    OpenRun& open = state_->openRun(run);
    state_->change([&](const Database&) {
        for (const Reading& reading : readings) {
            open.log.add(reading);
            open.pending.push_back(reading);
            open.pending.back().spectrum.reset();
        }
        if (open.pending.size() > mostPending) {
            state_->storePending(run, open);
        }
    });
}

void SessionWriter::endRun(std::int64_t run, const AnalysisSummary& summary) {
    OpenRun& open = state_->openRun(run);
    state_->change([&](const Database& database) {
        state_->storePending(run, open);
        storeSummary(database, run, summary);
    });
    state_->runs.erase(run);
}

void SessionWriter::commit() {
    state_->change([&](const Database& database) {
        state_->storeAll();
        database.commit();
        // So that the file alone, copied without its log, is up to date.
        database.checkpoint();
    });
}

void SessionWriter::close() {
    if (!state_->database && state_->failure.empty()) {
        return;
    }
    commit();
    state_->change([](const Database& database) { database.leaveLog(); });
    state_->database.reset();
    state_->mark.reset();
    if (state_->output) {
        state_->output->checkReplaceable();
        removeJournals(state_->file);
        state_->output->commit();
    }
}

} // namespace chatter
