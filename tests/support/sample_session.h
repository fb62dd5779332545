// A session with every table in use, and the checks that it is whole.
#pragma once

#include "core/session/session.h"
#include "core/session/session_writer.h"
#include "tests/support/paths.h"

#include <QTest>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

namespace chatter::test {

inline constexpr double rateHz = 1024.0;
inline constexpr double endless = std::numeric_limits<double>::infinity();
inline constexpr std::string_view awkward = "Größe'); DROP TABLE marks; -- <b>\"";

inline SessionHeader header() {
    return {std::string(awkward),
            "2026-01-02T03:04:05Z",
            true,
            {rateHz, {{"=Fx", "N", 500.0, 0.01}, {"Größe", "m/s²", {}, {}}}}};
}

/// Exact on any machine. The first channel needs doubles, and the second fits floats.
inline double sampleAt(std::int64_t index, std::size_t channel) {
    if (channel == 0) {
        return index == 7 ? std::numeric_limits<double>::quiet_NaN()
                          : static_cast<double>(index * 7919 % 100'003) / 3.0;
    }
    return std::array{2.0, 0.0, -2.0, -0.0}.at(static_cast<std::size_t>(index % 4)); // 256 Hz
}

inline Block blockOf(FrameRange range,
                     const std::function<double(std::int64_t, std::size_t)>& value = sampleAt) {
    Block block(range.first, 2, static_cast<std::size_t>(range.end - range.first));
    for (std::size_t channel = 0; channel < 2; ++channel) {
        for (std::int64_t index = range.first; double& sample : block.channel(channel)) {
            sample = value(index++, channel);
        }
    }
    return block;
}

inline bool holds(const Session& session, FrameRange range) {
    const Block found = session.samples(range);
    const Block expected = blockOf(range);
    return std::ranges::equal(std::as_bytes(found.channel(0)), std::as_bytes(expected.channel(0))) &&
           std::ranges::equal(std::as_bytes(found.channel(1)), std::as_bytes(expected.channel(1)));
}

inline std::string bytesOf(const std::filesystem::path& file) {
    std::ostringstream bytes;
    bytes << std::ifstream(file, std::ios::binary).rdbuf();
    return bytes.str();
}

inline AnalysisSettings someSettings() {
    return {.method = "milling-ratio",
            .channels = {"=Fx", "2"},
            .conditions = {3000.5, 4},
            .limits = {1000.0, 9000.0},
            .guidance = {.depth = 1.5e-3},
            .profile = {{"band-rms", {{"threshold", 0.1}}}}};
}

inline Advice someAdvice() {
    return {256.0, 3000.5, {3840.0, 1920.0}, "note", 0.8, {2e-3}, 1e-3, true, true, "why"};
}

inline Reading someReading() {
    Reading reading{0.5, CutState::Chatter, SignalFault::Clipping, "clips", "", 2999.0, 256.0, 0.25, 0.4,
                    1.75};
    reading.features = {0.5, {}, 2.5, 3.5, 4.5, 5.5};
    reading.feedFactor = 0.9;
    return reading;
}

inline Mark someMark() {
    return {1, 0.25, 0.5, Outcome::Air, std::string(awkward)};
}

/// What tests/fixtures/format-1.chatter holds.
inline void writeEverything(const std::filesystem::path& file) {
    SessionWriter writer(file, header());
    writer.write(blockOf({0, 600}));
    writer.write(blockOf({16'000, 17'000}));
    SettingsChange change{16'000, someSettings(), bytesOf(sourcePath("tests/fixtures/format-1.toml"))};
    change.settings.beside = {{"auto", {"1"}}};
    writer.write(change);
    writer.write(MachineSample{0.5, {3000.5, 0.02, 1.1, 0.9}});
    writer.write(AdviceEntry{0.5, someAdvice()});
    writer.write(AdviceEntry{16.0, {}});
    writer.write(LogEntry{0.75, LogEntry::Kind::Command, std::string(awkward)});
    writer.write(someMark());
    const std::int64_t run = writer.beginRun(someSettings());
    writer.write(run, std::vector{someReading(), Reading{.time = 16.0, .state = CutState::Stable}});
    writer.endRun(
        run, {CutState::Chatter, "", 2999.0, 256.0, someAdvice(), {{0.25, 0.5, 0.55, 256.0}}, 1600, 15'400});
    writer.close();
}

inline auto fieldsOf(const Advice& a) {
    return std::tie(a.chatterHz, a.presentRpm, a.speedsRpm, a.note, a.feedFactor, a.safeDepths, a.depth,
                    a.grinding, a.depthIsWidth, a.setupNote);
}

inline auto fieldsOf(const Reading& r) {
    return std::tie(r.time, r.state, r.fault, r.reason, r.speedRpm, r.chatterHz, r.onset, r.lastHeard,
                    r.indicator, r.features, r.feedFactor);
}

inline void checkSignal(const Session& session) {
    const SessionHeader& found = session.header();
    QVERIFY(found.title == awkward && found.startedUtc == header().startedUtc && found.simulated);
    const Channel& first = found.stream.channels.at(0);
    QVERIFY(first.name == "=Fx" && first.unit == "N" && first.fullScale == 500.0 &&
            first.sensitivity == 0.01);
    QVERIFY(found.stream.channels.at(1).unit == "m/s²" && !found.stream.channels.at(1).fullScale);
    QCOMPARE(found.stream.rateHz, rateHz);
    QCOMPARE(session.frames(), 17'000);
    QVERIFY(holds(session, {0, 600}) && holds(session, {16'000, 17'000}));
    QVERIFY(std::isnan(session.samples({600, 601}).channel(1)[0]));
    QVERIFY(session.gaps().size() == 1 && session.gaps()[0].firstIndex == 600 &&
            session.gaps()[0].frames == 15'400);
    const std::vector<EnvelopePoint> points = session.envelope(1, {0, 16'384}, 4);
    QVERIFY(points.size() == 2 && points[1].time == 12.0 && points[1].low == -2.0 && points[1].high == 2.0);
    const SpectrumGrid grid = session.spectrogram(1, {0, 16'384}, 4);
    QCOMPARE(grid.stepHz, 4.0);
    QVERIFY(std::abs(grid.levelsDb.at(64) - 6.02F) < 0.01F);
    QVERIFY(std::isnan(grid.levelsDb.at(grid.bins + 64)));
}

inline void checkEvents(const Session& session) {
    SettingsChange change = session.settings().at(0);
    QVERIFY(change.index == 16'000 && change.setup == bytesOf(sourcePath("tests/fixtures/format-1.toml")));
    QVERIFY((std::exchange(change.settings.beside, {}) == std::vector<DetectorChoice>{{"auto", {"1"}}}));
    QVERIFY(change.settings == someSettings());
    const auto [time, state] = session.machine().at(0);
    QVERIFY(time == 0.5 && state.speedRpm == 3000.5 && state.feed == 0.02 && state.spindleOverride == 1.1 &&
            state.feedOverride == 0.9);
    QVERIFY(fieldsOf(session.advice().at(0).advice.value_or(Advice())) == fieldsOf(someAdvice()));
    QVERIFY(session.advice().at(1).time == 16.0 && !session.advice().at(1).advice);
    const LogEntry entry = session.log().at(0);
    QVERIFY(entry.time == 0.75 && entry.kind == LogEntry::Kind::Command && entry.text == awkward);
    QVERIFY(session.marks() == std::vector{someMark()});
}

inline void checkRun(const Session& session) {
    const DetectorRun run = session.runs().at(0);
    QVERIFY(run.original && run.settings == someSettings());
    const AnalysisSummary& summary = run.summary;
    QVERIFY(summary.verdict == CutState::Chatter && summary.speedRpm == 2999.0 && summary.chatterHz == 256.0);
    QVERIFY(summary.samples == 1600 && summary.lostSamples == 15'400);
    QVERIFY(fieldsOf(summary.advice.value_or(Advice())) == fieldsOf(someAdvice()));
    const Episode episode = summary.episodes.at(0);
    QVERIFY(episode.start == 0.25 && episode.alarm == 0.5 && episode.end == 0.55 &&
            episode.chatterHz == 256.0);
    QCOMPARE(session.readings(run.id, 0.0, 17.0, 2).size(), 2U);
    QVERIFY(fieldsOf(session.readings(run.id, 0.0, 17.0, 1).at(0)) == fieldsOf(someReading()));
}

inline void checkEverything(const std::filesystem::path& file) {
    const Session session(file);
    checkSignal(session);
    checkEvents(session);
    checkRun(session);
}

} // namespace chatter::test
