// A session with a local clock, jobs, a long note and a stretch that was left out.
#pragma once

#include "tests/support/sample_session.h"

namespace chatter::test {

inline std::vector<JobEntry> someJobs() {
    return {{0.0, JobDetails{"1042 %1", "<b>Bracket</b>", "T1 rougher", "Zoë"}},
            {20.0, JobDetails{"1042 %1", "<b>Bracket</b>", "T2 finisher", "Zoë"}}};
}

inline std::string longNote() {
    std::string note = "First line\n" + std::string(150, 'w');
    for (int word = 0; word < 120; ++word) {
        note += " word" + std::to_string(word);
    }
    return note + " <i>END</i>";
}

/// What tests/fixtures/shift-format-1.chatter holds. It began at 23:59:50 in a zone 3.5 h behind UTC.
/// Of its 31 s, those from 1 to 10 and from 12 to 29 are left out, and those between them are lost.
inline void writeShift(const std::filesystem::path& file) {
    SessionHeader shift = header();
    shift.startedUtc = "2026-03-01T03:29:50Z";
    shift.utcOffset = -12'600;
    shift.scope = RecordingScope::Chatter;
    SessionWriter writer(file, shift);
    writer.write(blockOf({0, 1024}));
    writer.leaveOut({1024, 5000});
    writer.leaveOut({5000, 10'240});
    writer.leaveOut({12'288, 29'696});
    writer.write(blockOf({29'696, 31'744}));
    for (const JobEntry& entry : someJobs()) {
        writer.write(entry);
    }
    writer.write(LogEntry{5.0, LogEntry::Kind::Warning, "a warning"});
    writer.write(Mark{.from = 30.0, .to = 31.0, .note = longNote()});
    AnalysisSummary summary{
        .verdict = CutState::Chatter, .chatterHz = 256.0, .samples = 29'696, .lostSamples = 2048};
    summary.episodes = {{29.25, 29.5, 30.5, 256.0}};
    writer.endRun(writer.beginRun({}), summary);
    writer.close();
}

} // namespace chatter::test
