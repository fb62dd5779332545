// The sentences of advice.
#pragma once

#include "core/wording/counts.h"

namespace chatter::say {

// Without a chart.
inline constexpr Phrase<double> takeListedGear{"take a slower gear, {:.0f} rpm"};
inline constexpr Phrase<> takeSlowerGear{"take a slower gear"};
inline constexpr Phrase<> runMuchSlower{"run much slower"};
inline constexpr Phrase<double, Message, Message> speedWillNotCure{
    "Speed will not cure this: at {:.0f} waves {} the stable speeds are too narrow to hold. Reduce the depth "
    "or width of cut, shorten the overhang, {}."};
inline constexpr Phrase<> perRevolution{"a revolution"};
inline constexpr Phrase<> perTooth{"a tooth"};
inline constexpr Phrase<> raiseFeed{"or raise the feed"};
inline constexpr Phrase<Message> raiseFeedOr{"raise the feed, or {}"};
inline constexpr Phrase<> limitsLeaveNoSpeed{
    "The speed limits leave no speed to change to. Reduce the depth of cut."};
inline constexpr Phrase<double, double> noSpeedSuits{
    "No speed from {:.0f} to {:.0f} rpm suits this chatter. Reduce the depth of cut."};
inline constexpr Phrase<double, double> noUntriedSpeedSuits{
    "No untried speed from {:.0f} to {:.0f} rpm suits this chatter. Reduce the depth of cut."};
inline constexpr Phrase<> giveSpeed{"Give the spindle speed to get a speed to change to."};
inline constexpr Phrase<> giveTeeth{"Give the number of teeth (1 for turning) to get a speed to change to."};
inline constexpr Phrase<> giveSpeedAndTeeth{
    "Give the spindle speed and the number of teeth to get a speed to change to."};
inline constexpr Phrase<double, double> listIsAnotherMachines{
    "The machine's fixed speeds end at {:.0f} rpm, but this cut runs at {:.0f} rpm. Check that they are this "
    "machine's."};
inline constexpr Phrase<> noListedSpeedHelps{
    "None of the machine's speeds within the limits helps against this chatter. Reduce the depth of cut."};
inline constexpr Phrase<> grindingRule{"Lower the speed; if that fails, the depth; then raise the feed."};
inline constexpr Phrase<> noTone{"No chatter frequency was found, so no speed follows from it. Reduce the "
                                 "depth of cut, or use the method auto to get a speed."};

// With a chart.
inline constexpr Phrase<> adviceWillFollow{
    "The advice will follow in a moment. If the cut cannot wait, stop the feed."};
inline constexpr Phrase<> chartIsBeingSolved{"The setup's chart is still being solved."};
inline constexpr Phrase<> noLowerFeed{
    "The machine allows no lower feed. If the chatter stays, reduce the depth of cut."};
inline constexpr Phrase<Message> chartIsNotUsed{"The setup's chart is not used. {}"};
inline constexpr Phrase<> notForGrinding{"It is not for grinding."};
inline constexpr Phrase<Message, double> forOtherTeeth{"It is for {}, not {}."};
inline constexpr Phrase<double> modeIsFarOff{"Its nearest mode, {:.0f} Hz, is far from this chatter."};
inline constexpr Phrase<> farBelowLimit{"It has this cut far below the limit."};
inline constexpr Phrase<> safeDepthsAreLowered{
    "The setup's chart has this cut as stable, so the safe depths are lowered to match."};
inline constexpr Phrase<> giveSpeedAndDepth{
    "Give the speed and the depth to get the chart's nearest stable point."};
inline constexpr Phrase<> giveSpeedAndWidth{
    "Give the speed and the width to get the chart's nearest stable point."};
inline constexpr Phrase<> hasCutAsStable{"It has this cut as stable."};
inline constexpr Phrase<> noStablePointNearby{"The setup's chart shows no stable point nearby."};

// On a point of the chart.
inline constexpr Phrase<Message> limitAtThisSpeed{"Unstable: the limit at this speed is {}."};
inline constexpr Phrase<double> sameCutIsStableAt{"The same cut is stable at {:g} rpm."};
inline constexpr Phrase<double, Message> bestSpeedNearby{
    "The best speed nearby is {:g} rpm, where {} is stable."};
inline constexpr Phrase<> noBetterSpeed{"No speed nearby is much better."};
inline constexpr Phrase<> undecided{"The model cannot decide this point; try one beside it."};
inline constexpr Phrase<> infinitelyUnstable{
    "Infinitely unstable: only another speed, depth or structure cures it."};
inline constexpr Phrase<Message> finitelyUnstable{"Finitely unstable: lower {}."};
inline constexpr Phrase<> stable{"Stable."};
inline constexpr Phrase<> unstable{"Unstable."};
inline constexpr Phrase<Message> stableUpTo{"Stable at this speed up to {}."};
inline constexpr Phrase<Length, Message> stableBetween{"Stable at this speed from {:g} to {}."};
inline constexpr Phrase<Message> roomToRaise{"There is room to raise {}."};
inline constexpr Phrase<double, double> noStablePoint{
    "No stable point was found from {:.0f} to {:.0f} rpm; stiffen or damp the structure."};
inline constexpr Phrase<double, Length> nearestStable{
    "The nearest stable point is {:.0f} rpm at {:.4g} {mm}."};
inline constexpr Phrase<double, Length> nearestStableIsDeeper{
    "The nearest stable point is {:.0f} rpm at {:.4g} {mm}, which is deeper."};
inline constexpr Phrase<Message> atLeast{"at least {}"};
inline constexpr Phrase<Length> ofDepth{"{:g} {mm}"};
inline constexpr Phrase<Length> ofWidth{"{:g} {mm} of width"};
inline constexpr Phrase<Length, Length, FeedRate, FeedRate> widthOrFeed{
    "the width from {:g} to {:g} {mm}, or the feed from {:g} to {:g} {mm}/min"};

} // namespace chatter::say
