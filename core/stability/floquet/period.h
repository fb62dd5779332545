// What all meshes of one speed share, and how each is laid out.
#pragma once

#include "core/stability/floquet/gains.h"

namespace chatter::floquet {

using Layout = std::vector<Span>;

/// Of a mesh: its multipliers are right to about 0.01 % or to 1 %.
enum class Grain { Fine, Coarse };

/// A tooth's, or if the teeth differ a revolution. The cutter must outlive it.
class Period {
public:
    Period(const Cutter& cutter, double speedRpm);

    /// At the mean speed.
    [[nodiscard]] double seconds() const { return angle_ / clock_.meanSpin(); }
    [[nodiscard]] const SpindleClock& clock() const { return clock_; }
    /// No shallower cut can chatter: the loop's gain stays below 1 even at resonance.
    [[nodiscard]] double safeDepth() const;
    /// Of the stiffest mode with the cut's own stiffness added, in rad/s.
    [[nodiscard]] double fastestWave(double depth) const;
    /// Of that wave, from one edge to the next.
    [[nodiscard]] double wavesPerEdge(double depth) const;

    /// Nothing if this depth needs more elements than the bound on work allows.
    [[nodiscard]] std::optional<Layout> layout(double depth, Grain grain) const;
    [[nodiscard]] Mesh mesh(const Layout& layout) const;
    /// Makes a mesh of this depth's layout ready for it. Returns the scale of its forces.
    double load(double depth, Grain grain, Mesh& mesh) const;

private:
    void findPhases();
    [[nodiscard]] double wave(double gain, double depth) const;
    /// How far the spindle turns with an edge in the cut before its tip enters, and after that leaves.
    [[nodiscard]] Interval overhang(double depth) const;

    const Cutter& cutter_;
    double angle_;
    SpindleClock clock_;
    double chipGain_;
    double highest_ = 0.0;  ///< natural frequency
    double mobility_ = 0.0; ///< the largest sum over a direction's modes of 1 / mass
    double peak_ = 0.0;     ///< bounds the receptance
    std::vector<Phase> phases_;
    double gain_ = 0.0; ///< the largest of theirs
    std::optional<StraightGains> straight_;
};

} // namespace chatter::floquet
