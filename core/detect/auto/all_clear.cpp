#include "core/detect/auto/all_clear.h"

#include "core/detect/signal_fault.h"

namespace chatter::tones {
namespace {

bool isSteady(const PlacedLine& placed) {
    constexpr double clearDb = 20.0;
    constexpr double steadyDb = 4.0;
    return placed.line->prominenceDb > clearDb && placed.track->flickerDb < steadyDb &&
           placed.track->age > 2 * hopsPerWindow;
}

// A milling cut repeats with the spindle. A tone that leads the signal and does not is left unexplained.
bool ledByStranger(const ChannelView& channel) {
    constexpr double leadingShare = 0.15;
    if (channel.silent || channel.presence != Presence::Cut) {
        return false;
    }
    const Scene& scene = channel.scene;
    const auto first = std::ranges::find(scene.lines(), false, &PlacedLine::background);
    return first != scene.lines().end() && first->line->power > leadingShare * scene.total() &&
           !first->ofTeeth && isSteady(*first);
}

// A wrong speed can meet a few weak lines by chance, and leave the strong ones unexplained.
bool filledByStrangers(const ChannelView& channel) {
    constexpr int strongest = 5;
    int seen = 0;
    int strangers = 0;
    for (const PlacedLine& placed : channel.scene.lines()) {
        if (!placed.background && seen++ < strongest) {
            const bool first = seen == 1;
            const bool stranger = !placed.harmonic && !placed.folded && isSteady(placed);
            if (first && !stranger) {
                return false;
            }
            strangers += stranger ? 1 : 0;
        }
    }
    return 2 * strangers > strongest;
}

bool contradictsSpeed(const HeardWindow& heard) {
    const Spindle& spindle = heard.spindle;
    if (!spindle.given || spindle.teeth == 1) {
        return false;
    }
    const auto doubts = [](const ChannelView& channel) {
        return channel.silent || filledByStrangers(channel);
    };
    return spindle.measured ? std::ranges::all_of(heard.channels, doubts)
                            : std::ranges::any_of(heard.channels, ledByStranger);
}

} // namespace

void AllClear::judge(const HeardWindow& heard, const Persistence& scores, Reading& reading) {
    const Spindle& spindle = heard.spindle;
    const bool doubtful = scores.doubtful();
    Presence presence = Presence::Air;
    bool explained = false;
    for (const ChannelView& channel : heard.channels) {
        if (!channel.silent) {
            presence = std::max(presence, channel.presence);
            // Turning has no teeth to pass, so a series of lines may as well be chatter and its overtones.
            explained = explained || (!heard.speedGiven && spindle.teeth != 1 &&
                                      spindleExplains(channel.scene.spectrum(), spindle));
        }
    }
    explained_ += ((explained ? 1.0 : 0.0) - explained_) / hopsPerWindow;

    if (scores.calm() && heard.speedGiven) {
        // A tone that is not chatter is a machine's own. Only a cut makes the modes ring at random.
        presence = presence == Presence::Tone      ? Presence::Air
                   : presence == Presence::Ringing ? Presence::Cut
                                                   : presence;
    }

    reading.state = presence == Presence::Air ? CutState::NoCut : CutState::Stable;
    reading.misfit = presence == Presence::Air ? std::nullopt : reading.misfit;
    const bool cutting = presence != Presence::Air;
    if (!heard.speedGiven && (doubtful || (cutting && explained_ < 0.5))) {
        doubt(reading, "needs-speed", say::nothingShowsSpindle());
    } else if (cutting && heard.speedGiven && !spindle.given) {
        doubt(reading, "speed-mismatch", say::doesNotRepeatAtSpeed());
    } else if (doubtful) {
        doubt(reading, "tone-unexplained", say::toneIsUnclear());
    } else if (cutting && contradictsSpeed(heard)) {
        reading.misfit.reset();
        doubt(reading, "speed-mismatch", spindle.teeth ? say::doesNotRepeatAtSpeed() : say::oneStrongTone());
    } else if (presence == Presence::Shaking) {
        doubt(reading, "tone-unexplained", say::oneModeRings());
    } else if (cutting && presence != Presence::Cut) {
        doubt(reading, "no-air-heard", say::noAirHeard());
    }
}

} // namespace chatter::tones
