#include "core/detect/prevailing_value.h"

#include <cmath>

namespace chatter {
namespace {

constexpr long binsPerTolerance = 100;

} // namespace

void PrevailingValue::add(double value) {
    Bin& bin = bins_[std::lround(std::log(value) / tolerance_ * binsPerTolerance)];
    bin.sum += value;
    ++bin.count;
}

std::optional<double> PrevailingValue::value() const {
    if (bins_.empty()) {
        return std::nullopt;
    }
    auto largest = bins_.begin();
    std::size_t mostValues = 0;
    std::size_t values = 0;
    for (auto first = bins_.begin(), end = first; first != bins_.end(); values -= first++->second.count) {
        for (; end != bins_.end() && end->first <= first->first + binsPerTolerance; ++end) {
            values += end->second.count;
        }
        if (values > mostValues) {
            mostValues = values;
            largest = first;
        }
    }
    for (std::size_t below = largest->second.count; 2 * below < mostValues; below += largest->second.count) {
        ++largest;
    }
    return largest->second.sum / static_cast<double>(largest->second.count);
}

} // namespace chatter
