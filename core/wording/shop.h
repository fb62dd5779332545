// What the shop's store has to tell.
#pragma once

#include "core/base/message.h"

#include <string>

namespace chatter::say {

inline constexpr Phrase<Message> toolLacks{"This tool has no chart until it is given {}."};
inline constexpr Phrase<> itsDiameter{"its diameter"};
inline constexpr Phrase<> itsFlutes{"its number of flutes"};
inline constexpr Phrase<> itsStickOut{"its stick-out"};
inline constexpr Phrase<> itsMaterial{"the material that it cuts"};
inline constexpr Phrase<Message, Message> oneAndOther{"{} and {}"};
inline constexpr Phrase<std::string, Message> valueOfTool{"{} {}."};
inline constexpr Phrase<double, std::string> toolNumberIsTaken{
    "T{} is taken on this machine by {}. Give one of them another number."};
inline constexpr Phrase<std::string> machineNameIsTaken{"There is a machine named \"{}\" already."};
inline constexpr Phrase<> machineNeedsName{"A machine needs a name."};
inline constexpr Phrase<double> nameIsTooLong{"A name may have at most {} characters."};
inline constexpr Phrase<double> toolNumberOutOfRange{"A tool's number must be from 1 to {}."};
inline constexpr Phrase<> shopHoldsNoGrinding{
    "The shop holds milling and turning tools. Keep a grinding setup as a file."};
inline constexpr Phrase<Message> cutsAreNotKept{
    "The latest cuts are not in the shop yet, and are tried again while the program runs. {}"};
inline constexpr Phrase<double, std::string> toolIsNotInShop{
    "The control reports T{}, which the shop does not have for {}. Its cuts are not kept, and advice is from "
    "the tone alone."};

// Advice as it is programmed.
inline constexpr Phrase<double, Message, Message> programSpeedAndFeed{"Program {:.0f} rpm and {}{}"};
inline constexpr Phrase<Length> feedARevolution{"{:.3g} {mm} a revolution"};
inline constexpr Phrase<FeedRate, Length> feedAndChip{"{:.5g} {mm}/min, which is {:.3g} {mm} a tooth"};
inline constexpr Phrase<CuttingSpeed> atCuttingSpeed{", at {:.0f} {m/min}"};

} // namespace chatter::say
