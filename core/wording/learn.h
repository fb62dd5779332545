// What a chart that is learnt from cuts has to tell.
#pragma once

#include "core/base/message.h"

#include <cstddef>
#include <string>

namespace chatter::say {

inline Message countOfCuts(std::size_t count) {
    constexpr Phrase<> one{"1 cut"};
    constexpr Phrase<double> several{"{} cuts"};
    return count == 1 ? one() : several(static_cast<double>(count));
}

inline Message countOfSimulatedCuts(std::size_t count) {
    constexpr Phrase<> one{"1 simulated cut"};
    constexpr Phrase<double> several{"{} simulated cuts"};
    return count == 1 ? one() : several(static_cast<double>(count));
}

inline constexpr Phrase<double, double> tooManyCutsToLearn{
    "There are {} cuts, but a chart is learnt from at most {}. Leave out the oldest."};
inline constexpr Phrase<> noCutsYet{
    "There are no cuts to learn from yet, so the chances rest on the setup alone."};
inline constexpr Phrase<> noCutWasStable{"No cut has been stable yet, so no depth is proved."};
inline constexpr Phrase<> noCutChattered{"No cut has chattered yet, so the limit may lie far higher."};
inline constexpr Phrase<> noSetupExplains{"No setup explains all these cuts, so the nearby cuts decide and "
                                          "the chart is cautious. Check the verdicts, "
                                          "and that tool, stick-out and workpiece were the same."};
inline constexpr Phrase<std::string, std::string> cutsClash{
    "Cut {} chattered, though cut {} was stable at the same speed and no lighter. Check both."};
inline constexpr Phrase<std::string> cutIsDisputed{"Cut {} is at odds with the rest. Check its verdict."};
inline constexpr Phrase<double> setupIsTooHopeful{
    "The cuts show limits about {:.1f} times lower than the setup's. Check its material and stiffness."};
inline constexpr Phrase<double> setupIsTooWary{
    "The cuts show limits about {:.1f} times as high as the setup's."};
inline constexpr Phrase<double> dullingIsFitted{"The cuts fit a dulling of about {:.2g} times the setup's."};
inline constexpr Phrase<Message> cutsLeftOut{"Left out: {}, with no verdict that counts, or made with "
                                             "another stick-out, other modes or another swing of the speed."};
inline constexpr Phrase<> swingIsNotLearnt{
    "The chances are of a constant speed. Only cuts made with the swing show what it gains."};
inline constexpr Phrase<> cutsDisagree{
    "The cuts disagree with one another or with the setup, so this is cautious."};
inline constexpr Phrase<> noSpeedIsLeft{"The limits leave no other speed. Reduce the depth or width of cut."};
inline constexpr Phrase<> stayAtThisSpeed{
    "Keep the speed: no other is likely to carry this cut, or to remove more."};
inline constexpr Phrase<> deeperThanAnyGround{
    "The best cut is deeper than any that was stable, so it rests on the model alone. That knows nothing of "
    "burn or a loaded wheel."};
inline constexpr Phrase<> noTestIsWorthIt{"No further test cut is worth making."};
inline constexpr Phrase<> noCutIsSafe{
    "No cut is 90 % sure to be stable. The best one is only the likeliest."};

} // namespace chatter::say
