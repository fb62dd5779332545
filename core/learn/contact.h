// How one way of cutting fares on a drawn machine: a model quick enough to try many thousands of them.
#pragma once

#include "core/learn/draw.h"
#include "core/process/setup.h"

#include <memory>
#include <span>

namespace chatter::learn {

struct Probe {
    double speedRpm = 0.0;
    double depth = 0.0;
    float load = 0.0F; ///< Contact::loadAt() that point
    bool wantsTone = false;
};

struct Onset {
    /// The logarithm of the factor on the cutting force at which chatter begins: above 0 if it is stable.
    float margin = 0.0F;
    // Only for a probe that wants its tone.
    float hz = 0.0F;
    float rivalHz = 0.0F; ///< of the chatter that would begin next
    float rivalShare = 0.0F;
};

/// Immutable.
class Contact {
public:
    virtual ~Contact() = default;

    /// Whether a deeper cut only adds to the load. Its margin is then that of any depth, less the difference
    /// in load.
    [[nodiscard]] virtual bool proportional() const = 0;
    /// A logarithm. Infinite where the cut is impossible.
    [[nodiscard]] virtual float loadAt(double depth) const = 0;
    virtual void solve(const Draw& draw, std::span<const Probe> probes, std::span<Onset> onsets) const = 0;
    /// About how long solve() takes for so many probes, in µs.
    [[nodiscard]] virtual double cost(std::size_t probes) const = 0;
};

/// The zero-order lobes of teeth, grits or a turning tool. Several setups are engagements of one cutter, any
/// of which may be the true one.
std::unique_ptr<Contact> makeLobeContact(std::span<const Setup> setups);
std::unique_ptr<Contact> makeWheelContact(const Setup& setup);

} // namespace chatter::learn
