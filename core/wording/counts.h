// Counted things, for the phrases of any topic.
#pragma once

#include "core/base/message.h"

namespace chatter::say {

inline Message countOfTeeth(int count) {
    constexpr Phrase<> one{"1 tooth"};
    constexpr Phrase<double> several{"{} teeth"};
    return count == 1 ? one() : several(count);
}

} // namespace chatter::say
