#include "core/formats/text/column_meaning.h"

#include "core/base/statistics.h"
#include "core/formats/text/time_axis.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace chatter {
namespace {

bool mostlyStepsByOne(std::span<const double> values) {
    std::size_t ones = 0;
    for (std::size_t index = 1; index < values.size(); ++index) {
        ones += values[index] - values[index - 1] == 1.0 ? 1U : 0U;
    }
    return ones > 0 && 10 * ones >= 9 * (values.size() - 1);
}

} // namespace

Meaning meaningOf(const Heading& heading, std::span<const double> values, bool isLeading) {
    const bool unitFits = heading.unit.empty() || secondsPer(heading.unit);
    // The rows may have fewer cells than the names, which then were not split.
    const std::string firstName =
        parseHeading(heading.name.substr(0, heading.name.find_first_of(",;|\t"))).name;
    // A lone T may be a torque or a temperature.
    if (namesTime(firstName) && (firstName.size() > 1 || secondsPer(heading.unit))) {
        return Meaning::TimeByName;
    }
    if (startsWithTime(heading.name) && unitFits && risesEvenly(values)) {
        return Meaning::TimeByName;
    }
    if (!isLeading || !unitFits) {
        return Meaning::Signal;
    }
    if (heading.unit.empty() && namesIndex(heading.name) && mostlyStepsByOne(values)) {
        return Meaning::Counter;
    }
    if (!risesEvenly(values)) {
        return Meaning::Signal;
    }
    return heading.unit.empty() ? Meaning::TimeByShape : Meaning::TimeByName;
}

double usualRise(std::span<const double> times) {
    std::vector<double> rises;
    for (std::size_t row = 1; row < times.size(); ++row) {
        if (times[row] > times[row - 1]) {
            rises.push_back(times[row] - times[row - 1]);
        }
    }
    return rises.empty() ? 0.0 : median(rises);
}

bool repeatsTimes(std::span<const double> times, std::span<const double> other) {
    const double slack = usualRise(times);
    std::size_t compared = 0;
    for (std::size_t row = 0; row < std::min(times.size(), other.size()); ++row) {
        if (std::abs(times[row] - other[row]) > slack) {
            return false;
        }
        compared += std::isnan(times[row] - other[row]) ? 0U : 1U;
    }
    return compared > 1 && std::abs(usualRise(other) - slack) <= slack / 10.0;
}

} // namespace chatter
