// The roots of the zero-order characteristic equation that lie furthest right.
#pragma once

#include "core/stability/chip/averaged_loop.h"

namespace chatter::chip {

/// For rising depths at one speed, each starting from the roots of the last.
class RootTracker {
public:
    RootTracker(const AveragedLoop& loop, const Crossings& crossings) : loop_(loop), crossings_(crossings) {}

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

    const AveragedLoop& loop_;
    const Crossings& crossings_;
    double depth_ = 0.0;
    double searchedAt_ = 0.0;
    std::vector<Complex> roots_;
};

} // namespace chatter::chip
