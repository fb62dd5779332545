// What a program of test cuts has to tell.
#pragma once

#include "core/base/message.h"

#include <string>

namespace chatter::say {

inline constexpr Phrase<std::string> programNeedsMilling{
    "A test program is written only for milling, and this setup is of {}. Make its test cuts by hand."};
inline constexpr Phrase<Length, Length> blockIsOutOfRange{
    "Each side of the block must be from {:g} to {:g} {mm}."};
inline constexpr Phrase<Length, Length> blockIsTooLow{
    "The block is too low: of its {:.4g} {mm}, the vice needs {:.4g} {mm}, and the rest leaves nothing to "
    "cut. "
    "Use a higher block."};
inline constexpr Phrase<Length> toolIsTooShort{"The tool reaches only {:.4g} {mm} deep with its holder clear "
                                               "of the block, which leaves nothing to cut."};
inline constexpr Phrase<Length> blockIsTooNarrow{"The block is too narrow for one pass and the wall behind "
                                                 "it. Use one that is at least {:.4g} {mm} wide."};
inline constexpr Phrase<double, double, Length> blockHoldsFewerPasses{
    "The block's width holds only {} of {} passes. All need {:.4g} {mm}."};
inline constexpr Phrase<double, Length> passIsBrief{"The shortest pass lasts {:.1f} s, which is hard to "
                                                    "judge. Use a block that is at least {:.0f} {mm} long."};
inline constexpr Phrase<Length> blockLimitsDepth{
    "The block's height limits the passes to {:.4g} {mm} deep. A higher one allows a better test."};
inline constexpr Phrase<Length> checkFluteLength{
    "The setup gives no flute length. Check that the flutes are longer than {:.4g} {mm}."};
inline constexpr Phrase<> provingPass{"The program makes the best cut once, to prove it."};
inline constexpr Phrase<> everyPassIsRash{
    "Every cut is likely to chatter, so no program is written. Check the setup and its cuts, or try a "
    "narrower cut."};
inline constexpr Phrase<double, double> fewerPassesWorthIt{
    "The program has {} of {} passes. No other is both safe and worth making until these are judged."};
inline constexpr Phrase<> stepCannotBeCleared{"A pass was left out, as the step before it cannot be cleared "
                                              "by a few safe cuts within the tool's reach."};
inline constexpr Phrase<> slopedEdgeGetsOnePass{
    "The cutter's edge slopes, so only the block's square side gives the setup's width, at half the depth. "
    "The program has one pass."};
inline constexpr Phrase<double> programFeedsAlongX{
    "The passes run along X, but the setup feeds at {:g}° from its modes' x. Turn the coordinates to match, "
    "or the passes test another cut."};
inline constexpr Phrase<> programHasNoSwing{
    "The program does not vary the spindle's speed, as the setup does."};

} // namespace chatter::say
