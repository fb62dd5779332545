// Where averaged hits can be trusted.
#pragma once

#include "core/tap/hits.h"

namespace chatter::tap {

/// Below it, sensors drift.
constexpr double lowestHz = 10.0;

/// What the hits say of a response's lines. Powers are the sensor's own, summed over the hits.
struct Evidence {
    std::vector<double> power;
    std::vector<double> noise;    ///< from the records' ends
    std::vector<double> toSensor; ///< turns the receptance into the root of the power that the force explains
    std::size_t hits = 0;
    std::size_t excitedLines = 0;
    double linesSharingNoise = 1.0;
    bool drifts = false; ///< whether the sensor's signal is integrated to a displacement
};

/// The mean of a value and its nearest neighbours.
double smoothedAt(std::span<const double> values, std::size_t index);

/// Sets the band of a response with evenly spaced lines. Warns if there is none, and of a resonance outside.
void findBand(AveragedHits& result, const Evidence& evidence);

} // namespace chatter::tap
