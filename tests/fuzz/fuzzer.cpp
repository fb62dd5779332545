// libFuzzer's entry. $CHATTER_FUZZ_TARGET names the target.
#include "tests/fuzz/targets.h"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

namespace {

const chatter::test::FuzzTarget& chosenTarget() {
    const char* const name = std::getenv("CHATTER_FUZZ_TARGET");
    const auto targets = chatter::test::fuzzTargets();
    const auto found = std::ranges::find(targets, std::string_view(name == nullptr ? "" : name),
                                         &chatter::test::FuzzTarget::name);
    if (found == targets.end()) {
        std::fputs("Set CHATTER_FUZZ_TARGET to the name of a folder in tests/fuzz/inputs.\n", stderr);
        std::_Exit(2);
    }
    return *found;
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const chatter::test::FuzzTarget& target = chosenTarget();
    target.feed({reinterpret_cast<const char*>(data), size});
    return 0;
}
