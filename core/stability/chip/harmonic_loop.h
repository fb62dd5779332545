// The multi-frequency loop: a matrix that couples the structure at ω + pΩ for whole p, where Ω is the
// frequency at which the cut repeats. Its eigenvalues repeat with Ω, so that 0 ≤ ω ≤ Ω/2 shows them all.
#pragma once

#include "core/stability/chip/averaged_loop.h"
#include "core/stability/chip/determinant_search.h"

#include <memory>

namespace chatter::chip {

/// The loci at one frequency, for a depth of 1 m, are `factor` times each of `values`.
struct Spectrum {
    double omega = 0.0;
    Complex factor = 1.0;        ///< at most 1 in size. It takes out the turning that all loci share.
    std::vector<Complex> values; ///< those too small to matter are left out, or rough
};

/// Ω, in rad/s: of the teeth, or with uneven pitch of the spindle.
double repeatFrequency(const AveragedLoop& loop);

/// A smaller locus is far from −1.
inline constexpr double searchedLocus = 0.5;

/// For one thread.
class HarmonicLoop final : public Determinant {
public:
    /// Keeps `harmonics` of the force, and the frequencies that matter to cuts up to `depth`. If the loop is
    /// not proportional to the depth, it holds for that one alone. Eigenvalues are found closely down to
    /// this size of the locus, and roughly below.
    HarmonicLoop(const AveragedLoop& mean, int harmonics, double depth, double faintLocus = searchedLocus);
    HarmonicLoop(const HarmonicLoop&) = delete;
    HarmonicLoop& operator=(const HarmonicLoop&) = delete;
    ~HarmonicLoop() override;

    /// Whether its matrix is within the limits on size. Ask before making one.
    static bool fits(const AveragedLoop& mean, int harmonics, double depth);

    /// From 0 to Ω/2.
    [[nodiscard]] std::vector<double> frequencies() const override;
    /// Nothing if too many eigenvalues matter.
    [[nodiscard]] std::optional<Spectrum> spectrum(double omega) const;
    [[nodiscard]] Complex logDeterminant(double omega, double depth) const override;
    /// The p at which the motion that belongs to this point of a locus, for a depth of 1 m, is strongest.
    [[nodiscard]] int strongestOrder(double omega, Complex locus) const;
    [[nodiscard]] double chatterFrequency(const Crossing& crossing) const override;

private:
    class Matrix;
    std::unique_ptr<Matrix> matrix_;
};

} // namespace chatter::chip
