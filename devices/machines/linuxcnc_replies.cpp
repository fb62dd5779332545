#include "devices/machines/linuxcnc_replies.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "devices/machines/reported_number.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace chatter {
namespace {

// Threading, rigid tapping, left-hand tapping, the threading cycle and right-hand tapping.
constexpr std::array<std::string_view, 5> synchronisedCodes{"G33", "G33.1", "G74", "G76", "G84"};

double number(std::string_view text, std::string_view what) {
    const std::optional<double> value = parseNumber(text);
    if (!value || *value < 0.0 || *value > largestReported) {
        throw Error(fmt::format("its reply about the {} makes no sense", what));
    }
    return *value;
}

std::string_view lastWord(std::string_view text) {
    text = trimmed(text);
    return text.substr(text.rfind(' ') + 1);
}

class Codes {
public:
    explicit Codes(std::string_view text) : words_(split(text, ' ')) {}

    [[nodiscard]] bool has(std::string_view code) const {
        return std::ranges::find(words_, code) != words_.end();
    }

    [[nodiscard]] double valueOf(char letter) const {
        const auto found = std::ranges::find_if(
            words_, [letter](std::string_view word) { return word.starts_with(letter); });
        return number(found == words_.end() ? "" : found->substr(1), "program's codes");
    }

private:
    std::vector<std::string_view> words_;
};

/// In m/s. F is a whole number, so a feed a revolution (G95) is lost in its rounding.
std::optional<double> programmedFeed(const Codes& codes) {
    if (codes.has("G93") || codes.has("G95")) {
        return std::nullopt;
    }
    return codes.valueOf('F') * (codes.has("G20") ? inch : millimetre) / secondsPerMinute;
}

/// During a thread or a rigid tap, 2.9 goes on showing the codes of the move before, which is usually a rapid
/// to the start. So G0 counts too; in a true rapid there is no cut to help.
bool maybeSynchronised(const Codes& codes, bool programRunning) {
    return (programRunning && codes.has("G0")) ||
           std::ranges::any_of(synchronisedCodes, [&](std::string_view code) { return codes.has(code); });
}

void readSpeed(const LinuxCncReplies& replies, const Codes& codes, MachineState& state) {
    const bool surfaceSpeed = codes.has("G96");
    const double programmed = codes.valueOf('S');
    double speedRpm = surfaceSpeed ? 0.0 : programmed * state.spindleOverride;
    state.speedAssumed = !replies.speedPin;
    if (replies.speedPin) {
        const double expected = speedRpm;
        const double rounding = 1.0; // of S
        speedRpm = number(*replies.speedPin, "spindle's speed");
        if (!surfaceSpeed && std::abs(speedRpm - programmed) <= rounding &&
            std::abs(speedRpm - expected) > 2.0 * rounding) {
            state.problem = "the spindle override has no effect, as after M49";
        }
    } else if (surfaceSpeed) {
        state.problem = "under G96 it does not tell the spindle's speed";
    }
    if (speedRpm > 0.0) {
        state.speedRpm = speedRpm;
    }
}

} // namespace

MachineState linuxCncState(const LinuxCncReplies& replies) {
    const Codes codes(replies.programCodes);
    const std::string_view status = lastWord(replies.programStatus);
    const std::string_view turning = lastWord(replies.spindle);

    MachineState state;
    state.spindleOverride = number(lastWord(replies.spindleOverride), "spindle override") * percent;
    state.feedOverride = number(lastWord(replies.feedOverride), "feed override") * percent;
    state.programRunning = status == "RUNNING" || status == "PAUSED";
    state.spindleOn = turning == "FORWARD" || turning == "REVERSE";
    state.synchronised = (*state.spindleOn || *state.programRunning) && // a tap stands still as it reverses
                         maybeSynchronised(codes, *state.programRunning);
    if (*state.spindleOn) { // S outlasts the spindle
        readSpeed(replies, codes, state);
    }
    if (status != "RUNNING") {
        state.feed = 0.0;
    } else if (const std::optional<double> feed = programmedFeed(codes); feed && !state.synchronised) {
        state.feed = *feed * state.feedOverride;
    }
    return state;
}

} // namespace chatter
