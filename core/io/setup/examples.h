// The setups of resources/examples, built into the programs.
#pragma once

#include <span>
#include <string_view>

namespace chatter {

struct ExampleSetup {
    std::string_view name; ///< of its file, without the ending
    std::string_view text;
};

std::span<const ExampleSetup> exampleSetups();

} // namespace chatter
