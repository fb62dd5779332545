// The roots of the zero-order characteristic equation that lie furthest right.
#pragma once

#include "core/stability/chip/averaged_loop.h"

namespace chatter::chip {

/// For rising depths at one speed, each starting from the roots of the last.
class RootTracker {
public:
    RootTracker(const AveragedLoop& loop, const Crossings& crossings)
        : m_loop(loop), m_crossings(crossings) {}

    /// Of positive frequency, the rightmost first. Empty if what it finds contradicts the crossings.
    std::vector<Complex> rootsAt(double depth);

private:
    [[nodiscard]] Complex characteristic(Complex s) const;
    /// Keeps the root that it reaches from `start`, if any.
    void tryFrom(Complex start);
    void tryPeaks(std::size_t branch);
    void searchAfresh();
    void climb();
    [[nodiscard]] bool agrees() const;

    const AveragedLoop& m_loop;
    const Crossings& m_crossings;
    double m_depth = 0.0;
    double m_searchedAt = 0.0;
    std::vector<Complex> m_roots;
};

} // namespace chatter::chip
