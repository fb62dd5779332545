// Advisers that learn from the cuts: those kept with a setup, and those of the run.
#pragma once

#include "core/detect/advice.h"
#include "core/process/setup.h"

#include <memory>
#include <vector>

namespace chatter {

/// The cuts to learn from: those that are kept with a setup and then those of a run, none of them twice.
std::vector<Observation> withLatest(std::vector<Observation> kept, const std::vector<Observation>& latest);

/// Whether a belief says more of the setup than its chart does: its modes are only predicted, or it has cuts.
[[nodiscard]] bool restsOnBelief(const Setup& setup, const std::vector<Observation>& cuts);

/// By the belief if the setup rests on one, and otherwise by its chart until the run has refuted that.
/// Throws Error if the setup has no stability model.
std::shared_ptr<const Adviser> makeAdviser(const Setup& setup, std::vector<Observation> cuts = {});

/// For automatic control with no setup. It believes in some machine that makes the tones heard.
std::shared_ptr<const Adviser> makeBlindAdviser();

} // namespace chatter
