// Why a detector does not judge a signal.
#pragma once

#include "core/wording/counts.h"

namespace chatter::say {

// Any method.
inline constexpr Phrase<double> fitsOtherSpeed{"The signal fits {:.0f} rpm. Check the speed."};
inline constexpr Phrase<double, Message> fitsOtherSpeedAndTeeth{
    "The signal fits {:.0f} rpm and {}. Check the speed and the teeth."};
inline constexpr Phrase<> signalClips{"The signal clips. Lower the gain."};
inline constexpr Phrase<> signalIsConstant{"The signal is constant. Check the sensor and its cable."};
inline constexpr Phrase<> tooShort{"The signal is too short to judge."};
inline constexpr Phrase<> samplesAreMissing{"Samples are missing."};
inline constexpr Phrase<> outOfStepWithSwing{
    "While the speed swings, the vibration is not seen to repeat from tooth to tooth. Check the speed, the "
    "teeth and the surface."};
inline constexpr Phrase<> burstsWithSwing{"The vibration rises and falls while the speed swings, which may "
                                          "be bursts of chatter. Check the surface."};
inline constexpr Phrase<> speedIsChanging{"The spindle speed is changing."};

// `auto`.
inline constexpr Phrase<> rateTooLow{"The sample rate is too low for this spindle speed. Check both."};
inline constexpr Phrase<> nothingShowsSpindle{
    "Nothing shows that the spindle causes this vibration. Give the spindle speed."};
inline constexpr Phrase<> doesNotRepeatAtSpeed{
    "The signal does not repeat at the given spindle speed. Check the speed."};
inline constexpr Phrase<> toneIsUnclear{
    "A tone may be chatter, but the signs are not clear. Check the surface."};
inline constexpr Phrase<> oneStrongTone{
    "One strong tone: the teeth, or chatter. Give the number of teeth (1 for turning), and check the speed."};
inline constexpr Phrase<> oneModeRings{"One mode rings, and no quiet stretch was heard to compare with. "
                                       "Check the surface, or begin recording before the cut."};
inline constexpr Phrase<> noAirHeard{
    "Strong vibration from the start, and no sign that the cut causes it. Begin recording before the cut."};

// `band-rms`.
inline constexpr Phrase<> noThresholdYet{
    "There is no threshold yet. Learn it from a stable cut, or give one."};
inline constexpr Phrase<> filterSettles{
    "The filter is settling. If this lasts, widen the band or sample longer bursts."};
inline constexpr Phrase<double, double> bandIsEmpty{
    "The band, {:g} to {:g} Hz, is empty. Set its upper edge above its lower edge."};
inline constexpr Phrase<double, double, double> bandIsTooHigh{
    "The band, {:g} to {:g} Hz, is not below half the sample rate, {:g} Hz. Set or learn a lower band, or "
    "sample faster."};
inline constexpr Phrase<Message> noThresholdLearnt{"No threshold can be learnt. {}"};
inline constexpr Phrase<> letStableCutRun{"Let the stable cut run for a second."};

// The methods for forces.
inline constexpr Phrase<> meanForceDoesNotHold{
    "The mean force does not hold for a fifth of a second, so it gives no ratio."};
inline constexpr Phrase<> noMeanForce{"The signal vibrates but has no mean force to compare that with. "
                                      "Choose the normal force, measured with its steady part."};
inline constexpr Phrase<> cutOrOffset{"Only noise on a steady force: a cut, or an offset. Zero the sensor, "
                                      "and begin recording before the cut."};
inline constexpr Phrase<> forceIsChanging{"The force is changing, as when the tool enters or leaves."};
inline constexpr Phrase<std::string, Message> deadChannel{
    "The channel {} {}. Check the sensor and its cable."};
inline constexpr Phrase<> isConstant{"is constant"};
inline constexpr Phrase<> showsNoCut{"shows nothing of the cut"};

// `revolution`.
inline constexpr Phrase<> needsSpeedOrTachometer{
    "This method needs the spindle speed or a tachometer channel."};
inline constexpr Phrase<> irregularPulses{
    "The tachometer channel has no regular pulses. It needs one for each revolution."};
inline constexpr Phrase<> displacementIsConstant{
    "A displacement channel is constant. Check the sensor and its cable."};
inline constexpr Phrase<> noDcPart{
    "The channels have no DC part. This method needs two displacements with the probes' gap in them."};
inline constexpr Phrase<double, double> revolutionOutOfRange{
    "At this speed and rate a revolution is not within {} to {} samples."};
inline constexpr Phrase<> needsAirFirst{"The signal rings as in a cut, and no air cutting came first. Start "
                                        "six revolutions before the tool enters."};
inline constexpr Phrase<> measuringAir{"Air cutting has not been measured yet."};
inline constexpr Phrase<> toolIsEntering{"The tool is entering the cut."};
inline constexpr Phrase<> toolIsLeaving{"The tool is leaving the cut."};
inline constexpr Phrase<> noDeflection{"There is more vibration than in air, but the mean has not moved: a "
                                       "rapid move, or sensors that pass no DC part."};
inline constexpr Phrase<> chatterHasNotLasted{"The vibration is that of chatter, but has not lasted yet."};

// Why a labelled cut teaches nothing.
inline constexpr Phrase<> noWholeWindow{"Its stretch holds no whole window."};
inline constexpr Phrase<> noCuttingFound{"No cutting was found in it."};

} // namespace chatter::say
