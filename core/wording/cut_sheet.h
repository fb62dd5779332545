// What the cuts of a setter's card have to tell.
#pragma once

#include "core/base/message.h"

namespace chatter::say {

inline constexpr Phrase<Length> widthIsUntried{
    "No cut has been made {:.3g} {mm} wide, so that row rests more on the model."};
inline constexpr Phrase<Length, Length> twoWidthsAreUntried{
    "No cut has been made {:.3g} or {:.3g} {mm} wide, so those rows rest more on the model."};
inline constexpr Phrase<> allWidthsAreUntried{
    "No cut has been made at any of these widths, so all rows rest more on the model."};
inline constexpr Phrase<> powerIsUnchecked{
    "The spindle's power is not known, so check that the machine can drive these cuts."};

} // namespace chatter::say
