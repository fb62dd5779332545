#include "core/learn/model_error.h"

#include "core/base/statistics.h"
#include "core/process/engagement.h"
#include "core/process/machine_load.h"
#include "core/stability/model.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace chatter::learn {

ModelError modelErrorOf(const Setup& setup, const Prior& prior, const Contact& contact,
                        const std::stop_token& stop) {
    // What no solver here knows of a wheel, and what the quick model leaves out of a swinging speed.
    constexpr double unmodelled = 0.2;
    constexpr int speeds = 9;
    constexpr double span = 3.0;
    constexpr double usualTopRpm = 20'000.0;
    constexpr double farthest = 3.0;
    const Engagement engagement = engagementOf(setup);
    if (engagement.contact == ContactKind::Dulling) {
        // Its margin is one of growth rates, which the model has only to a factor of two or three.
        return {0.0, unmodelled, 4.0};
    }
    if (setup.variation.active()) {
        return {0.0, unmodelled};
    }
    if (engagement.contact != ContactKind::Teeth) {
        return {};
    }
    const std::unique_ptr<Model> model = makeModel(setup);
    const double topRpm = std::min(topSpeedRpm(setup.machine).value_or(usualTopRpm),
                                   secondsPerMinute * prior.modes().front().frequencyHz / engagement.edges);
    std::vector<double> errors;
    for (int step = 0; step < speeds && !stop.stop_requested(); ++step) {
        const Probe probe{topRpm * std::pow(span, -(step + 0.5) / speeds)};
        Onset onset;
        contact.solve(prior.nominal(), {&probe, 1}, {&onset, 1});
        const double deepest = std::min(farthest * std::exp(onset.margin), 0.9 * model->traits().deepest);
        if (const double limit = limitAt(*model, probe.speedRpm, deepest, stop);
            limit > 0.0 && limit < deepest) {
            errors.push_back(contact.loadAt(limit) - onset.margin);
        }
    }
    if (errors.size() < speeds / 2) {
        return {0.0, unmodelled};
    }
    ModelError error{.bias = median(errors)};
    for (const double each : errors) {
        error.spread = std::hypot(error.spread, (each - error.bias) / std::sqrt(errors.size()));
    }
    return error;
}

} // namespace chatter::learn
