// Keeps a setup's predicted modes in step with its tool. They follow the setup's own modes.
#pragma once

#include "core/process/setup.h"

namespace chatter {

/// Whether its modes are predicted though none says so: it gives a stick-out, and the tool has no modes of
/// its own. Beside the modes of another body that takes a key of [tool] other than the two lengths, which
/// alone only bound the depth. Otherwise a file must list the predicted modes, to mark their directions.
[[nodiscard]] bool predictsUnasked(const Setup& setup);

/// Predicts them anew, if the setup has any or predicts unasked.
void renewPrediction(Setup& setup);

/// The same after an edit, and at no cost if that left the tool alone. Another tool loses the ring.
void renewPrediction(Setup& setup, const Setup& before);

/// They become typed ones, which no longer follow the tool.
void adoptPrediction(Setup& setup);

} // namespace chatter
