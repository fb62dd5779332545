// What the control of a machine does, and why it does not.
#pragma once

#include "core/base/message.h"

namespace chatter::say {

// What it does.
inline constexpr Phrase<double, double> overrides{"spindle override {:.1f} %, feed override {:.1f} %"};
inline constexpr Phrase<> armed{"Automatic control is armed."};
inline constexpr Phrase<> watchingForChatter{"Watching for chatter."};
inline constexpr Phrase<> tooFaintToAct{"The chatter is too brief or faint to act on."};
inline constexpr Phrase<double, double> feedChange{"Feed override from {:.1f} to {:.1f} %."};
inline constexpr Phrase<double, double, Message> speedChange{"Speed from {:.0f} to {:.0f} rpm: {}."};
inline constexpr Phrase<Message> restoring{"Restoring {}."};
inline constexpr Phrase<Message> readBack{"Read back: {}."};
inline constexpr Phrase<Message> restored{"Restored: {}."};

// Why it stops.
inline constexpr Phrase<> notArmed{"Not armed: the control does not answer."};
inline constexpr Phrase<> disarmedAtEnd{"Disarmed: the run has ended."};
inline constexpr Phrase<Message> disarmedByOperator{
    "Disarmed: an override was changed at the control, to {}."};
inline constexpr Phrase<> disarmedByNewSpeed{
    "Disarmed: with the override, the program's new speed is above the limit."};
inline constexpr Phrase<> disarmed{"Disarmed."};
inline constexpr Phrase<> gaveUp{"Gave up. Change the depth of cut."};
inline constexpr Phrase<> nothingWorthATry{"no change within the limits is worth a try"};
inline constexpr Phrase<double> stillChatters{"it still chatters after try {}"};
inline constexpr Phrase<> overridesStayChanged{
    "The overrides stay as they were changed. Check them at the control."};
inline constexpr Phrase<Message, Message, double, double> overridesStay{
    "{}, so {} stay. They were {:.1f} and {:.1f} %."};
inline constexpr Phrase<> mayBeInCut{"The tool may be in the cut"};
inline constexpr Phrase<> changeCutShort{"A change was cut short"};
inline constexpr Phrase<> noLink{"No link to the control."};
inline constexpr Phrase<std::string> noLinkBecause{"No link to the control: {}."};
inline constexpr Phrase<Message> changeNotTaken{"Disarmed: the control did not take the change, and has {}."};
inline constexpr Phrase<Message> gaveUpChangeDepth{"Gave up: {}. Change the depth of cut."};
inline constexpr Phrase<Message> gaveUpReduceDepth{"Gave up: {}. Reduce the depth of cut."};
inline constexpr Phrase<> teethUnknown{"the number of teeth is not known"};
inline constexpr Phrase<> restoringNotReadBack{
    "The restored overrides were not read back. Check them at the control."};

// Why it changes nothing now.
inline constexpr Phrase<Message> notApplied{"Not applied. {}"};
inline constexpr Phrase<> adviceOnly{"The mode is advice only."};
inline constexpr Phrase<> beyondLimits{"That is beyond the limits."};
inline constexpr Phrase<> thereAlready{"The overrides are there already."};
inline constexpr Phrase<> takesNoOverrides{"This control takes no overrides."};
inline constexpr Phrase<> waitingForControl{"Waiting for the control."};
inline constexpr Phrase<> waitingForProgram{"Waiting for a program."};
inline constexpr Phrase<> noSpindleSpeed{"The control reports no spindle speed."};
inline constexpr Phrase<> mayBeThreading{"The machine may be threading or tapping."};
inline constexpr Phrase<> readingBack{"Reading the last change back."};
inline constexpr Phrase<> spindleSettles{"The spindle is settling."};
inline constexpr Phrase<> signalIsLate{"The signal is late or lost."};
inline constexpr Phrase<> toolInAir{"The tool is in air."};

} // namespace chatter::say
