// What the numbers of a frequency response tell where its file does not.
#pragma once

#include "core/dynamics/frf.h"

#include <span>
#include <string>

namespace chatter {

/// Whether two columns are the parts of a frequency response, and not signals in time.
bool looksLikeFrf(std::span<const std::complex<double>> values);

/// The likeliest unit of the response: "m", "µm", "m/s" or "m/s2". There must be values.
std::string guessResponseUnit(std::span<const std::complex<double>> values);

/// The frequency at which an accelerometer's drift, integrated twice, stops hiding the receptance.
double endOfDrift(const Frf& frf);

/// Whether the phase rises through the resonances, as with the convention exp(-iωt).
bool turnsBackwards(const Frf& frf);

/// Whether the structure would give out energy within the band, as with a sensor that faces the hammer.
bool givesOutEnergy(const Frf& frf);

} // namespace chatter
