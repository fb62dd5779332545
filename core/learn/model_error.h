// How far the quick model of a belief is from the setup's own solver.
#pragma once

#include "core/learn/contact.h"
#include "core/learn/correction.h"
#include "core/learn/prior.h"

#include <stop_token>

namespace chatter::learn {

/// It has no period doubling, no helix and no motion along the axis. A few speeds show how much those matter.
ModelError modelErrorOf(const Setup& setup, const Prior& prior, const Contact& contact,
                        const std::stop_token& stop);

} // namespace chatter::learn
