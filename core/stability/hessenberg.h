// The eigenvalues of a small Hessenberg matrix. Eigen's Schur form takes five times as long at these sizes,
// which would be a third of a chart's time.
#pragma once

#include <complex>
#include <vector>

namespace chatter {

class Hessenberg {
public:
    /// All zeros.
    void reset(std::size_t size);
    double& at(std::size_t row, std::size_t column) { return entries_[row * (size_ + 1) + column]; }

    /// By Francis's double shifts, which use the matrix up. Of a complex pair only the upper. Empty if they
    /// do not converge. An entry below the diagonal that is a `negligible` share of its neighbours counts as
    /// 0.
    std::vector<std::complex<double>> takeEigenvalues(double negligible);

private:
    void sweep(std::size_t low, std::size_t high, bool stuck);

    std::size_t size_ = 0;
    std::vector<double> entries_; ///< with a spare row and column, so that every reflection has three of each
};

/// Of a complex one, given column after column, to about eight digits. Empty if they do not converge.
std::vector<std::complex<double>> hessenbergEigenvalues(std::vector<std::complex<double>> entries,
                                                        std::size_t size);

} // namespace chatter
