#include "core/dynamics/mode.h"

#include "core/base/units.h"

#include <algorithm>

namespace chatter {
namespace {

template <typename Value>
std::optional<Value> valueNamed(std::span<const std::string_view> names, std::string_view name) {
    const auto found = std::ranges::find(names, name);
    return found == names.end() ? std::nullopt : std::optional(static_cast<Value>(found - names.begin()));
}

} // namespace

std::string nameOf(TapPlace place) {
    return std::string(directionNames.at(indexOf(place.direction))) +
           (place.body == Body::Workpiece ? " of the workpiece" : "");
}

std::optional<Direction> directionNamed(std::string_view name) {
    return valueNamed<Direction>(directionNames, name);
}

std::optional<Body> bodyNamed(std::string_view name) {
    return valueNamed<Body>(bodyNames, name);
}

double naturalFrequency(const Mode& mode) {
    return twoPi * mode.frequencyHz;
}

double modalMass(const Mode& mode) {
    const double omega = naturalFrequency(mode);
    return mode.stiffness / (omega * omega);
}

std::complex<double> receptance(std::span<const Mode> modes, Direction direction, std::complex<double> s) {
    std::complex<double> sum;
    for (const Mode& mode : modes) {
        if (mode.direction == direction) {
            const std::complex<double> ratio = s / naturalFrequency(mode);
            sum += 1.0 / (mode.stiffness * (ratio * ratio + 2.0 * mode.dampingRatio * ratio + 1.0));
        }
    }
    return sum;
}

} // namespace chatter
