#include "core/review/review.h"

#include "core/analysis/replay.h"
#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/formats/read_watch.h"
#include "core/recordings/format_table.h"
#include "core/review/scratch_folder.h"
#include "core/session/session_writer.h"

namespace chatter {
namespace {

constexpr std::size_t blockFrames = 16'384;

void tell(const Progress& progress, double done) {
    if (progress) {
        progress(done);
    }
}

/// One for each of allChoices().
std::vector<AnalysisSettings> eachAlone(const AnalysisSettings& settings) {
    std::vector<AnalysisSettings> all;
    for (const DetectorChoice& choice : allChoices(settings)) {
        AnalysisSettings& alone = all.emplace_back(settings);
        alone.method = choice.method;
        alone.channels = choice.channels;
    }
    return all;
}

const std::vector<Reading>& readingsOf(const AnalysisStep& step, std::size_t choice) {
    return choice == 0 ? step.readings : step.beside[choice - 1];
}

const AnalysisSummary& summaryOf(const AnalysisSummary& summary, std::size_t choice) {
    return choice == 0 ? summary : summary.beside[choice - 1];
}

/// Runs that are taken out of the session again, unless they are finished.
class NewRuns {
public:
    explicit NewRuns(Session& session) : session_(&session) {}
    NewRuns(const NewRuns&) = delete;
    NewRuns& operator=(const NewRuns&) = delete;

    ~NewRuns() {
        try {
            for (const Run& run : runs_) {
                session_->removeRun(run.id);
            }
        } catch (const std::exception&) {
            return; // A run that has not ended is not listed.
        }
    }

    void begin(const AnalysisSettings& settings, bool original) {
        for (const AnalysisSettings& alone : eachAlone(settings)) {
            runs_.push_back({session_->beginRun(alone, original), {}});
        }
    }

    void add(const AnalysisStep& step) {
        constexpr std::size_t readingsAtOnce = 4096; // each write waits for the disk
        for (std::size_t choice = 0; Run & run : runs_) {
            for (const Reading& reading : readingsOf(step, choice++)) {
                run.pending.push_back(reading);
                run.pending.back().spectrum.reset();
            }
            if (run.pending.size() >= readingsAtOnce) {
                session_->addReadings(run.id, run.pending);
                run.pending.clear();
            }
        }
    }

    void finish(const AnalysisSummary& summary) {
        for (std::size_t choice = 0; const Run& run : runs_) {
            session_->addReadings(run.id, run.pending);
            session_->endRun(run.id, summaryOf(summary, choice++));
        }
        runs_.clear();
    }

private:
    struct Run {
        std::int64_t id = 0;
        std::vector<Reading> pending;
    };

    Session* session_;
    std::vector<Run> runs_;
};

bool analyse(Session& session, const AnalysisSettings& settings, bool original, const std::stop_token& stop,
             const Progress& progress) {
    const StoredSettings stored(session);
    Replay replay(session.header().stream, stored, settings);
    NewRuns runs(session);
    runs.begin(stored.at(0, settings).settings, original);
    for (std::int64_t next = 0; const std::optional<Block> block = session.nextBlock(next, blockFrames);) {
        if (stop.stop_requested()) {
            return false;
        }
        runs.add(replay.push(*block));
        next = block->endIndex();
        tell(progress, static_cast<double>(next) / static_cast<double>(session.frames()));
    }
    const AnalysisSummary summary = replay.analysis().summary(stop);
    if (stop.stop_requested()) {
        return false;
    }
    runs.finish(summary);
    return true;
}

/// A session that `write` makes, under the name of `original`, and which goes with the last pointer to it.
std::shared_ptr<Session> scratchSession(const std::filesystem::path& original,
                                        const std::function<bool(const std::filesystem::path&)>& write) {
    struct Scratch {
        ScratchFolder folder;
        std::unique_ptr<Session> session;
    };
    constexpr std::size_t longestStem = 200; // a name has 255 bytes, with the ending of a journal
    const auto scratch = std::make_shared<Scratch>();
    const std::filesystem::path file =
        scratch->folder.path() / (original.stem().string().substr(0, longestStem) + ".chatter");
    if (!write(file)) {
        return nullptr;
    }
    scratch->session = std::make_unique<Session>(file);
    return {scratch, scratch->session.get()};
}

/// Null if it was stopped.
std::unique_ptr<Reader> openWatched(const std::filesystem::path& file, const ReadOptions& options,
                                    const std::stop_token& stop, const Progress& progress) {
    try {
        const ReadWatch watch(stop, progress);
        return openRecording(file, options);
    } catch (const ReadStopped&) {
        return nullptr;
    }
}

std::optional<Reviewed> importRecording(const std::filesystem::path& file, const ReadOptions& options,
                                        const AnalysisSettings& settings, const std::stop_token& stop,
                                        const Progress& progress) {
    // Some formats are read through once as they open, which is quicker than analysing and storing them.
    constexpr double surveyShare = 0.25;
    double surveyed = 0.0;
    const std::unique_ptr<Reader> reader = openWatched(file, options, stop, [&](double part) {
        surveyed = surveyShare * part;
        tell(progress, surveyed);
    });
    if (!reader) {
        return std::nullopt;
    }
    const StoredSettings speeds(reader->speeds());
    Replay replay(reader->info(), speeds, settings);
    const Analysis& analysis = replay.analysis();
    Reviewed reviewed{.imported = true, .groups = reader->groups()};
    reviewed.session = scratchSession(file, [&](const std::filesystem::path& scratch) {
        SessionWriter writer(scratch, {.title = file.filename().string(), .stream = reader->info()},
                             SessionWriter::Mode::Whole);
        SettingsChange first{.settings = settings};
        first.settings.conditions = analysis.conditions();
        writer.write(first);
        for (const SettingsStep& step : speeds.steps()) {
            if (step.index > 0 && !settings.conditions.speedRpm) {
                SettingsChange later{step.index, first.settings};
                later.settings.conditions.speedRpm = step.settings.conditions.speedRpm;
                writer.write(later);
            }
        }
        std::vector<std::int64_t> runs;
        for (const AnalysisSettings& alone : eachAlone(first.settings)) {
            runs.push_back(writer.beginRun(alone));
        }
        for (std::optional<Block> block; !stop.stop_requested() && (block = reader->read(blockFrames));) {
            writer.write(*block);
            const AnalysisStep step = replay.push(*block);
            for (std::size_t choice = 0; choice < runs.size(); ++choice) {
                writer.write(runs[choice], readingsOf(step, choice));
            }
            tell(progress, surveyed + (1.0 - surveyed) * reader->progress());
        }
        const AnalysisSummary summary = analysis.summary(stop);
        if (stop.stop_requested()) {
            return false;
        }
        for (std::size_t choice = 0; choice < runs.size(); ++choice) {
            writer.endRun(runs[choice], summaryOf(summary, choice));
        }
        writer.close();
        return true;
    });
    reviewed.warnings = reader->takeWarnings();
    return reviewed.session ? std::optional(reviewed) : std::nullopt;
}

bool isWritable(const std::filesystem::path& file) {
    return mayWrite(file) && mayWrite(std::filesystem::absolute(file).parent_path());
}

} // namespace

std::optional<Reviewed> openForReview(const std::filesystem::path& file, const ReadOptions& options,
                                      const AnalysisSettings& settings, const std::stop_token& stop,
                                      const Progress& progress) {
    if (!isSession(file)) {
        return importRecording(file, options, settings, stop, progress);
    }
    Reviewed reviewed{.session = std::make_shared<Session>(file)};
    const std::optional<std::string> cutShort = reviewed.session->warning();
    if (cutShort) {
        reviewed.warnings.push_back(*cutShort);
    }
    if (!reviewed.session->runs().empty()) {
        return reviewed;
    }
    if (cutShort) {
        return importRecording(file, options, settings, stop, progress);
    }
    if (!isWritable(file)) {
        reviewed.imported = true;
        reviewed.session = scratchSession(file, [&](const std::filesystem::path& scratch) {
            reviewed.session->saveAs(scratch);
            return true;
        });
    }
    return analyse(*reviewed.session, settings, true, stop, progress) ? std::optional(reviewed)
                                                                      : std::nullopt;
}

bool runAgain(Session& session, const AnalysisSettings& settings, const std::stop_token& stop,
              const Progress& progress) {
    return analyse(session, settings, false, stop, progress);
}

} // namespace chatter
