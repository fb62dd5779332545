// Finds which modes a response's lines hold, and how clearly.
#pragma once

#include "core/tap/modal_model.h"

#include <span>

namespace chatter::tap {

/// The functions below need this many.
constexpr std::size_t fewestLines = 16;

/// `independentLines` of the lines do not share their noise.
ModalModel modesFound(const std::vector<FitLine>& lines, double decay, double independentLines,
                      const std::stop_token& stop);

/// One mode for each frequency that is within reach, and no others.
ModalModel modesNear(std::span<const double> frequenciesHz, const std::vector<FitLine>& lines, double decay,
                     const std::stop_token& stop);

/// Of the best resonance to add that stays well within the lines. Nothing if there is none.
std::optional<double> furtherModeHz(const ModalModel& model, const std::vector<FitLine>& lines,
                                    const std::stop_token& stop);

/// Whether a mode that starts at this frequency can move to where there are lines.
bool withinReach(double hz, const std::vector<FitLine>& lines);

/// For each mode, how clearly it shows. Below 1 it is not to be believed, or too small to matter.
std::vector<double> clearness(const ModalModel& model, const std::vector<FitLine>& lines);

/// The last fit, on `all` lines, of a model that was found on those `searched`.
ModalModel finished(ModalModel model, const std::vector<FitLine>& searched, const std::vector<FitLine>& all,
                    const std::stop_token& stop);

/// The RMS of its weighted error over that of the lines it was last fitted to.
double misfitOf(const ModalModel& model, const std::vector<FitLine>& lines);

} // namespace chatter::tap
