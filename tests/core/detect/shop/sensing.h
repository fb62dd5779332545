// How the sensors of the simulated shop hear a cut.
#pragma once

#include "tests/core/detect/shop/machining.h"

namespace chatter::test {

enum class SensorKind { Microphone, Accelerometer, CheapAccelerometer, Dynamometer, Probes };

struct ShopSensor {
    SensorKind kind = SensorKind::Microphone;
    double rateHz = 0.0;
    std::size_t oversampling = 1; ///< the machining is to be sampled this much faster
};

ShopSensor drawSensor(Draw& draw);

/// A wave for each channel, with the noise of chips but not of the shop, and an RMS of 1 in the cut.
std::vector<Wave> sense(const ShopSensor& sensor, const Job& job, const Machining& machining,
                        double chipsShiftDb, Draw& draw);

/// Noise of RMS 1 with a random slope and some resonances, as long as `silence`.
Wave colouredNoise(Wave silence, Draw& draw);

} // namespace chatter::test
