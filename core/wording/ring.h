// What is said of a tool's ring: of its strikes, and of what was heard.
#pragma once

#include "core/base/message.h"

#include <string>

namespace chatter::say {

// Why a strike is left out.
inline constexpr Phrase<> strikeLostSamples{"samples were lost during the ring"};
inline constexpr Phrase<> strikeCutShort{"cut short: the record ends too soon after it"};
inline constexpr Phrase<> strikeRattles{"a rattle: strike once, and let the tool ring"};
inline constexpr Phrase<> strikeClipsThroughout{"too loud: strike more gently, or turn the input down"};
inline constexpr Phrase<> strikeTooFaint{"too faint: strike harder, or bring the microphone closer"};
inline constexpr Phrase<> strikeDoesNotFade{"no ring: the sound does not die away"};
inline constexpr Phrase<> strikeNotNeeded{"not needed: there are enough clearer ones"};

// Of one that is used.
inline constexpr Phrase<> strikeClipped{"clipped start skipped"};
inline constexpr Phrase<> strikeBounced{"bounce or echo skipped"};

// Why there are no modes.
inline constexpr Phrase<> noStrikeFound{
    "No strike was found. Stop the spindle, and strike the tool near its tip, close to the microphone."};
inline constexpr Phrase<Message> noStrikeUsable{"No strike can be used ({})."};
inline constexpr Phrase<> noRingStandsOut{
    "No mode of a tool stands out. Strike harder, or bring the microphone closer to the tool."};

// Warnings.
inline constexpr Phrase<double> strikerRings{
    "The ring at {:.0f} Hz has too little damping for a tool in a spindle, and is left out. It is probably "
    "the striker's own; try wood or plastic."};
inline constexpr Phrase<double> ringInOneStrike{
    "The ring at {:.0f} Hz is in one strike only, and is left out."};
inline constexpr Phrase<double> dampingDoubtful{
    "The damping at {:.0f} Hz is doubtful. Strike more often, with the microphone closer to the tool."};
inline constexpr Phrase<> ringEchoes{
    "Echoes or rattles blur the ring: the damping may be off, and two close modes may show as one. Bring the "
    "microphone closer to the tool."};
inline constexpr Phrase<> ringDistorted{
    "The recording is distorted, as by a phone's limiter. Strike more gently, or turn the input down."};
inline constexpr Phrase<> onlyOneStrike{"This rests on one strike. Five make it surer."};
inline constexpr Phrase<std::string> ringChannelChosen{"Channel \"{}\" rings most clearly, and is used."};
inline constexpr Phrase<> enoughStrikes{
    "There are more strikes than a test can hold. The later ones are left out."};

// Errors.
inline constexpr Phrase<double, double, double> ringRateUnfit{
    "a ring needs a sample rate from {:.0f} to {:.0f} Hz, not {:g} Hz"};
inline constexpr Phrase<double, double> ringRatesDiffer{
    "strikes recorded at {:g} and at {:g} Hz cannot be taken together; give recordings of one rate"};
inline constexpr Phrase<std::string> noChannelRings{
    "a ring needs a channel of sound or vibration, but there are only forces or levels: {}"};

} // namespace chatter::say
