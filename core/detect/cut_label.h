// What a user says of a cut.
#pragma once

namespace chatter {

enum class CutLabel { Stable, Chatter, Air };

} // namespace chatter
