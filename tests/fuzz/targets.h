// Every parser written here, behind one signature, for libFuzzer and for the seeded mutations alike.
#pragma once

#include <span>
#include <string_view>

namespace chatter::test {

struct FuzzTarget {
    std::string_view name; ///< also of its folder in inputs/
    /// Whether a parser took the bytes; an Error counts as a refusal. Throws if a parser throws anything
    /// else, or breaks a promise of its interface. Opens no socket, device or file that the bytes name.
    bool (*feed)(std::string_view bytes) = nullptr;
};

std::span<const FuzzTarget> fuzzTargets();

} // namespace chatter::test
