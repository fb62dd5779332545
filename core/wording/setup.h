// What is wrong with a value of a setup.
#pragma once

#include "core/base/message.h"

namespace chatter::say {

// Each reads on from the name or the label of a key.
inline constexpr Phrase<Message::Value, Message::Value, Message::Value> outOfRange{
    "must be from {:g} to {:g}, not {:g}"};
inline constexpr Phrase<Message> mustBe{"must be {}"};
inline constexpr Phrase<Message, Message> either{"{} or {}"};
inline constexpr Phrase<> mustBeTwoNumbers{"must be two numbers, [low, high]"};
inline constexpr Phrase<> mustBeOneNumber{"must be one number"};
inline constexpr Phrase<double> mustBeWhole{"must be a whole number, not {:g}"};
inline constexpr Phrase<> notOfThisSetup{"is not a value of this setup"};
inline constexpr Phrase<> mustBeGiven{"must be given"};
inline constexpr Phrase<double> lastMode{"is that of the last mode: a setup holds at most {}"};
inline constexpr Phrase<> onlyMode{"must stay: a setup needs at least one mode"};
inline constexpr Phrase<double> listsTooMany{"may list at most {} values"};
inline constexpr Phrase<> noGearWithinLimits{"has no speed between the lowest and the highest"};
inline constexpr Phrase<> mustRise{"must rise from each value to the next"};
inline constexpr Phrase<double, double> needsAPowerEach{
    "needs a power for each of the curve's {} speeds, not {}"};
inline constexpr Phrase<double> exceedsHighestSpeed{"cannot exceed max_rpm, {:g}"};
inline constexpr Phrase<> directionIsMeasured{
    "is that of a measured response of the same body, which stands in place of its modes"};
inline constexpr Phrase<Message> mustBeXOrLeftOut{"must be \"x\" or left out: {}"};
inline constexpr Phrase<Message> mustBeLeftOut{"must be left out: {}"};
inline constexpr Phrase<double, Message, double> needsAnAngleEach{
    "needs one angle for each of the {} {}, not {}"};
inline constexpr Phrase<double> mustMakeOneTurn{"must add up to 360, not {:g}"};
inline constexpr Phrase<std::string> giveOneOfTwo{"cannot stand beside {}; give one of the two"};
inline constexpr Phrase<std::string, std::string> giveOneOfThree{
    "cannot stand beside {} or {}; give only one"};
inline constexpr Phrase<std::string> giveItOrItsRival{"is missing; give it or {}"};
inline constexpr Phrase<Length> mustBeBelowWheelRadius{"must be below the wheel's radius, {:g} {mm}"};
inline constexpr Phrase<Length> exceedsWheelRadius{"cannot exceed the wheel's radius, {:g} {mm}"};
inline constexpr Phrase<Length> exceedsCutterDiameter{"cannot exceed the cutter's diameter, {:g} {mm}"};
inline constexpr Phrase<Length> exceedsStickOut{"cannot exceed the stick-out, {:g} {mm}"};
inline constexpr Phrase<> exponentNeedsFeed{"needs the feed, feed_mm_per_min, unless it is 1"};
inline constexpr Phrase<Length> exceedsCutterRadius{"cannot exceed half the cutter's diameter, {:g} {mm}"};
inline constexpr Phrase<double, double> needsOneAngleOrOneEach{
    "needs one angle, or one for each of the {} teeth, not {}"};
inline constexpr Phrase<> dampingNeedsDiameter{
    "needs the workpiece's diameter, diameter_mm, for the cutting speed"};
inline constexpr Phrase<> onlyAxialModes{"cannot be z throughout: that alone does not change the chip of a "
                                         "square shoulder. Add x or y, or a corner radius"};
inline constexpr Phrase<> neededToPredict{"must be given to predict the modes"};
inline constexpr Phrase<double, Length> tooSlenderToPredict{
    "cannot exceed {:g} diameters, {:g} {mm}, if the modes are to be predicted"};
inline constexpr Phrase<Length> leavesNoWall{"leaves no wall: it cannot exceed {:g} {mm}"};
inline constexpr Phrase<> chuckIsForTurning{"cannot be \"chuck\" here: that holds the bar in turning"};
inline constexpr Phrase<> needsOneOrXAndY{"takes one value for each key, or [x, y]"};
inline constexpr Phrase<> needsOneForEachFrequency{"needs one value for each frequency"};

// Of predicted modes.
inline constexpr Phrase<> predictedModesAssumed{
    "with modes predicted from dimensions, which give a prior, never a chart to cut by"};
inline constexpr Phrase<> predictedModesWarning{"the modes are predicted: dimensions give a prior, never a "
                                                "chart to cut by; tap the tool, or make test cuts"};
inline constexpr Phrase<> nothingHeard{
    "the ring has no frequency and damping across the tool; strike it again"};
inline constexpr Phrase<> ringLacksStiffness{
    "a ring gives no stiffness; give the setup the tool's stick-out and diameter, or modes of its own"};
inline constexpr Phrase<> ringAddsNothing{"the setup has a measured response, to which a ring adds nothing"};
inline constexpr Phrase<double> ringMatchesNoMode{
    "nothing in the ring is near a mode of the setup, whose weakest is at {:.0f} Hz; check the tool's "
    "dimensions, and strike it near its tip"};
inline constexpr Phrase<> spindleNeedsDimensions{
    "the spindle can be fitted only to the tap of a tool whose stick-out and diameter are given"};
inline constexpr Phrase<> spindleNeedsTap{
    "the spindle needs tapped modes of the tool, in x or y, with their stiffness"};
inline constexpr Phrase<> rigidSpindleHasNoFit{
    "spindle and holder are given as rigid, which leaves nothing to fit"};
inline constexpr Phrase<double, double> tapFitsNoSpindle{
    "no plausible spindle explains this tap: its weakest mode is at {:.0f} Hz, and the dimensions give "
    "{:.0f} Hz; "
    "check them, the holder and the kind of spindle"};

// Parts of those.
inline constexpr Phrase<> grindingHasOneSpeed{"grinding is modelled at constant speed only"};
inline constexpr Phrase<> notOfGrinding{"it is for turning and milling"};
inline constexpr Phrase<> notPredictedInGrinding{"modes are predicted for turning and milling only"};
inline constexpr Phrase<> teeth{"teeth"};
inline constexpr Phrase<> grits{"grits"};
inline constexpr Phrase<> turningHasOneDirection{"turning has one direction, that of the chip's thickness"};
inline constexpr Phrase<> grindingHasOneDirection{
    "this model of grinding has one direction, normal to the ground surface"};

} // namespace chatter::say
