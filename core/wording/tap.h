// What a tap test finds wrong with its hits and its fit.
#pragma once

#include "core/base/message.h"

namespace chatter::say {

// Why a hit is left out.
inline constexpr Phrase<> hitLostSamples{"samples were lost during the hit"};
inline constexpr Phrase<> hitTooFewSamples{"cut short: the record holds too few samples of the hit"};
inline constexpr Phrase<> channelsSwapped{
    "the channels are swapped: the force rings and the response is a single pulse"};
inline constexpr Phrase<> noHammer{"no hit of a hammer: the force channel swings both ways"};
inline constexpr Phrase<> forceOverload{"overload of the force: hit more gently, or widen the input's range"};
inline constexpr Phrase<double> weakForce{"weak hit of {:.3g} N: hit harder"};
inline constexpr Phrase<> stillRinging{"cut short: the record ends while the response still rings"};
inline constexpr Phrase<> deadSensor{
    "dead sensor: the response does not answer the hit; check its cable, power and mounting"};
inline constexpr Phrase<> responseOverload{
    "overload of the response: hit more gently, or widen the input's range"};
inline constexpr Phrase<double> doubleHit{"double hit, {:.1f} ms apart"};
inline constexpr Phrase<> hitBeforeRecord{
    "the hit began before its record: lengthen the pre-trigger, or lower the trigger"};
inline constexpr Phrase<> weakResponse{"weak hit: the response hardly stands out of its noise; hit harder"};

// Why none was found.
inline constexpr Phrase<std::string, double> belowTrigger{
    "no hit on channel \"{}\" reaches the trigger of {:g} N"};
inline constexpr Phrase<std::string> onlyResponse{
    "no hit on channel \"{}\", though the response shows one: the hammer's sensor is dead, or the force is "
    "on another channel"};
inline constexpr Phrase<std::string> forceNeverChanges{
    "no hit: channel \"{}\" never changes, so the hammer's sensor may be dead"};
inline constexpr Phrase<std::string> noHitFound{"no hit was found on channel \"{}\""};

// Warnings.
inline constexpr Phrase<std::string, Message, Message> unitAssumed{
    "channel \"{}\" {} and is taken as {}; if it is not, the stiffness is wrong"};
inline constexpr Phrase<> statesNoUnit{"states no unit"};
inline constexpr Phrase<std::string> isInUnit{"is in {}"};
inline constexpr Phrase<> forceInNewtons{"a force in N"};
inline constexpr Phrase<> accelerationInSi{"an acceleration in m/s²"};
inline constexpr Phrase<double, double> signReversed{
    "the sensor points against the hammer in {} of {} hits; the sign was reversed"};
inline constexpr Phrase<> noTrustedBand{"no band can be trusted: the hits disagree or are lost in noise; hit "
                                        "the same spot, and check the sensor's mounting"};
inline constexpr Phrase<double, Message> resonanceOutsideBand{
    "a resonance near {:.0f} Hz lies outside the trusted band and may be missing from the modes; hit harder, "
    "more often or with a {} tip"};
inline constexpr Phrase<> softer{"softer"};
inline constexpr Phrase<> harder{"harder"};
inline constexpr Phrase<double> noiseMayHideMode{
    "noise may hide a mode below about {:.0f} Hz; hit harder, more often or with a softer tip"};
inline constexpr Phrase<double> modeOutsideBand{
    "The mode at {:.0f} Hz lies outside the trusted band, so it is uncertain."};
inline constexpr Phrase<double> modeTooDamped{
    "The mode at {:.0f} Hz has the most damping that the fit allows, so it is no true resonance and its "
    "values are uncertain."};
inline constexpr Phrase<double> windowDampsMode{
    "The window damps the mode at {:.0f} Hz more than the structure does. Record for longer."};
inline constexpr Phrase<> noModeStandsOut{"No mode stands out from the noise within the trusted band."};
inline constexpr Phrase<double> poorFit{
    "The fit misses the measurement by {:.0f} %. Check it before you use it."};
inline constexpr Phrase<> tooLittleToFit{"The trusted band holds too little of a response to fit."};
inline constexpr Phrase<double> frequencyLeftOut{"{:.0f} Hz lies outside the trusted band and was left out."};
inline constexpr Phrase<double> noClearMode{"The measurement shows no clear mode at {:.0f} Hz."};
inline constexpr Phrase<double, double, double> modeInSomeTests{
    "The mode at {:.0f} Hz shows in only {} of {} tests."};
inline constexpr Phrase<double, double> heavySensor{
    "The sensor has {:.0f} % of the mass of the mode at {:.0f} Hz, so its correction is uncertain. Check the "
    "sensor's mass, or use a lighter one."};
inline constexpr Phrase<> sensorLeavesNoMode{
    "No mode is left once the sensor's mass is taken out. Check that mass."};
inline constexpr Phrase<> noFurtherMode{"No further mode shows within the trusted band."};
inline constexpr Phrase<> noAverageOfXAndY{
    "tests in different directions, or on tool and workpiece, have no average: remove the others under Kept"};

} // namespace chatter::say
