// What a machine of the simulated shop is set to do: its tool and structure, its passes and its speed.
#pragma once

#include "core/process/milling/milling.h"
#include "core/process/setup.h"
#include "core/process/turning/turning.h"
#include "tests/core/detect/shop/waves.h"

namespace chatter::test {

enum class Operation { Milling, Turning, Drilling, Grinding };

struct JobWish {
    Operation operation = Operation::Milling;
    bool chatters = false;
    double rateHz = 0.0;       ///< of the sensor: modes lie below it, and teeth pass below half of it
    double leastSeconds = 0.0; ///< passes are added until it is that long
    bool restless = false;     ///< see restlessCut()
};

struct Job {
    Operation operation = Operation::Milling;
    Setup setup; ///< a drill is a turning tool at twice the speed
    double speedRpm = 0.0;
    int teeth = 1;
    double depth = 0.0;
    double seconds = 0.0;
    std::vector<Interval> passes; ///< from the start of the entry to the end of the exit
    double rampTime = 0.0;
    Course engagement; ///< 0 in air and 1 in a pass
    Course depthFactor;
    double leastDepthFactor = 1.0;
    Course speedFactor;      ///< run-up, sag, steps and ramps
    Course modeFactor;       ///< modes drift as the tool moves along
    double softening = 0.0;  ///< the part by which violent chatter lowers them, as joints slip
    double scatter = 0.0;    ///< of the force, from grain to grain
    double hardSpots = 0.0;  ///< the same, slowly: as chips curl and break, and hardness varies
    double unevenness = 0.0; ///< of the depth within a revolution
    bool muchRunout = false;
    bool restless = false;
};

/// The depth is on the wished side of the linear stability limit. Nothing if the draw gave no usual cut.
std::optional<Job> drawJob(const JobWish& wish, Draw& draw);

} // namespace chatter::test
