// The lines of a frequency response that a fit works on, each with how far it may be off.
#pragma once

#include "core/dynamics/frf.h"

namespace chatter::tap {

struct FitLine {
    double omega = 0.0;         ///< rad/s
    std::complex<double> value; ///< m/N
    double weight = 0.0;        ///< 1 / its expected error
};

/// The finite lines within the band, or all of them if it has none.
std::vector<FitLine> weightedLines(const Frf& frf);

/// With neighbours averaged where they lie closer than a search needs.
std::vector<FitLine> thinned(const std::vector<FitLine>& lines);

/// How many neighbouring lines share their noise, as an exponential window smooths it. At least 1.
double linesSharingNoise(const std::vector<FitLine>& lines, double addedDecay);

} // namespace chatter::tap
