// What `info` tells of a session beside its samples.
#pragma once

#include "app/cli/json.h"
#include "core/session/session.h"

namespace chatter {

/// These throw Error.
Json sessionJson(const Session& session);
void printSession(const Session& session);

} // namespace chatter
