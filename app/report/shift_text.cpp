#include "app/report/shift_text.h"

#include "core/session/local_clock.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

struct JobField {
    const char* one;
    const char* several;
    std::string JobDetails::* member;
};

constexpr std::array jobFields{JobField{"Job", "Jobs", &JobDetails::job},
                               JobField{"Part", "Parts", &JobDetails::part},
                               JobField{"Tool", "Tools", &JobDetails::tool},
                               JobField{"Operator", "Operators", &JobDetails::operatorName}};

} // namespace

std::vector<CaptionedText> shiftFacts(const SessionHeader& header, std::span<const JobEntry> jobs,
                                      std::int64_t leftOutFrames) {
    std::vector<CaptionedText> facts;
    if (std::string start = LocalClock(header).startText(); !start.empty()) {
        facts.push_back({"Recorded", std::move(start)});
    }
    for (const JobField& field : jobFields) {
        std::vector<std::string_view> texts;
        for (const JobEntry& entry : jobs) {
            if (const std::string& text = entry.details.*field.member;
                !text.empty() && std::ranges::count(texts, text) == 0) {
                texts.emplace_back(text);
            }
        }
        if (!texts.empty()) {
            facts.push_back(
                {texts.size() == 1 ? field.one : field.several, fmt::format("{}", fmt::join(texts, "; "))});
        }
    }
    if (header.scope != RecordingScope::Everything || leftOutFrames > 0) {
        constexpr std::array kept{"parts of the signal", "only the cuts", "only the chatter"};
        facts.push_back({"Kept", fmt::format("{}; {:.1f} s left out on purpose",
                                             kept.at(static_cast<std::size_t>(header.scope)),
                                             static_cast<double>(leftOutFrames) / header.stream.rateHz)});
    }
    return facts;
}

std::string jobText(const JobDetails& details) {
    std::vector<std::string> parts;
    for (const JobField& field : jobFields) {
        if (const std::string& text = details.*field.member; !text.empty()) {
            parts.push_back(fmt::format("{}: {}", field.one, text));
        }
    }
    return parts.empty() ? "No job, part, tool or operator" : fmt::format("{}", fmt::join(parts, "; "));
}

JobDetails jobAt(std::span<const JobEntry> jobs, double time) {
    const auto later = std::ranges::upper_bound(jobs, time, {}, &JobEntry::time);
    return later == jobs.begin() ? JobDetails() : (later - 1)->details;
}

} // namespace chatter
