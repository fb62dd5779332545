// The few large eigenvalues of a multi-frequency loop, by Arnoldi's method.
#pragma once

#include <Eigen/Core>

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace chatter::chip {

class Krylov {
public:
    using Complex = std::complex<double>;
    using Operator = std::function<void(std::span<const Complex> vector, std::span<Complex> image)>;

    /// Nothing if too many eigenvalues are above `faint`. Those below come out rough. The size is even.
    static std::optional<Krylov> of(const Operator& apply, const Eigen::VectorXcd& start, double faint);

    /// Empty if they cannot be had.
    [[nodiscard]] std::vector<Complex> eigenvalues() const;
    /// Of I + `factor` times the operator, less what the faintest eigenvalues add.
    [[nodiscard]] Complex logDeterminant(Complex factor) const;
    /// Of the eigenvalue that is close to this one.
    [[nodiscard]] Eigen::VectorXcd eigenvector(Complex value) const;

private:
    Eigen::MatrixXcd basis_;
    Eigen::MatrixXcd hessenberg_;
};

/// By inverse iteration, of a matrix that is singular but for a small error.
Eigen::VectorXcd nullVector(const Eigen::MatrixXcd& matrix, Eigen::VectorXcd start);

} // namespace chatter::chip
