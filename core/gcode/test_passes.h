// Several test cuts that can be made one after another, before any of them is judged.
#pragma once

#include "core/gcode/block_layout.h"
#include "core/learn/proposal.h"

#include <cstddef>
#include <stop_token>
#include <vector>

namespace chatter {

/// Up to `count` that follow `first`, the likeliest to be stable first. Each is what would be proposed if
/// those before it went the likelier way, made shallower until it is not rash under `belief`, whose chance it
/// has. `options` are those of the belief. On `stop` it means nothing.
std::vector<TestPass> laterPasses(const Belief& belief, const LearningOptions& options, const TestPass& first,
                                  const ProposalRange& range, std::size_t count,
                                  const std::stop_token& stop = {});

} // namespace chatter
