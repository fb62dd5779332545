#include "app/cli/session_listing.h"

#include "app/cli/console.h"
#include "app/report/result_text.h"
#include "app/report/shift_text.h"
#include "core/base/text.h"
#include "core/review/marking.h"
#include "core/session/frame_ranges.h"
#include "core/session/local_clock.h"
#include "core/session/schema.h"

#include <fmt/core.h>

#include <map>

namespace chatter {
namespace {

/// Those of its first run, which for a recording are the ones that the banner showed.
std::vector<Episode> storedEpisodes(const Session& session) {
    const std::vector<DetectorRun> runs = session.runs();
    return runs.empty() ? std::vector<Episode>() : runs.front().summary.episodes;
}

std::string_view labelWord(const Mark& mark) {
    return mark.label ? wordFor(labelWords, *mark.label) : "";
}

} // namespace

Json sessionJson(const Session& session) {
    const SessionHeader& header = session.header();
    const LocalClock clock(header);
    const auto entryAt = [&](std::string_view name, double time, Json::Members members) {
        members.insert(members.begin(), {{name, time}, {"clock", Json::textOrNull(clock.isoAt(time))}});
        return Json::object(members);
    };
    std::vector<Json> jobs;
    for (const auto& [time, details] : session.jobs()) {
        jobs.push_back(entryAt("time_s", time,
                               {{"job", Json::textOrNull(details.job)},
                                {"part", Json::textOrNull(details.part)},
                                {"tool", Json::textOrNull(details.tool)},
                                {"operator", Json::textOrNull(details.operatorName)}}));
    }
    std::vector<Json> episodes;
    for (const Episode& episode : storedEpisodes(session)) {
        episodes.push_back(
            entryAt("start_s", episode.start, {{"end_s", episode.end}, {"chatter_hz", episode.chatterHz}}));
    }
    std::vector<Json> marks;
    for (const Mark& mark : joinedMarks(session.marks())) {
        marks.push_back(entryAt("start_s", mark.from,
                                {{"end_s", mark.to},
                                 {"label", Json::textOrNull(labelWord(mark))},
                                 {"note", Json::textOrNull(mark.note)}}));
    }
    std::vector<Json> log;
    for (const LogEntry& entry : session.log()) {
        log.push_back(
            entryAt("time_s", entry.time, {{"kind", wordFor(logWords, entry.kind)}, {"text", entry.text}}));
    }
    std::int64_t lost = 0;
    for (const Gap& gap : session.gaps()) {
        lost += gap.frames;
    }
    return Json::object({{"started", Json::textOrNull(clock.isoAt(0.0))},
                         {"duration_s", static_cast<double>(session.frames()) / header.stream.rateHz},
                         {"scope", wordFor(scopeWords, header.scope)},
                         {"left_out_samples", framesIn(session.leftOut())},
                         {"lost_samples", lost},
                         {"jobs", jobs},
                         {"episodes", episodes},
                         {"marks", marks},
                         {"log", log}});
}

void printSession(const Session& session) {
    const std::vector<JobEntry> jobs = session.jobs();
    for (const auto& [caption, text] : shiftFacts(session.header(), jobs, framesIn(session.leftOut()))) {
        printLine(fmt::format("{}: {}", caption, text));
    }
    std::multimap<double, std::string> events;
    if (!jobs.empty() && jobs.back().time > 0.0) {
        for (const JobEntry& entry : jobs) {
            events.emplace(entry.time, jobText(entry.details));
        }
    }
    for (const Episode& episode : storedEpisodes(session)) {
        events.emplace(episode.start,
                       fmt::format("Chatter until {:.2f} s{}", episode.end, atFrequency(episode.chatterHz)));
    }
    for (const Mark& mark : joinedMarks(session.marks())) {
        events.emplace(mark.from,
                       fmt::format("{}{} until {:.2f} s{}{}", mark.label ? "Labelled " : "Note",
                                   labelWord(mark), mark.to, mark.note.empty() ? "" : ": ", mark.note));
    }
    for (const LogEntry& entry : session.log()) {
        constexpr std::array kinds{"Command", "Warning", "Error"};
        events.emplace(entry.time,
                       fmt::format("{}: {}", kinds.at(static_cast<std::size_t>(entry.kind)), entry.text));
    }
    const LocalClock clock(session.header());
    for (const auto& [time, text] : events) {
        std::string lead = fmt::format("  {} {:8.2f} s  ", clock.timeAt(time), time);
        for (const std::string_view line : split(text, '\n')) {
            printLine(lead + std::string(line));
            lead.assign(lead.size(), ' ');
        }
    }
}

} // namespace chatter
