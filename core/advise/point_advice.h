// What would make an unstable cut stable, and how much room a stable one has.
#pragma once

#include "core/stability/model.h"

#include <stop_token>
#include <string>

namespace chatter {

struct PointAdvice {
    /// For an unstable point: a little inside the stable region, and possibly deeper. Within the machine's
    /// speeds, or else between half and twice the present one.
    std::optional<OperatingPoint> nearestStable;
    Message sentence;
    std::optional<double> limit; ///< above a stable point, if one was found
};

/// `result` is the model's for `point`. Nothing if it was stopped.
std::optional<PointAdvice> advisePoint(const Model& model, const Setup& setup, const OperatingPoint& point,
                                       const PointResult& result, const std::stop_token& stop = {});

/// The same, but it names no other speed for a cutter or a lathe: for a view that lists the best cuts beside
/// it.
std::optional<PointAdvice> adviseAtSpeed(const Model& model, const Setup& setup, const OperatingPoint& point,
                                         const PointResult& result, const std::stop_token& stop = {});

/// The search solves up to a hundred speeds, which takes minutes where each has thousands of lobes. This one
/// gives up after so much processor time, so that a busy computer answers the same.
std::optional<PointAdvice> advisePointWithin(int processorSeconds, const Model& model, const Setup& setup,
                                             const OperatingPoint& point, const PointResult& result);

} // namespace chatter
