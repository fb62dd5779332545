// The largest eigenvalues of a period map, by Arnoldi's method. The others fall towards 0 so fast that a few
// periods suffice. It always starts from the same noise: a neighbour's eigenvector would hide a multiplier
// that is overtaking.
#pragma once

#include "core/stability/floquet/period_map.h"
#include "core/stability/hessenberg.h"

#include <stop_token>

namespace chatter::floquet {

struct Spectrum {
    /// The largest first, and of a complex pair only the upper. All but the leading ones are estimates.
    std::vector<Complex> values;
    std::size_t converged = 0; ///< how many lead
    /// Of the largest, if it was asked for.
    std::vector<double> vectorReal;
    std::vector<double> vectorImag;
};

struct Accuracy {
    double tolerance = 0.0; ///< as a share of the largest value
    double share = 1.0;     ///< values that may reach this share of the largest must converge
    bool withVector = false;
    /// Plain periods first. They cost far less than steps, rid the noise of the small multipliers, and give
    /// it the solution's envelope, which at low speeds spans many powers of ten.
    int warmUp = 5;
    /// A value may also be off by this share of its distance from the unit circle. Outside that, one
    /// suffices.
    double looseness = 0.0;
    /// Many modes have multipliers of nearly one size, and to tell them apart costs their number cubed. Given
    /// what the slowest loses in a period, plain periods show whether any stands out, and only that is
    /// sought.
    double crowdFading = 0.0;
};

/// Keeps its storage from one map to the next, and how many periods the last one needed.
class Arnoldi {
public:
    /// Nothing if it was stopped, or did not converge within the bound on work.
    std::optional<Spectrum> solve(const PeriodMap& map, const Accuracy& accuracy,
                                  const std::stop_token& stop);

private:
    void start(const PeriodMap& map);
    double advance(const PeriodMap& map, int periods);
    std::optional<Spectrum> converge(const PeriodMap& map, const Accuracy& accuracy, std::size_t& expected,
                                     const std::stop_token& stop);
    bool extend(const PeriodMap& map);
    [[nodiscard]] double hessenberg(std::size_t row, std::size_t column) const;
    std::vector<Complex> ritzValues(double tolerance);
    double ritzVector(Complex value);
    double errorOf(std::span<const Complex> values, std::size_t index);
    double judge(Spectrum& spectrum, const Accuracy& accuracy);
    void addVector(Spectrum& spectrum);

    std::size_t size_ = 0;
    std::size_t steps_ = 0;
    std::array<std::size_t, 2> expectedSteps_{}; ///< of maps that hardly grow, and of the others
    std::vector<double> noise_;
    std::vector<double> basis_;
    std::vector<double> hessenberg_; ///< column after column, each down to its subdiagonal
    Hessenberg square_;
    std::vector<Complex> ritzVector_;
};

} // namespace chatter::floquet
