#include "app/report/result_text.h"

#include "core/base/units.h"
#include "core/wording/shop.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// The text is for reading at a glance; the JSON has every speed.
constexpr std::size_t speedsShown = 4;

} // namespace

std::string atFrequency(std::optional<double> frequencyHz) {
    return frequencyHz ? fmt::format(" at {:.0f} Hz", *frequencyHz) : "";
}

std::string verdictText(const AnalysisSummary& summary) {
    switch (summary.verdict) {
    case CutState::Chatter:
        return "CHATTER" + atFrequency(summary.chatterHz);
    case CutState::Stable:
        return "stable, no chatter";
    case CutState::NoCut:
        return "no cut found";
    case CutState::Unknown:
        break;
    }
    return summary.reason.empty() ? "unknown" : "unknown: " + english(summary.reason);
}

std::string millimetresText(double length) {
    return fmt::format("{:.3g} mm", length / millimetre);
}

namespace {

std::string speedsLine(const Advice& advice, const std::function<std::string(double)>& lengthText) {
    std::string line;
    for (std::size_t index = 0; index < std::min(advice.speedsRpm.size(), speedsShown); ++index) {
        const char* const lead = index == 0 ? "Change to" : index == 1 ? "; or" : ",";
        line += fmt::format("{} {:.0f} rpm", lead, advice.speedsRpm[index]);
        const bool safe = index < advice.safeDepths.size() && !advice.grinding;
        if (index < advice.chances.size()) {
            line +=
                fmt::format(" ({:.0f} % likely to cure it{})", std::floor(advice.chances[index] / percent),
                            safe ? ", 90 % safe to " + lengthText(advice.safeDepths[index]) : "");
        } else if (safe) {
            line += fmt::format(" (safe to {})", lengthText(advice.safeDepths[index]));
        }
    }
    return line;
}

} // namespace

std::vector<std::string>
adviceLines(const Advice& advice, const std::function<std::string(double)>& lengthText, const Voice& voice) {
    std::vector<std::string> lines;
    if (!advice.speedsRpm.empty()) {
        lines.push_back(speedsLine(advice, lengthText));
    }
    if (advice.depth) {
        lines.push_back(fmt::format("Set the {} to {}", advice.depthIsWidth ? "width" : "depth",
                                    lengthText(*advice.depth)));
    }
    if (advice.safeWidth) {
        lines.push_back(fmt::format("At the present depth, a width of {} is 90 % safe{}",
                                    lengthText(*advice.safeWidth),
                                    advice.speedsRpm.empty() ? "" : " at the first of those speeds"));
    }
    if (advice.depthShare) {
        lines.push_back(
            fmt::format("Reduce the depth to {:.0f} % of the present", *advice.depthShare / percent));
    }
    if (advice.shorterTool) {
        lines.push_back(fmt::format("A stick-out of {} would carry about {:.1f} times the depth",
                                    lengthText(advice.shorterTool->stickOut), advice.shorterTool->gain));
    }
    if (const std::optional<ProgramValues>& values = advice.program) {
        const Message feed = values->turning ? say::feedARevolution({values->feedPerEdge})
                                             : say::feedAndChip({values->feed}, {values->feedPerEdge});
        const Message speed = values->cuttingSpeed ? say::atCuttingSpeed({*values->cuttingSpeed}) : Message();
        lines.push_back(say::programSpeedAndFeed(values->speedRpm, feed, speed).inWords(voice));
    }
    if (const std::optional<OverrideSteps>& steps = advice.overrides) {
        lines.push_back(
            fmt::format("Or set the spindle override to {:.4g} % and the feed override to {:.4g} %",
                        steps->spindle / percent, steps->feed / percent));
    }
    if (advice.feedFactor) {
        lines.push_back(fmt::format("Set the feed override to {:.0f} %", *advice.feedFactor / percent));
    }
    for (const Message& note : {advice.note, advice.setupNote}) {
        if (!note.empty()) {
            lines.push_back(note.inWords(voice));
        }
    }
    return lines;
}

std::string ignoredText(const std::vector<std::string>& channels) {
    return channels.empty() ? "" : fmt::format("Ignored as no sensor: {}", fmt::join(channels, ", "));
}

std::vector<std::string> remarkLines(const AnalysisSummary& summary) {
    std::vector<std::string> lines;
    if (summary.misfit) {
        lines.push_back(english(misfitText(*summary.misfit)));
    }
    if (!summary.ignoredChannels.empty()) {
        lines.push_back(ignoredText(summary.ignoredChannels));
    }
    return lines;
}

std::string channelsText(const StreamInfo& stream) {
    std::string text;
    for (const Channel& channel : stream.channels) {
        text += (text.empty() ? "" : ", ") + channel.name +
                (channel.unit.empty() ? "" : " (" + channel.unit + ')');
    }
    return text;
}

} // namespace chatter
