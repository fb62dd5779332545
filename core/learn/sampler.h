// Draws the machines that explain the cuts, by tempered sequential Monte Carlo.
#pragma once

#include "core/learn/correction.h"
#include "core/learn/evidence.h"
#include "core/learn/prior.h"

#include <cstdint>
#include <stop_token>
#include <vector>

namespace chatter::learn {

/// The unknowns of the prior, and then those of the correction.
using Unknowns = std::vector<float>;

/// All equally likely. The same on any number of threads. On `stop` they mean nothing.
std::vector<Unknowns> sample(const Prior& prior, const Correction& correction, const Evidence& evidence,
                             std::uint64_t seed, const std::stop_token& stop);

} // namespace chatter::learn
