#include "core/process/setup.h"

#include "core/dynamics/response_curve.h"
#include "core/dynamics/weakest_mode.h"
#include "core/process/engagement.h"

#include <algorithm>

namespace chatter {

int teethOf(const Setup& setup) {
    return engagementOf(setup).edges;
}

double feedSpeed(const Setup& setup, double speedRpm) {
    return engagementOf(setup).feedAt(speedRpm);
}

std::vector<Mode> resonancesOf(const Setup& setup) {
    std::vector<Mode> found = setup.modes;
    for (const MeasuredResponse& response : setup.responses) {
        std::ranges::copy(ResponseCurve(response).peaks(), std::back_inserter(found));
    }
    return found;
}

Mode weakestResonance(const Setup& setup) {
    return weakestMode(resonancesOf(setup));
}

} // namespace chatter
