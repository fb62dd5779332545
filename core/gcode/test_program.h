// The next test cuts of a milling setup, as a program for the user to check and run. Nothing here sends it.
#pragma once

#include "core/base/observation.h"
#include "core/gcode/block_layout.h"

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace chatter {

inline constexpr int usualTestPasses = 3;
inline constexpr int maxTestPasses = 10;

struct TestProgramRequest {
    Stock stock;
    int passes = usualTestPasses; ///< at most
    bool inches = false;
    std::optional<int> toolNumber;
    // As for a proposal.
    std::optional<Interval> speedsRpm;
    std::optional<double> deepest;
    std::uint64_t seed = 1;
};

struct TestProgram {
    std::string text;
    std::vector<PlacedPass> passes;
    bool proving = false; ///< no test is worth making, and the one pass is the best cut
    double deepest = 0.0; ///< of any cut, clearing included
    std::vector<Message> warnings;
};

/// The first pass is the belief's next cut, as far as block and tool allow it. Throws UsageError for another
/// process, a block that holds no pass, or limits that leave no cut; and Error as a Belief does. On `stop` it
/// means nothing.
TestProgram planTestProgram(const Setup& setup, std::vector<Observation> cuts,
                            const TestProgramRequest& request, const std::stop_token& stop = {});

} // namespace chatter
