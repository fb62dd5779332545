#include "core/review/review.h"

#include "core/base/error.h"
#include "core/io/session/replay.h"
#include "core/io/session/session_writer.h"
#include "core/review/scratch_folder.h"
#include "core/signal/fft.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include <unistd.h>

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
    const StoredSettings stored(session.settings());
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

std::optional<Reviewed> importRecording(const std::filesystem::path& file, const ReadOptions& options,
                                        const AnalysisSettings& settings, const std::stop_token& stop,
                                        const Progress& progress) {
    const std::unique_ptr<Reader> reader = openRecording(file, options);
    Analysis analysis(reader->info(), settings);
    Reviewed reviewed{.imported = true, .groups = reader->groups()};
    reviewed.session = scratchSession(file, [&](const std::filesystem::path& scratch) {
        SessionWriter writer(scratch, {.title = file.filename().string(), .stream = reader->info()},
                             SessionWriter::Mode::Whole);
        SettingsChange first{.settings = settings};
        first.settings.conditions = analysis.conditions();
        writer.write(first);
        std::vector<std::int64_t> runs;
        for (const AnalysisSettings& alone : eachAlone(first.settings)) {
            runs.push_back(writer.beginRun(alone));
        }
        for (std::optional<Block> block; !stop.stop_requested() && (block = reader->read(blockFrames));) {
            writer.write(*block);
            const AnalysisStep step = analysis.push(*block);
            for (std::size_t choice = 0; choice < runs.size(); ++choice) {
                writer.write(runs[choice], readingsOf(step, choice));
            }
            tell(progress, reader->progress());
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
    return access(file.c_str(), W_OK) == 0 &&
           access(std::filesystem::absolute(file).parent_path().c_str(), W_OK) == 0;
}

/// The last of `entries` that is not after `when`, or else the first.
template <typename Entry, typename Time>
const Entry* holdingAt(const std::vector<Entry>& entries, Time when, Time Entry::* time) {
    const auto after = std::ranges::upper_bound(entries, when, {}, time);
    return entries.empty() ? nullptr : &*(after == entries.begin() ? after : after - 1);
}

std::optional<double> measuredSpeed(const Session& session, double time) {
    constexpr double nearby = 1.0; // s: longer than any detector's hop
    constexpr std::size_t mostReadings = 256;
    const std::vector<DetectorRun> runs = session.runs();
    if (runs.empty()) {
        return std::nullopt;
    }
    std::vector<Reading> readings =
        session.readings(runs.front().id, time - nearby, time + nearby, mostReadings);
    std::erase_if(readings, [](const Reading& reading) { return !reading.speedRpm; });
    const auto nearest = std::ranges::min_element(
        readings, {}, [time](const Reading& reading) { return std::abs(reading.time - time); });
    return nearest == readings.end() ? runs.front().summary.speedRpm : nearest->speedRpm;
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

LineSpectrum meanSpectrum(const Session& session, std::size_t channel, FrameRange range) {
    constexpr double finestStepHz = 2.0;
    constexpr std::size_t shortestWindow = 32;
    constexpr std::size_t longestWindow = 65'536;
    constexpr std::int64_t mostWindows = 64;

    const double rateHz = session.header().stream.rateHz;
    const std::int64_t first = std::max<std::int64_t>(range.first, 0);
    const std::int64_t frames = std::min(range.end, session.frames()) - first;
    if (frames < std::int64_t{shortestWindow} || channel >= session.header().stream.channels.size()) {
        return {};
    }
    const std::size_t size =
        std::min(std::bit_floor(static_cast<std::size_t>(frames)),
                 std::clamp(std::bit_ceil(static_cast<std::size_t>(rateHz / finestStepHz)), shortestWindow,
                            longestWindow));
    const auto length = static_cast<std::int64_t>(size);
    const std::int64_t windows = std::min((2 * frames - 1) / length, mostWindows); // overlapping by half
    const std::vector<double> taper = hannWindow(size);
    RealFft fft(size);
    std::vector<double> power(size / 2 + 1);
    double used = 0.0;
    for (std::int64_t window = 0; window < windows; ++window) {
        const std::int64_t start =
            first + (frames - length) * window / std::max<std::int64_t>(windows - 1, 1);
        const Block block = session.samples({start, start + length});
        const std::span<const double> samples = block.channel(channel);
        const double mean = std::reduce(samples.begin(), samples.end()) / static_cast<double>(size);
        if (!std::isfinite(mean)) {
            continue;
        }
        std::ranges::transform(samples, taper, fft.samples().begin(),
                               [mean](double sample, double weight) { return (sample - mean) * weight; });
        fft.forward();
        std::ranges::transform(power, fft.bins(), power.begin(),
                               [](double sum, std::complex<double> bin) { return sum + std::norm(bin); });
        used += 1.0;
    }
    if (used == 0.0) {
        return {};
    }
    LineSpectrum spectrum{.stepHz = rateHz / static_cast<double>(size)};
    for (const double sum : power) {
        // A sine's amplitude, under a Hann window.
        spectrum.amplitudes.push_back(
            static_cast<float>(4.0 / static_cast<double>(size) * std::sqrt(sum / used)));
    }
    return spectrum;
}

RecordedCut cutAt(const Session& session, double time) {
    RecordedCut cut;
    const std::vector<SettingsChange> changes = session.settings();
    const std::int64_t index = std::llround(time * session.header().stream.rateHz);
    if (const SettingsChange* change = holdingAt(changes, index, &SettingsChange::index)) {
        cut.conditions = change->settings.conditions;
        cut.depth = change->settings.guidance.depth;
    } else if (const std::vector<DetectorRun> runs = session.runs(); !runs.empty()) {
        cut.conditions = runs.front().settings.conditions;
        cut.depth = runs.front().settings.guidance.depth;
    }
    const std::vector<MachineSample> samples = session.machine();
    if (const MachineSample* sample = holdingAt(samples, time, &MachineSample::time)) {
        cut.feed = sample->state.feed;
        if (!cut.conditions.speedRpm) {
            cut.conditions.speedRpm = sample->state.speedRpm;
        }
    }
    if (!cut.conditions.speedRpm) {
        cut.conditions.speedRpm = measuredSpeed(session, time);
    }
    return cut;
}

} // namespace chatter
