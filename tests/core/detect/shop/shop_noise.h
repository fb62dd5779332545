// What a sensor picks up beside the cut.
#pragma once

#include "tests/core/detect/shop/job.h"

namespace chatter::test {

struct Disturbance {
    std::string name;
    Wave wave;                   ///< at a level where the cut has an RMS of 1
    std::vector<double> tonesHz; ///< the steady ones in it
};

struct Listening {
    const Job& job;
    Wave silence;         ///< as long as the job, at the sensor's rate
    bool folds = false;   ///< the sensor has no filter against aliasing
    bool airborne = true; ///< a microphone
    double from = 0.0;    ///< when the recording begins
};

/// Some of: hum, a pump, a beeper, the next machine, a drive's whine, the spindle's own bearings and gears,
/// voices, knocks and blasts of air.
std::vector<Disturbance> drawDisturbances(const Listening& listening, Draw& draw);

} // namespace chatter::test
