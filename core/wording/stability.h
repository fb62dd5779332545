// What the solvers and the simulator say when they have no answer.
#pragma once

#include "core/base/message.h"

namespace chatter::say {

// Why a point is undecided.
inline constexpr Phrase<> tooManyLobes{"The lobes are too many to follow at this speed. Try a higher speed."};
inline constexpr Phrase<> loopCannotBeFollowed{
    "The multi-frequency loop cannot be followed here. Try another solver."};
inline constexpr Phrase<> tooManyFrequencies{
    "The multi-frequency solver would need more frequencies than it can hold here. Try another solver."};
inline constexpr Phrase<double> limitHasNotSettled{
    "The limit has not settled within {} harmonics. Try another solver."};
inline constexpr Phrase<double> didNotConverge{
    "The exact solver did not converge: one period of this cut holds about {:.0f} waves of vibration. Use a "
    "higher speed, less depth, or the zero-order solver."};

// What a result rests on, or hides.
inline constexpr Phrase<Length, Length> wallOutOfTolerance{
    "The wall is up to {:g} {mm} off, and {:g} {mm} is allowed."};
inline constexpr Phrase<double> swingDidNotConverge{
    "The exact solver did not converge: one swing of the speed holds about {:.0f} waves of vibration. Use a "
    "shorter period, or less depth."};
inline constexpr Phrase<> straightTeethAssumed{"straight teeth assumed"};
inline constexpr Phrase<double> burstsWithinSwing{
    "Within each swing of the speed a vibration grows at least {:.0f} "
    "times before it dies away, so expect bursts of chatter."};

// What a Nyquist plot shows.
inline constexpr Phrase<double, double> crossesAxisAt{
    "The deciding locus crosses the negative axis at −{:.3g}, at {:.0f} Hz."};
inline constexpr Phrase<double> beyondMinusOne{"That is beyond −1, so it encircles −1 and the cut chatters. "
                                               "It would pass through −1 at {:.0f} % of this "
                                               "cutting force."};
inline constexpr Phrase<double> shortOfMinusOne{
    "That is short of −1, so nothing encircles −1 and the cut is stable. It would reach −1 at {:.3g} times "
    "this cutting force."};
inline constexpr Phrase<> crossesBack{
    "That is beyond −1, but it crosses back, so nothing encircles −1 and the cut is stable."};
inline constexpr Phrase<> neverCrosses{
    "No locus crosses the negative axis, so nothing encircles −1 and the cut is stable."};
inline constexpr Phrase<> encirclesMinusOne{"The locus encircles −1, so the cut chatters."};
inline constexpr Phrase<double> toneAtThisDepth{"At this depth the chatter's tone is {:.0f} Hz."};
inline constexpr Phrase<double> arcEncircles{"Near {:.0f} Hz the locus sweeps around −1 on an arc at "
                                             "infinity, so the cut chatters at any width or feed."};
inline constexpr Phrase<> lociMissChatter{
    "These loci only approximate the cut. They do not encircle −1, yet the verdict is chatter: go by that."};
inline constexpr Phrase<> lociMissStability{"These loci only approximate the cut. They encircle −1, yet the "
                                            "verdict is stable: the cut is near its limit."};

// What the best cuts rest on.
inline constexpr Phrase<double, double> searchedGears{
    "The machine's gears from {:g} to {:g} rpm were searched."};
inline constexpr Phrase<> noGearLeft{"None of the machine's gears lies within the limits."};
inline constexpr Phrase<double, double> searchedSpeeds{"Searched from {:.0f} to {:.0f} rpm."};
inline constexpr Phrase<> topSpeedUnknown{"The machine's highest speed is not given."};
inline constexpr Phrase<CuttingSpeed> materialEndsSpeeds{"The material stands {:.0f} {m/min}."};
inline constexpr Phrase<> cuttingSpeedUnknown{
    "The material is hard, and its top cutting speed is not given: check that it stands these speeds."};
inline constexpr Phrase<> cuttingSpeedNeedsDiameter{
    "The material's top cutting speed is not heeded, since the workpiece's diameter is not given."};
inline constexpr Phrase<Length> fluteLengthAssumed{"The flutes are taken to be {:g} {mm} long."};
inline constexpr Phrase<double> noSpeedLeft{
    "No speed is left to search: the limits of machine and material end at {:.0f} rpm."};
inline constexpr Phrase<double> noSpeedLeftBelow{
    "No speed is left to search: the machine begins at {:.0f} rpm."};
inline constexpr Phrase<> exampleModesAssumed{"with an example's modes"};

// Why it cannot be solved.
inline constexpr Phrase<double, double, double> unsolvableSpeed{
    "A speed of {:g} rpm cannot be solved. Give one from {:g} to {:.0f} rpm."};
inline constexpr Phrase<Length, Length> impossibleCut{
    "A cut of {:g} {mm} is impossible. Give one between 0 and {:.0f} {mm}."};
inline constexpr Phrase<Length, Length> edgesMeet{
    "A cut of {:g} {mm} is impossible: with these helices two edges meet {:.4g} {mm} above the tip. Check "
    "the helix and pitch angles."};
inline constexpr Phrase<> variationNeedsModes{
    "A varying speed cannot be solved with a measured response. Use the modes fitted to it in its place."};
inline constexpr Phrase<> variationNotForGrinding{
    "A varying speed is modelled in turning and milling, not in grinding."};
inline constexpr Phrase<> forcesNotForGrinding{
    "Forces and finish are given for turning and milling, not for grinding."};
inline constexpr Phrase<> onlyMillingHasWidth{"Only milling has a radial depth to chart."};
inline constexpr Phrase<> pitchNeedsTeeth{
    "Pitches are designed for a milling cutter of two teeth or more, at constant speed."};
inline constexpr Phrase<> dampingNotForGrinding{
    "Process damping is modelled in turning and milling, not in grinding."};
inline constexpr Phrase<> stableWithoutDamping{
    "This cut is stable even without process damping, so it does not measure it. Use a deeper cut, which "
    "chatters at higher speeds."};
inline constexpr Phrase<> noDampingExplains{"No plausible process damping makes this cut stable. Check the "
                                            "modes, the cutting coefficients and the speed."};
inline constexpr Phrase<> dampingCannotBeSolved{
    "The solver has no result near this speed, so the process damping cannot be found."};
inline constexpr Phrase<double, double, double> unsolvableWheelSpeed{
    "A wheel speed of {:g} rpm cannot be solved. Give one from {:g} to {:.0f} rpm."};
inline constexpr Phrase<Length, Length> deeperThanWheel{
    "A depth of {:g} {mm} is impossible with a wheel of {:g} {mm} radius. Give a depth below the radius."};
inline constexpr Phrase<Length, Length> tooShallow{
    "A depth of {:g} {mm} is too shallow to solve. Give more than {:.2g} {mm}."};
inline constexpr Phrase<std::string, Message> ofTestCut{"Test cut {}: {}"};
inline constexpr Phrase<std::string, Message> ofKey{"{} {}"};
inline constexpr Phrase<std::string> noSuchKey{
    "this setup has no {}; open the cuts' own setup, or remove that column"};

// Why it cannot be simulated.
inline constexpr Phrase<Length, Length> simulationDeeperThanWheel{
    "Cannot simulate a depth of {:g} {mm}: give less than the wheel's radius, {:g} {mm}."};
inline constexpr Phrase<Length, Length, Length> simulationDepthOutOfRange{
    "Cannot simulate a depth of {:.10g} {mm}: give {:.10g} to {:.10g} {mm}."};
inline constexpr Phrase<> simulationNeedsModes{
    "Cannot simulate a measured response. Use the modes fitted to it in its place."};
inline constexpr Phrase<double> toothCutsTooBriefly{"Cannot simulate {:g} rpm: each tooth is in the cut too "
                                                    "briefly. Lower the speed or raise the radial depth."};
inline constexpr Phrase<double> tooManySteps{
    "Cannot simulate {:g} rpm: a revolution takes too many steps. Raise the speed, or lower the sample rate "
    "or the highest mode."};
inline constexpr Phrase<double, double> tooManyGrits{
    "Cannot simulate {:.0f} grits in the cut at once: the limit here is {:.0f}. Use fewer grits, a shallower "
    "cut or a lower speed."};

} // namespace chatter::say
