// The zero-order loop at one depth, for a cut in which it is no multiple of one matrix: with a corner,
// unequal helices, motion in z or process damping.
#pragma once

#include "core/stability/chip/averaged_loop.h"
#include "core/stability/chip/determinant_search.h"

namespace chatter::chip {

/// The mean force of all teeth against a motion e^(iωt).
class MeanStiffness {
public:
    /// The edges must outlive it.
    MeanStiffness(const Edges& edges, double speedRpm, double depth);

    /// I + G times it, for these receptances.
    [[nodiscard]] ForceMatrix closed(double omega, const std::array<Complex, 3>& receptances) const;
    /// On its norm.
    [[nodiscard]] double bound(double omega) const { return stiffnessBound_ + omega * dampingBound_; }
    /// In seconds.
    [[nodiscard]] double longestDelay() const { return widestPitch_ / spin_; }

private:
    struct Layer {
        Interval heights;
        ForceMatrix force;
    };

    [[nodiscard]] Complex regeneration(double omega, Interval heights) const;

    const Edges& edges_;
    double spin_;
    double widestPitch_;
    std::vector<Layer> layers_; ///< one, unless the delays differ along the edge
    ForceMatrix damping_{};
    double stiffnessBound_ = 0.0;
    double dampingBound_ = 0.0;
};

Complex determinantOf(const ForceMatrix& matrix);

class MeanLoop final : public Determinant {
public:
    MeanLoop(const Plant& plant, double speedRpm, double depth);

    /// Whether its lobes are few enough to follow.
    [[nodiscard]] bool fits() const;
    [[nodiscard]] std::vector<double> frequencies() const override;
    /// At its own depth, whichever is given.
    [[nodiscard]] Complex logDeterminant(double omega, double depth) const override;
    [[nodiscard]] double chatterFrequency(const Crossing& crossing) const override {
        return crossing.locusOmega;
    }
    [[nodiscard]] std::vector<std::vector<NyquistPlot::Sample>> loci() const;

private:
    /// Into how many the step after a node must be cut; 0 where the loop's size is below `faint`.
    [[nodiscard]] double pieces(std::size_t node, double faint, double angle) const;
    [[nodiscard]] std::vector<double> steps(double faint, double angle) const;

    const Plant& plant_;
    MeanStiffness stiffness_;
};

} // namespace chatter::chip
