// The spindles that a tap has refined, one of each kind, kept in the window's settings.
#pragma once

#include "core/process/setup.h"

#include <optional>

namespace chatter {

/// Keeps the setup's `tool.fit`, in place of that of the same kind of spindle.
void keepSpindle(const Setup& setup);

/// The setup with the remembered fit for its kind of spindle, or with the latest one if it names no kind.
/// Nothing if there is none, or it has it already. One that is damaged or of a newer format is not used.
[[nodiscard]] std::optional<Setup> withRememberedSpindle(const Setup& setup);

} // namespace chatter
