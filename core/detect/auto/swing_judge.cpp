#include "core/detect/auto/swing_judge.h"

#include "core/detect/signal_fault.h"

namespace chatter::tones {
namespace {

bool hearsCut(const ChannelView& channel) {
    return !channel.silent && channel.presence != Presence::Air;
}

/// The loudest line of a channel that hears the cut.
std::optional<double> leadingHz(const ChannelView& channel) {
    if (!hearsCut(channel)) {
        return std::nullopt;
    }
    const auto first = std::ranges::find(channel.scene.lines(), false, &PlacedLine::background);
    return first == channel.scene.lines().end() ? std::nullopt : std::optional(first->line->hz);
}

} // namespace

void SwingJudge::setConditions(const CutConditions& conditions) {
    follower_.setConditions(conditions);
    swing_ = conditions.swing;
}

double SwingJudge::oddsOf(const Tone& tone, double odds, const HeardWindow& heard) {
    constexpr double harmless = -3.0;
    constexpr double forLeadingOutOfStep = 4.0;
    if (!follower_.active() || odds + forLeadingOutOfStep <= harmless) {
        return odds;
    }
    const SwingFollower::Motion motion =
        follower_.motionOf(tone.channel, tone.line.hz, heard.end, heard.duration);
    if (motion <= SwingFollower::Motion::Unsure) {
        return std::min(odds, harmless);
    }
    const bool leads = leadingHz(heard.channels[tone.channel]) == tone.line.hz;
    return motion == SwingFollower::Motion::Free && leads ? odds + forLeadingOutOfStep : odds;
}

bool SwingJudge::keepsStep(const HeardWindow& heard) {
    constexpr int mostChannels = 3;
    int tried = 0;
    for (std::size_t index = 0; index < heard.channels.size() && tried < mostChannels; ++index) {
        if (const std::optional<double> hz = leadingHz(heard.channels[index])) {
            ++tried;
            const SwingFollower::Motion motion = follower_.motionOf(index, *hz, heard.end, heard.duration);
            if (motion != SwingFollower::Motion::Forced && motion != SwingFollower::Motion::Mixed) {
                // Chatter may show only once in each swing.
                const double wait =
                    motion == SwingFollower::Motion::Free ? swing_.value_or(SpeedSwing()).period : 0.0;
                doubtedUntil_ = std::max(doubtedUntil_, heard.end + heard.duration + wait);
                break;
            }
        }
    }
    return heard.end > doubtedUntil_;
}

/// A lathe has no teeth to sweep through a mode, so only chatter rises and falls with the swing.
bool SwingJudge::keepsLevel(const HeardWindow& heard) {
    constexpr double mostRatio = 3.0; // of powers
    constexpr double shortestWatch = 1.5;
    Levels& now = levels_.emplace_back(heard.end);
    for (const ChannelView& channel : heard.channels) {
        now.powers.push_back(hearsCut(channel) ? channel.scene.total() : 0.0);
    }
    while (levels_.front().time < heard.end - std::max(shortestWatch, swing_.value_or(SpeedSwing()).period)) {
        levels_.pop_front();
    }
    return std::ranges::all_of(levels_, [&](const Levels& then) {
        return std::ranges::equal(then.powers, now.powers, [=](double one, double other) {
            return std::min(one, other) == 0.0 || std::max(one, other) < mostRatio * std::min(one, other);
        });
    });
}

void SwingJudge::reviseAllClear(const HeardWindow& heard, Reading& reading) {
    const bool stable = reading.state == CutState::Stable;
    follower_.setAlarmed(reading.state == CutState::Chatter);
    if (follower_.active()) {
        // Swept harmonics fit no one speed, which is no fault of the given one.
        reading.misfit.reset();
        if (!stable && reading.reasonCode != "speed-mismatch") {
            return;
        }
        if (keepsStep(heard)) {
            reading.state = CutState::Stable;
            reading.reason = {};
            reading.reasonCode.clear();
        } else {
            doubt(reading, "out-of-step", say::outOfStepWithSwing());
        }
    } else if (swing_ && !swing_->milling && !keepsLevel(heard) && stable) {
        doubt(reading, "bursts", say::burstsWithSwing());
    }
}

} // namespace chatter::tones
