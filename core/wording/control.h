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
inline constexpr Phrase<> feedFirst{"The feed goes first."};
inline constexpr Phrase<> speedFirst{"The speed goes first."};
inline constexpr Phrase<double> nowTheSpeed{"The feed is down. Spindle override to {:.1f} %."};
inline constexpr Phrase<double> nowTheFeed{"The speed has followed. Feed override to {:.1f} %."};
inline constexpr Phrase<double> feedStaysDown{
    "The feed override stays at {:.1f} %, as nothing shows that the speed has followed."};
inline constexpr Phrase<Message> cutShortAt{"The program cut a change short, at {}."};
inline constexpr Phrase<Message> undoing{"Undoing the change: {}."};
inline constexpr Phrase<Message> restoring{"Restoring {}."};
inline constexpr Phrase<Message> readBack{"Read back: {}."};
inline constexpr Phrase<Message> restored{"Restored: {}."};

// Why it stops.
inline constexpr Phrase<> notArmed{"Not armed: the control does not answer."};
inline constexpr Phrase<Message> notArmedBecause{"Not armed. {}"};
inline constexpr Phrase<> needsTopSpeed{"Automatic control needs the spindle's highest speed: give it among "
                                        "the machine's limits, as max_rpm in the setup, or with --max-rpm."};
inline constexpr Phrase<double, double> speedDidNotFollow{
    "Disarmed: the speed did not follow to {:.0f} rpm, and is {:.0f} rpm. The spindle may be at its limit."};
inline constexpr Phrase<> disarmedAtEnd{"Disarmed: the run has ended."};
inline constexpr Phrase<Message> disarmedByOperator{
    "Disarmed: an override was changed at the control, to {}."};
inline constexpr Phrase<> disarmedByNewSpeed{
    "Disarmed: with the override, the program's new speed reaches the limit."};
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
inline constexpr Phrase<> waitingForSpeed{"Waiting for the speed to follow."};
inline constexpr Phrase<> waitingForOverrides{"Waiting for the control to tell its overrides."};
inline constexpr Phrase<> speedInDispute{"The speed that the control reports is in doubt."};
inline constexpr Phrase<> spindleSettles{"The spindle is settling."};
inline constexpr Phrase<> signalIsLate{"The signal is late or lost."};
inline constexpr Phrase<> toolInAir{"The tool is in air."};

inline constexpr Phrase<> connectingMayStopJob{
    "Connecting to grblHAL over the network can stop a running job: it takes the control's input from a "
    "sender on USB, and ends a job from the SD card. Disconnecting switches the input again. Do either only "
    "while no job runs, unless the control is FluidNC."};

// Which speed to believe.
inline constexpr Phrase<double, double> reportAgainstTyped{
    "The control reports {:.0f} rpm, but {:.0f} rpm was typed. The typed speed is used, and no override is "
    "changed, until the signal bears the control out. Check the control's highest speed ($30 in Grbl), or "
    "clear the typed one."};
inline constexpr Phrase<double, double> reportAgainstSignal{
    "The control reports {:.0f} rpm, but the signal fits {:.0f} rpm. No override is changed while they "
    "disagree. Check the control's highest speed ($30 in Grbl), and any dial on the spindle."};
inline constexpr Phrase<double, double> signalSidesWithReport{
    "The signal bears out the control's {:.0f} rpm, which is used in place of the typed {:.0f} rpm."};

} // namespace chatter::say
