// The setups and test cuts of resources/examples, built into the programs.
#pragma once

#include <span>
#include <string_view>

namespace chatter {

struct ExampleSetup {
    std::string_view name; ///< of its file, without the ending
    std::string_view text;
};

std::span<const ExampleSetup> exampleSetups();

/// Tables of test cuts. Each has the name of the example setup that it belongs to.
std::span<const ExampleSetup> exampleTestCuts();

/// The example whose test cuts the window makes on a simulated machine.
inline constexpr const char* practiceExample = "milling-practice";

} // namespace chatter
