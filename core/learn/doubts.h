// What a user must know before trusting a belief.
#pragma once

#include "core/learn/belief.h"

#include <cstddef>
#include <vector>

namespace chatter {

/// The places of those whose verdict the belief disputes even after learning from it.
std::vector<std::size_t> disputedCuts(const Belief& belief);

/// Whether the cuts contradict one another, or every setup that the prior allows.
[[nodiscard]] bool isContradicted(const Belief& belief);

/// The gravest first.
std::vector<Message> doubtsAbout(const Belief& belief);

} // namespace chatter
