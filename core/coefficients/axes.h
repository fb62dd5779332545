// Which of a dynamometer's axes is which of the cut's.
#pragma once

#include "core/process/force_law.h"

#include <string>
#include <string_view>
#include <vector>

namespace chatter {

/// For each of the cut's x, y and z: one of the measured axes, and its sign.
struct ForceAxes {
    std::array<std::size_t, 3> source{0, 1, 2};
    Vector3 sign{1.0, 1.0, 1.0};

    [[nodiscard]] Vector3 applied(const Vector3& measured) const {
        return {sign[0] * measured.at(source[0]), sign[1] * measured.at(source[1]),
                sign[2] * measured.at(source[2])};
    }

    /// Such as "y,-x,z", for the first `count`.
    [[nodiscard]] std::string text(std::size_t count) const;
    bool operator==(const ForceAxes&) const = default;
};

/// From text(). Throws UsageError.
ForceAxes parseForceAxes(std::string_view text);

/// Every order and sign of the first `shuffled` axes, and every sign of the rest of the `measured`.
std::vector<ForceAxes> allForceAxes(std::size_t shuffled, std::size_t measured);

} // namespace chatter
