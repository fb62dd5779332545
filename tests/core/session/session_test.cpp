#include "core/base/error.h"
#include "core/base/units.h"
#include "core/formats/writer.h"
#include "core/process/milling/milling.h"
#include "core/recordings/format_table.h"
#include "core/review/recorded_cut.h"
#include "core/review/review.h"
#include "core/review/stretch.h"
#include "core/session/session_writer.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/paths.h"
#include "tests/support/sample_session.h"
#include "tests/support/test_table.h"

#include <QProcess>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>

#include <algorithm>
#include <bit>
#include <cmath>
#include <csignal>
#include <fstream>
#include <random>
#include <thread>

#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace chatter;
using namespace chatter::test;
namespace fs = std::filesystem;

namespace {

void record(const fs::path& file, std::int64_t frames) {
    SessionWriter writer(file, header());
    writer.write(blockOf({0, frames}));
}

void overwrite(const fs::path& file, std::streamoff at, std::string_view bytes) {
    std::fstream(file, std::ios::binary | std::ios::in | std::ios::out).seekp(at) << bytes;
}

std::ptrdiff_t filesIn(const fs::path& folder) {
    return std::distance(fs::directory_iterator(folder), {});
}

QString failureOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        return QString::fromUtf8(error.what());
    }
    return {};
}

bool isRefused(const fs::path& file, const char* reason) {
    return failureOf([&] { const Session session(file); }).contains(QLatin1String(reason));
}

/// Each point covers the frames up to the next one's, or up to a gap.
bool matchesBruteForce(const Session& session, FrameRange range, std::size_t parts) {
    const std::vector<EnvelopePoint> points = session.envelope(0, range, parts);
    const double width =
        std::max(1.0, static_cast<double>(range.end - range.first) / static_cast<double>(parts));
    const Block block = session.samples(range);
    std::vector<EnvelopePoint> expected(points.size(), {0.0, endless, -endless});
    std::size_t point = 0;
    for (std::int64_t index = range.first; const double sample : block.channel(0)) {
        const auto frame = static_cast<double>(index++);
        while (point + 1 < points.size() && points[point + 1].time * rateHz <= frame) {
            ++point;
        }
        if (!std::isnan(sample)) {
            if (points.empty() || frame - points[point].time * rateHz > 1.25 * width + 1.0) {
                return false;
            }
            expected[point] = {0.0, std::min(expected[point].low, sample),
                               std::max(expected[point].high, sample)};
        }
    }
    return points.size() <= parts && std::ranges::equal(points, expected, [](const auto& a, const auto& b) {
               return a.low == b.low && a.high == b.high;
           });
}

/// Records without end, and tells the pipe of each commit.
[[noreturn]] void recordForEver(const fs::path& file, int pipe) {
    failureOf([&] {
        SessionWriter writer(file, header());
        for (std::int64_t end = 1000; end < 100'000'000; end += 1000) {
            writer.write(blockOf({end - 1000, end}));
            writer.commit();
            if (write(pipe, &end, sizeof end) < 0) {
                break;
            }
        }
    });
    _exit(1);
}

/// Returns the frames that it had committed.
std::int64_t killRecording(const fs::path& file, std::chrono::microseconds after) {
    std::array<int, 2> ends{};
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    if (child < 0) {
        return 0;
    }
    if (child == 0) {
        recordForEver(file, ends[1]);
    }
    close(ends[1]);
    std::int64_t committed = 0;
    for (bool first = true; read(ends[0], &committed, sizeof committed) > 0; first = false) {
        if (first) {
            std::this_thread::sleep_for(after);
            kill(child, SIGKILL);
        }
    }
    close(ends[0]);
    waitpid(child, nullptr, 0);
    return committed;
}

/// 4 s of a cut with 4 teeth at 3000 rpm, and from 2 s on a growing tone at 1130 Hz.
void writeCut(const fs::path& file) {
    constexpr double cutRateHz = 10'240.0;
    std::mt19937 random(std::bit_cast<std::uint32_t>(1.0F));
    std::normal_distribution noise(0.0, 0.02);
    const auto writer = createRecording(file, {cutRateHz, header().stream.channels});
    writer->write(blockOf({0, 40'960}, [&](std::int64_t index, std::size_t) {
        const double time = static_cast<double>(index) / cutRateHz;
        return std::sin(twoPi * 200.0 * time) + 0.5 * std::sin(twoPi * 400.0 * time) + noise(random) +
               std::clamp(10.0 * (time - 2.0), 0.0, 3.0) * std::sin(twoPi * 1130.0 * time);
    }));
    writer->finish();
}

/// As another user than root, whom no permission binds.
bool holdsForAnyUser(const std::function<bool()>& check) {
    constexpr uid_t nobody = 65534;
    const pid_t child = fork();
    if (child == 0) {
        bool held = false;
        failureOf([&] { held = (geteuid() != 0 || setuid(nobody) == 0) && check(); });
        _exit(held ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    return status == 0;
}

} // namespace

/// In place of the C library's: a folder named "on-nfs" says that it is.
extern "C" int statfs(const char* path, struct statfs* system) noexcept {
    const auto result = static_cast<int>(syscall(SYS_statfs, path, system));
    if (std::string_view(path).find("/on-nfs") != std::string_view::npos) {
        system->f_type = 0x6969;
    }
    return result;
}

class SessionTest : public QObject {
    Q_OBJECT

    std::unique_ptr<QTemporaryDir> temporary_;
    fs::path folder_;
    fs::path file_;

private Q_SLOTS:
    void init() {
        temporary_ = std::make_unique<QTemporaryDir>();
        folder_ = temporary_->path().toStdString();
        file_ = folder_ / "100% cut?#.chatter";
        qputenv("XDG_CACHE_HOME", (folder_ / "cache").c_str());
    }

    void everythingReadsBackBitForBit() {
        writeEverything(file_);
        QCOMPARE(filesIn(folder_), 1);
        checkEverything(file_);
        Session(file_).saveAs(folder_ / "copy.chatter");
        checkEverything(folder_ / "copy.chatter");
        QCOMPARE(filesIn(folder_), 2);
    }

    void theFormat1SessionOpensWholeAndUnchanged() {
        const fs::path fixture = sourcePath("tests/fixtures/format-1.chatter");
        fs::copy_file(fixture, file_);
        checkEverything(file_);
        QVERIFY(bytesOf(file_) == bytesOf(fixture));
        QCOMPARE(filesIn(folder_), 1);
    }

    void theFormat1SetupOpensWhole() {
        const Setup setup = loadSetup(sourcePath("tests/fixtures/format-1.toml"));
        const auto& milling = setup.process.as<Milling>();
        QVERIFY(setup.name == "Format 1" && milling.teeth == 4 && milling.direction == CutDirection::Up);
        const Mode& y = setup.modes.at(1);
        QVERIFY(y.direction == Direction::Y);
        const std::vector<std::pair<double, double>> values{{milling.diameter, 0.012},
                                                            {milling.radialDepth, 0.003},
                                                            {milling.kt, 7e8},
                                                            {milling.kn, 2e8},
                                                            {milling.feedPerTooth, 1e-4},
                                                            {setup.modes.at(0).frequencyHz, 900.0},
                                                            {setup.modes.at(0).dampingRatio, 0.02},
                                                            {modalMass(setup.modes.at(0)), 0.25},
                                                            {y.frequencyHz, 950.0},
                                                            {y.dampingRatio, 0.03},
                                                            {y.stiffness, 8e6},
                                                            {setup.machine.maxRpm.value_or(0.0), 12'000.0}};
        for (const auto& [found, expected] : values) {
            QCOMPARE(found, expected);
        }
    }

    void theManualsPythonReadsAChannel() {
        const QString python = QStandardPaths::findExecutable(QStringLiteral("python3"));
        if (python.isEmpty()) {
            QSKIP("There is no python3.");
        }
        const QString page = QString::fromStdString(bytesOf(sourcePath("docs/sessions.md")));
        const QString code =
            page.section(QStringLiteral("```python"), 1).section(QStringLiteral("```"), 0, 0);
        fs::copy_file(sourcePath("tests/fixtures/format-1.chatter"), folder_ / "cut.chatter");
        QProcess process;
        process.setWorkingDirectory(temporary_->path());
        process.start(python,
                      {QStringLiteral("-c"),
                       code + QStringLiteral("print(rate, len(values), values[600], values[16001] * 3)")});
        QVERIFY(process.waitForFinished());
        QCOMPARE(process.readAllStandardOutput().trimmed(), "1024.0 17000 nan 8118.0");
    }

    void theEnvelopeIsThatOfTheSamplesAtAnyZoom() {
        SessionWriter writer(file_, header());
        writer.write(blockOf({0, 70'001}));
        writer.write(blockOf({100'003, 150'000}));
        writer.commit();
        const Session session(file_);
        for (const FrameRange range : std::vector<FrameRange>{{0, 150'000},
                                                              {-5000, 160'000},
                                                              {12'345, 111'111},
                                                              {69'000, 101'000},
                                                              {3, 40},
                                                              {149'000, 150'000}}) {
            for (const std::size_t parts : {1U, 7U, 100U, 1000U}) {
                QVERIFY(matchesBruteForce(session, range, parts));
            }
        }
    }

    void aShortToneShowsAtAnyZoom() {
        SessionWriter writer(file_, header());
        writer.write(blockOf({0, 200'000}, [](std::int64_t index, std::size_t) {
            return index >= 123'000 && index < 123'512 ? sampleAt(index, 1) : 0.0;
        }));
        writer.close();
        const Session session(file_);
        for (const std::size_t columns : {3U, 50U, 300U, 2000U}) {
            const SpectrumGrid grid = session.spectrogram(0, {0, 200'000}, columns);
            const std::size_t column = 123'256 * columns / 200'000;
            QVERIFY(std::abs(grid.levelsDb.at(column * grid.bins + 64) - 6.02F) < 0.1F);
            QVERIFY(grid.levelsDb.at(64) < -100.0F);
        }
    }

    void aHugeGapCostsNothing() {
        constexpr std::int64_t far = 1'000'000'000'000;
        SessionWriter writer(file_, header());
        writer.write(blockOf({0, 1000}));
        writer.write(blockOf({far, far + 1000}));
        writer.close();
        QCOMPARE(Session(file_).envelope(0, {0, far + 1000}, 100).size(), 2U);
        const auto reader = openRecording(file_);
        QCOMPARE(reader->read(5000).value_or(Block()).endIndex(), 1000);
        QCOMPARE(reader->read(5000).value_or(Block()).firstIndex(), far);
        QVERIFY(!reader->read(5000));
    }

    void oneReadingOfChatterShowsAmongThousandsWhileRecording() {
        SessionWriter writer(file_, header());
        const std::int64_t run = writer.beginRun({});
        for (int index = 0; index < 5000; ++index) {
            writer.write(run,
                         std::vector{Reading{.time = 0.02 * index,
                                             .state = index == 3333 ? CutState::Chatter : CutState::Stable,
                                             .indicator = index % 10 * 0.1}});
        }
        writer.commit();
        const Session session(file_);
        QCOMPARE(session.runs().at(0).summary.episodes.at(0).alarm, 66.66);
        for (const std::size_t most : {1U, 13U, 400U, 4999U}) {
            const std::vector<Reading> readings = session.readings(run, -endless, endless, most);
            QVERIFY(readings.size() <= most && readings.size() >= most * 9 / 10);
            QVERIFY(std::ranges::is_sorted(readings, {}, &Reading::time));
            QCOMPARE(std::ranges::count(readings, CutState::Chatter, &Reading::state), 1);
        }
    }

    void marksAreAddedReplacedAndRemoved() {
        record(file_, 100);
        Session session(file_);
        Mark mark{.from = 1.0, .to = 2.0, .note = "first"};
        mark.id = session.putMark(mark);
        mark.label = Outcome::Chatter;
        QCOMPARE(session.putMark(mark), mark.id);
        QVERIFY(Session(file_).marks() == std::vector{mark});
        session.removeMark(mark.id);
        QVERIFY(Session(file_).marks().empty());
        QVERIFY(session.putMark({}) != mark.id); // or undoing the removal would replace it
    }

    void aKillLosesNothingCommitted() {
        for (int attempt = 0; attempt < 20; ++attempt) {
            const fs::path file = folder_ / (std::to_string(attempt) + ".chatter");
            const std::int64_t committed =
                killRecording(file, std::chrono::microseconds(20'000 + 2371 * attempt));
            const std::string before = bytesOf(file);
            fs::copy_file(file, file_, fs::copy_options::overwrite_existing);
            QVERIFY(committed > 0 && Session(file).frames() >= committed);
            QVERIFY(holds(Session(file), {0, committed}));
            QVERIFY(bytesOf(file) == before);
            // Without its log it may lack the last commit.
            QVERIFY(holds(Session(file_), {0, committed - 1000}));
            QVERIFY(!fs::exists(file_.string() + "-wal"));
        }
    }

    void aKilledSessionOpensWithItsLogInAReadOnlyPlace() {
        const fs::path place = folder_ / "disc";
        const fs::path copy = place / "copy.chatter";
        fs::create_directory(place);
        {
            SessionWriter writer(file_, header());
            // The file lags behind its log, as after a kill between a commit and its checkpoint.
            fs::copy_file(file_, copy);
            writer.write(blockOf({0, 3000}));
            writer.commit();
            fs::copy_file(file_.string() + "-wal", copy.string() + "-wal");
        }
        for (const fs::path& path : {copy, fs::path(copy.string() + "-wal"), place, folder_}) {
            fs::permissions(path, static_cast<fs::perms>(0555));
        }
        const bool whole = holdsForAnyUser(
            [&] { return Session(copy).frames() == 3000 && holds(Session(copy), {0, 3000}); });
        fs::permissions(folder_, fs::perms::owner_all);
        fs::permissions(place, fs::perms::owner_all);
        QVERIFY(whole);
        QCOMPARE(filesIn(place), 2);
    }

    void onANetworkDriveARecordingSharesNoMemoryAndSurvivesAKill() {
        const fs::path place = folder_ / "on-nfs";
        fs::create_directory(place);
        const fs::path file = place / "a.chatter";
        {
            SessionWriter writer(file, header());
            writer.write(blockOf({0, 3000}));
            writer.commit();
            QVERIFY(!fs::exists(file.string() + "-shm"));
            QVERIFY(isRefused(file, "being recorded on a network drive"));
        }
        QVERIFY(holds(Session(file), {0, 3000}));
        QCOMPARE(filesIn(place), 1);
        const fs::path killed = place / "b.chatter";
        const std::int64_t committed = killRecording(killed, std::chrono::milliseconds(30));
        QVERIFY(committed > 0 && holds(Session(killed), {0, committed}));
        QVERIFY(!fs::exists(killed.string() + "-shm"));
    }

    void aFullDiskKeepsWhatWasCommitted() {
        rlimit limit{};
        getrlimit(RLIMIT_FSIZE, &limit);
        const rlimit small{600'000, limit.rlim_max};
        const auto handler = std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &small);
        std::int64_t committed = 0;
        const QString failure = failureOf([&] {
            SessionWriter writer(file_, header());
            for (; committed < 1'000'000; committed += 1000) {
                writer.write(blockOf({committed, committed + 1000}));
                writer.commit();
            }
        });
        setrlimit(RLIMIT_FSIZE, &limit);
        QVERIFY(std::signal(SIGXFSZ, handler) != SIG_ERR);
        QVERIFY2(failure.contains(QLatin1String("cut?#.chatter: cannot be written: the disk is full")),
                 qPrintable(failure));
        QVERIFY(committed > 10'000 && holds(Session(file_), {0, committed}));
    }

    void nothingIsOverwrittenOrLeftHalfMade() {
        record(file_, 100);
        QVERIFY(failureOf([&] { record(file_, 5); }).contains(QLatin1String("exists")));
        createRecording(file_, header().stream)->write(blockOf({0, 20'000}));
        QCOMPARE(Session(file_).frames(), 100);
        QCOMPARE(filesIn(folder_), 1);
    }

    void aNewerFormatIsRefusedUntouched() {
        record(file_, 100);
        overwrite(file_, 63, "\x02");
        overwrite(file_, 18, "\x02\x02"); // as if it was killed while recording
        const std::string before = bytesOf(file_);
        QVERIFY(isRefused(file_, "format 2, from a newer"));
        QVERIFY(bytesOf(file_) == before);
        QCOMPARE(filesIn(folder_), 1);
    }

    void aForeignFileIsRefusedAsSuch() {
        record(file_, 100);
        overwrite(file_, 68, "GPKG");
        QVERIFY(!isSession(file_) && isRefused(file_, "SQLite database, but not a session"));
        overwrite(file_, 0, "time,x");
        QVERIFY(isRefused(file_, "this is not a session"));
    }

    void aTruncatedSessionGivesWhatIsWhole() {
        record(file_, 200'000);
        fs::resize_file(file_, fs::file_size(file_) * 2 / 3 + 11);
        const Session session(file_);
        QVERIFY(session.frames() > 100'000 && holds(session, {0, session.frames()}));
        QVERIFY(matchesBruteForce(session, {0, session.frames()}, 10));
        QVERIFY(openRecording(file_)->takeWarnings().at(0).find("cut short") != std::string::npos);
        for (const std::uintmax_t size : {100'000U, 5000U, 50U}) {
            fs::resize_file(file_, size);
            QVERIFY(isRefused(file_, "cut short"));
        }
    }

    void damageIsToldAsSuch() {
        writeEverything(file_);
        const std::string whole = bytesOf(file_);
        int refusals = 0;
        for (std::streamoff at = 8192; at < std::ssize(whole); at += 2048) {
            overwrite(file_, 0, whole);
            overwrite(file_, at + 1848, std::string(400, '\xF3'));
            const QString failure = failureOf([&] {
                const Session session(file_);
                std::ignore =
                    std::tuple(session.samples({0, 17'000}), session.envelope(0, {0, 17'000}, 4),
                               session.runs(), session.settings(), session.readings(1, 0.0, 17.0, 1));
            });
            QVERIFY2(failure.isEmpty() || failure.contains(QLatin1String("damaged")), qPrintable(failure));
            refusals += failure.isEmpty() ? 0 : 1;
        }
        QVERIFY(refusals > 3);
    }

    void aRecordingIsReviewedInAScratchCopyThatGoes() {
        const fs::path cache = folder_ / "cache/chatterscope/review";
        fs::create_directories(cache / "import-crashed");
        writeCut(folder_ / "cut.wav");
        const AnalysisSettings settings{.conditions = {3000.0, 4}};
        {
            const Reviewed first = openForReview(folder_ / "cut.wav", {}, settings).value_or(Reviewed());
            const Reviewed second = openForReview(folder_ / "cut.wav", {}, settings).value_or(Reviewed());
            QVERIFY(first.imported && fs::exists(first.session->file()) &&
                    fs::exists(second.session->file()));
            QCOMPARE(filesIn(cache), 2);
            QVERIFY(std::abs(first.session->runs().at(0).summary.episodes.at(0).start - 2.0) < 0.3);
            QVERIFY(conditionsOf(cutAt(*first.session, 1.0)) == settings.conditions);
            const LineSpectrum spectrum = meanSpectrum(*first.session, 0, {25'000, 40'000});
            QVERIFY(std::abs(spectrum.amplitudes.at(static_cast<std::size_t>(1130.0 / spectrum.stepHz)) -
                             3.0F) < 0.02F);
        }
        const std::stop_source stop;
        QVERIFY(!openForReview(folder_ / "cut.wav", {}, settings, stop.get_token(),
                               [&](double) { stop.request_stop(); }));
        QCOMPARE(filesIn(cache), 0);
    }

    void runningAgainRepeatsTheEpisodesOrAddsNothing() {
        writeCut(file_);
        const auto session =
            openForReview(file_, {}, {.conditions = {3000.0, 4}}).value_or(Reviewed()).session;
        const std::stop_source stop;
        QVERIFY(!runAgain(*session, {}, stop.get_token(), [&](double) { stop.request_stop(); }));
        QVERIFY(runAgain(*session, {.conditions = {3000.0, 4}, .beside = {{"peak-ratio", {"1"}}}}));
        const std::vector<DetectorRun> runs = session->runs();
        QCOMPARE(runs.size(), 3U);
        QVERIFY(runs[0].original && !runs[1].original && runs[2].settings.method == "peak-ratio");
        QCOMPARE(runs[1].summary.episodes.at(0).alarm, runs[0].summary.episodes.at(0).alarm);
    }
};

CHATTER_TEST(SessionTest)
#include "session_test.moc"
