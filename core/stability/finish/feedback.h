// The force that a repeating motion causes, through the chip and through process damping.
#pragma once

#include "core/process/edge_harmonics.h"
#include "core/signal/fft.h"

namespace chatter {

/// For one thread. Motions and forces are Fourier series in the modes' frame, in steps of `stride`.
class Feedback {
public:
    Feedback(const Cutter& cutter, double depth, int stride, std::size_t harmonics);

    [[nodiscard]] std::vector<Harmonic<3>> forceOf(std::span<const Harmonic<3>> motion);
    /// Of all that would cut on a rigid tool, the share that this motion lifts out of the work.
    [[nodiscard]] double liftedShare(std::span<const Harmonic<3>> motion);

private:
    /// A point of an edge in the cut, at one of the period's samples.
    struct Touch {
        std::size_t sample = 0;
        double earlier = 0.0; ///< the sample at which the edge ahead passed it
        Vector3 normal{};
        Vector3 cutting{};
        double damping = 0.0; ///< on the motion over a sample
        double width = 0.0;
        double rigidChip = 0.0;
    };

    void takeSamples(std::span<const Harmonic<3>> motion);
    /// The sampled motion, into the work.
    [[nodiscard]] double along(const Touch& touch, std::size_t sample) const;
    [[nodiscard]] double chipChange(const Touch& touch) const;

    RealFft fft_;
    std::array<std::vector<double>, 3> places_;
    std::vector<Touch> touches_;
};

} // namespace chatter
