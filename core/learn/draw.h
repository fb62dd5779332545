// One machine that the cuts may have been made on.
#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace chatter::learn {

/// Of a setup's modes the weakest so many are followed.
inline constexpr std::size_t mostKnownModes = 12;
/// Those that nobody foresaw. Each may move in x and in y.
inline constexpr std::size_t unforeseenModes = 2;

struct DrawnMode {
    float hz = 0.0F;
    float damping = 0.0F;
    float compliance = 0.0F; ///< m/N
    bool inY = false;

    [[nodiscard]] float peak() const { return compliance / (2.0F * damping); }
};

struct Draw {
    std::array<DrawnMode, mostKnownModes + 2 * unforeseenModes> slots; ///< the known ones first
    std::size_t count = 0;
    // Factors on the setup's values.
    float radialForce = 1.0F;
    float processDamping = 1.0F;
    float engagement = 0.0F; ///< from 0 to 1: which of several, where it is not known

    [[nodiscard]] std::span<const DrawnMode> modes() const { return {slots.data(), count}; }
    void add(const DrawnMode& mode) { slots.at(count++) = mode; }
};

} // namespace chatter::learn
