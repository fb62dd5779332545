// Jobs, the local clock and what is left out, in the session file.
#include "core/base/error.h"
#include "core/monitor/scope_filter.h"
#include "core/recordings/convert.h"
#include "core/review/stretch.h"
#include "core/session/local_clock.h"
#include "tests/support/sample_shift.h"
#include "tests/support/test_table.h"

#include <QScopeGuard>
#include <QTemporaryDir>

using namespace chatter;
using namespace chatter::test;

namespace {

using Ranges = std::vector<FrameRange>;

void checkShift(const std::filesystem::path& file) {
    const Session session(file);
    QVERIFY(session.header().utcOffset == -12'600 && session.header().scope == RecordingScope::Chatter);
    QCOMPARE(session.frames(), 31'744);
    QVERIFY(holds(session, {0, 1024}) && holds(session, {29'696, 31'744}));
    QVERIFY((session.leftOut() == Ranges{{1024, 10'240}, {12'288, 29'696}}));
    QVERIFY(session.gaps().size() == 1 && session.gaps()[0].firstIndex == 10'240 &&
            session.gaps()[0].frames == 2048);
    QVERIFY(std::ranges::equal(session.jobs(), someJobs(), [](const JobEntry& a, const JobEntry& b) {
        return a.time == b.time && a.details == b.details;
    }));
    QCOMPARE(session.marks().at(0).note, longNote());
}

/// The seconds that are kept of 200 blocks of one second, each with the readings that `judge` gives it.
Ranges keptSeconds(RecordingScope scope, const std::function<void(int, JudgedBlock&, ScopeFilter&)>& judge) {
    RecordingStart start;
    start.header.stream = {1.0, {{"x"}}};
    start.header.scope = scope;
    ScopeFilter filter(start);
    Ranges kept;
    const auto drain = [&] {
        while (const auto decided = filter.next()) {
            const std::int64_t second = decided->judged.block->firstIndex();
            if (decided->kept && (kept.empty() || kept.back().end != second)) {
                kept.push_back({second, second});
            }
            kept.back().end += decided->kept ? 1 : 0;
        }
    };
    for (int second = 0; second < 200; ++second) {
        JudgedBlock judged{std::make_shared<const Block>(second, 1, 1),
                           std::vector<JudgedBlock::ByMethod>(2)};
        judged.byMethod[0].readings = {Reading{.time = second + 1.0, .state = CutState::NoCut}};
        judged.byMethod[1].readings = {Reading{.time = second + 1.0, .state = CutState::Stable}};
        judge(second + 1, judged, filter);
        filter.add(judged);
        drain();
    }
    filter.finish();
    drain();
    return kept;
}

} // namespace

class ShiftSessionTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    const std::filesystem::path fixture_ = sourcePath("tests/fixtures/shift-format-1.chatter");

    std::filesystem::path named(const char* name) {
        return folder_.filePath(QString::fromUtf8(name)).toStdString();
    }

private Q_SLOTS:
    void aShiftIsReadAsItWasWrittenAndSoIsTheFixture() {
        writeShift(named("new.chatter"));
        checkShift(named("new.chatter"));
        checkShift(fixture_);
    }

    void aSessionOfTheFirstReleaseHasNoJobsAndTakesTheClockOfThisComputer() {
        const Session session(sourcePath("tests/fixtures/format-1.chatter"));
        QVERIFY(session.jobs().empty() && session.leftOut().empty() && !session.header().utcOffset);
        const QByteArray zone = qgetenv("TZ");
        const auto restore = qScopeGuard([&] { zone.isEmpty() ? qunsetenv("TZ") : qputenv("TZ", zone); });
        qputenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3");
        QCOMPARE(LocalClock(session.header()).startText(), "2026-01-02 04:04:05 UTC+01:00");
        SessionHeader summer;
        setStart(summer, std::chrono::sys_days(std::chrono::year(2026) / 7 / 1));
        QVERIFY(summer.startedUtc == "2026-07-01T00:00:00Z" && summer.utcOffset == 7200);
    }

    void theClockIsTheMachinesAndGivesTheDateAfterMidnight() {
        SessionHeader header = Session(fixture_).header();
        const LocalClock clock(header);
        QCOMPARE(clock.startText(), "2026-02-28 23:59:50 UTC-03:30");
        QCOMPARE(clock.timeAt(9.9), "23:59:59");
        QCOMPARE(clock.timeAt(10.0), "2026-03-01 00:00:00");
        QCOMPARE(clock.isoAt(3610.0), "2026-03-01T01:00:00-03:30");
        QVERIFY(clock.timeAt(std::nan("")).empty() && clock.isoAt(1e300).empty());
        for (const char* start : {"", "yesterday", "2026-02-30T03:29:50Z", "2026-03-01T25:29:50Z"}) {
            header.startedUtc = start;
            QVERIFY2(LocalClock(header).timeAt(0.0).empty(), start);
        }
    }

    void aRecordingThatGoesOnIsAsLongAsWhatItHasLeftOut() {
        SessionWriter writer(named("open.chatter"), header());
        writer.write(blockOf({0, 100}));
        writer.leaveOut({100, 9000});
        writer.write(JobEntry{0.0, JobDetails{"replaced at once"}});
        writer.write(JobEntry{0.0, JobDetails{"A"}});
        writer.write(JobEntry{1.0, JobDetails{"A"}});
        writer.commit();
        const Session session(named("open.chatter"));
        QVERIFY(session.frames() == 9000 && session.gaps().empty());
        QVERIFY(session.jobs().size() == 1 && session.jobs()[0].details.job == "A");
        QVERIFY_THROWS_EXCEPTION(Error, writer.leaveOut({8999, 9100}));
    }

    void aCopyKeepsClockJobsAndWhatWasLeftOut() {
        const Conversion done = convertRecording(fixture_, named("part.chatter"), {.from = 0.5}).value();
        QVERIFY(done.lostFrames == 2048 && done.leftOutFrames == 26 * 1024 && done.warnings.empty());
        const Session part(named("part.chatter"));
        QVERIFY((part.leftOut() == Ranges{{512, 9728}, {11'776, 29'184}}));
        QVERIFY(part.gaps().size() == 1 && part.jobs().at(1).time == 19.5 && part.header().simulated);
        const Conversion table = convertRecording(fixture_, named("all.csv")).value();
        QVERIFY(table.warnings.at(0).find("left out 26.0 s on purpose") != std::string::npos);
    }

    void aSelectionThatBeginsWithoutSamplesKeepsItsNotesInPlace() {
        const Session shift(fixture_);
        exportStretch(shift, {15 * 1024, shift.frames()}, shift.marks(), named("end.chatter"));
        const Session end(named("end.chatter"));
        QCOMPARE(LocalClock(end.header()).startText(), "2026-03-01 00:00:19 UTC-03:30");
        QVERIFY(end.jobs().size() == 1 && end.jobs()[0].details.tool == "T2 finisher");
        const Mark mark = end.marks().at(0);
        QVERIFY(mark.from == 1.0 && mark.to == 2.0 && mark.note == longNote());
    }

    void aSpectrumIsThatOfTheSamplesKept() {
        SessionWriter writer(named("sparse.chatter"), header());
        writer.leaveOut({0, 500'001});
        writer.write(blockOf({500'001, 502'049}));
        writer.leaveOut({502'049, 2'000'000});
        writer.close();
        const Signature all = signatureOf(Session(named("sparse.chatter")), 1, {0, 2'000'000});
        QVERIFY(std::abs(all.spectrum.amplitudes.at(128) - 2.0F) < 0.01F); // 256 Hz
        QVERIFY(std::abs(all.rms - std::sqrt(2.0)) < 0.01);
    }

    void cutsAreKeptWithTheirMarginsAndSoIsDoubt() {
        const Ranges kept =
            keptSeconds(RecordingScope::Cuts, [](int time, JudgedBlock& judged, ScopeFilter&) {
                Reading& reading = judged.byMethod[0].readings[0];
                if (time >= 40 && time <= 50) {
                    reading.state = CutState::Stable;
                } else if (time == 80 || time == 110) {
                    reading.state = CutState::Unknown;
                    reading.reasonCode = time == 110 ? "no-program" : "needs-speed";
                } else if (time > 140 && time <= 160) {
                    judged.byMethod[0].readings.clear();
                }
            });
        QVERIFY((kept == Ranges{{0, 5}, {35, 55}, {75, 85}, {135, 165}, {195, 200}}));
    }

    void chatterIsKeptFromBeforeItsOnsetAndSoIsWhatTheUserMarks() {
        const Ranges kept =
            keptSeconds(RecordingScope::Chatter, [](int time, JudgedBlock& judged, ScopeFilter& filter) {
                judged.byMethod[0].readings[0].state = time < 30 ? CutState::Unknown : CutState::Stable;
                if (time >= 60 && time <= 62) {
                    judged.byMethod[1].readings[0].state = CutState::Chatter;
                    judged.byMethod[1].readings[0].onset = 52.0;
                } else if (time == 140) {
                    filter.keep(120.0, 123.0);
                }
            });
        QVERIFY((kept == Ranges{{0, 5}, {47, 67}, {115, 128}, {195, 200}}));
    }
};

CHATTER_TEST(ShiftSessionTest)

#include "shift_session_test.moc"
