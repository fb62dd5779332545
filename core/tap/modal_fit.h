// Modes fitted to a measured frequency response.
#pragma once

#include "core/base/message.h"
#include "core/dynamics/frf.h"
#include "core/process/setup.h"

#include <stop_token>

namespace chatter {

struct ModalFit {
    std::vector<Mode> modes; ///< by rising frequency, in x, without the window's damping
    /// For what lies outside the band: the receptance gains `flexibility` − `inverseMass` / ω².
    double flexibility = 0.0;
    double inverseMass = 0.0;
    double misfit = 0.0; ///< RMS over that of the measurement, within the band
    std::vector<Message> warnings;
};

/// Finds the modes within the response's band by itself; none if there are none. On `stop` it returns early.
ModalFit fitModes(const Frf& frf, const std::stop_token& stop = {});

/// Fits one mode near each of these frequencies, and no others: after the user added, dropped or dragged one.
ModalFit refitModes(const Frf& frf, std::span<const double> frequenciesHz, const std::stop_token& stop = {});

/// Where one more mode would explain the most, within the band. Nothing if none would stand there.
std::optional<double> nextModeHz(const Frf& frf, const ModalFit& fit, const std::stop_token& stop = {});

/// What the fit gives at this frequency, with the window's damping, to draw it over the measurement.
std::complex<double> fittedReceptance(const ModalFit& fit, const Frf& frf, double frequencyHz);

/// The measurement as it would be with no exponential window, for the solvers and for export.
Frf withoutWindow(const Frf& frf, const ModalFit& fit);

struct AveragedModes {
    std::vector<Mode> modes;
    Uncertainty spread; ///< that of the stiffness stands in `cutting`, as it acts alike
    std::vector<Message> warnings;
};

/// Of repeated tests of one direction, with their modes paired by frequency.
AveragedModes averageModes(std::span<const ModalFit> tests);

} // namespace chatter
