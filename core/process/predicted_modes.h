// The modes of a setup that gives only its tool's dimensions, and what a ring or a tap adds to them.
#pragma once

#include "core/base/random.h"
#include "core/process/setup.h"

#include <span>
#include <vector>

namespace chatter {

/// Whether any of its modes is predicted or rung.
[[nodiscard]] bool hasPredictedModes(const Setup& setup);

/// Whether it gives the dimensions that a prediction needs, whatever modes it has.
[[nodiscard]] bool canPredictModes(const Setup& setup);

/// With predicted modes in place of the tool's own. Throws Error unless canPredictModes.
[[nodiscard]] Setup withPredictedModes(Setup setup);

/// The modes of one machine that the setup may stand for: joints, spindle and flutes are drawn from their
/// uncertainty, and x and y differ. Their number varies. Modes that are not predicted come back as they are.
[[nodiscard]] std::vector<Mode> drawnModes(const Setup& setup, Random& random);

/// `heard` has frequencies and damping but no stiffness. The modes nearest to them take both and keep their
/// modal mass. Predicted ones become Basis::Rung, also in a direction that was not struck. An example's modes
/// give way to predicted ones first. After a change of stick-out they are predicted again, but corrected by
/// the ring; a change of any other dimension drops the ring.
/// Throws Error if nothing supplies a stiffness, or nothing heard is near a mode.
[[nodiscard]] Setup withRing(Setup setup, std::span<const Mode> heard);

/// Fits the spindle and the holder's grip, `tool.fit`, to the tapped modes of the setup's tool, in x or y or
/// both. Modes that are not predicted stay. It takes a few tenths of a second.
/// Throws Error unless canPredictModes, and if no plausible spindle explains the tap.
[[nodiscard]] Setup withSpindleFrom(Setup setup, std::span<const Mode> tapped);

/// With a spindle that was fitted for another setup, and so with that kind of spindle.
[[nodiscard]] Setup withSpindleFit(Setup setup, const SpindleFit& fit);

} // namespace chatter
