#include "core/stability/chip/krylov.h"

#include "core/stability/hessenberg.h"

#include <Eigen/LU>

namespace chatter::chip {
namespace {

/// Takes the share of a unit vector out of `vector`, and returns it. With real pairs this is six times as
/// quick as with Eigen's complex numbers. The size is even.
std::complex<double> takeOut(const std::complex<double>* unit, std::complex<double>* vector,
                             std::size_t size) {
    using Eigen::Array2d;
    const auto* from = reinterpret_cast<const double*>(unit);
    auto* to = reinterpret_cast<double*>(vector);
    Eigen::Array22d alike = Eigen::Array22d::Zero();
    Eigen::Array22d crossed = Eigen::Array22d::Zero();
    for (std::size_t i = 0; i < 2 * size; i += 4) {
        for (int half = 0; half < 2; ++half) {
            const Array2d one = Array2d::Map(from + i + (half == 0 ? 0 : 2));
            const Array2d other = Array2d::Map(to + i + (half == 0 ? 0 : 2));
            alike.col(half) += one * other;
            crossed.col(half) += one * other.reverse();
        }
    }
    const double real = alike.sum();
    const Array2d both = crossed.col(0) + crossed.col(1);
    const Array2d imag = both.reverse() - both;
    for (std::size_t i = 0; i < 2 * size; i += 2) {
        Array2d::Map(to + i) -= real * Array2d::Map(from + i) + imag * Array2d::Map(from + i).reverse();
    }
    return {real, imag[1]};
}

} // namespace

/// The receptance falls with the square of the order, so that few eigenvalues are above `faint`. The product
/// of the subdiagonal bounds the error in those.
std::optional<Krylov> Krylov::of(const Operator& apply, const Eigen::VectorXcd& start, double faint) {
    constexpr Eigen::Index mostSteps = 120; // a fraction of a second
    constexpr Eigen::Index usualSteps = 24;
    constexpr double accuracy = 1e-5;
    constexpr double exhausted = 1e-14;
    constexpr double cancelled = 1e-2;
    const auto rows = static_cast<std::size_t>(start.size());
    Krylov space;
    Eigen::MatrixXcd& basis = space.basis_;
    basis = start;
    std::vector<Complex> entries;
    double error = 1.0;
    for (Eigen::Index size = 1; size <= mostSteps; ++size) {
        if (basis.cols() == size) {
            basis.conservativeResize(Eigen::NoChange, size + usualSteps);
        }
        auto next = basis.col(size);
        apply({basis.col(size - 1).data(), rows}, {next.data(), rows});
        const double before = next.norm();
        entries.resize(entries.size() + static_cast<std::size_t>(size) + 1);
        auto column = Eigen::VectorXcd::Map(&entries.back() - size, size);
        double rest = before;
        for (int pass = 0; pass < 2 && (pass == 0 || rest < cancelled * before); ++pass) {
            for (Eigen::Index row = 0; row < size; ++row) {
                column[row] += takeOut(basis.col(row).data(), next.data(), rows);
            }
            rest = next.norm();
        }
        entries.back() = rest;
        error *= rest / faint;
        if (error < accuracy || rest <= exhausted * before || size == start.size()) {
            space.hessenberg_.setZero(size, size);
            for (Eigen::Index i = 0; i < size; ++i) {
                const Eigen::Index count = std::min(i + 2, size);
                space.hessenberg_.col(i).head(count) =
                    Eigen::VectorXcd::Map(entries.data() + i * (i + 3) / 2, count);
            }
            return space;
        }
        next *= 1.0 / rest;
    }
    return std::nullopt;
}

std::vector<Krylov::Complex> Krylov::eigenvalues() const {
    return hessenbergEigenvalues({hessenberg_.data(), hessenberg_.data() + hessenberg_.size()},
                                 static_cast<std::size_t>(hessenberg_.rows()));
}

/// By elimination, in which each row has only the next to change places with.
Krylov::Complex Krylov::logDeterminant(Complex factor) const {
    Eigen::MatrixXcd rows = factor * hessenberg_.transpose();
    rows.diagonal().array() += 1.0;
    Complex determinant = 1.0;
    for (Eigen::Index i = 0; i + 1 < rows.cols(); ++i) {
        if (std::norm(rows(i, i + 1)) > std::norm(rows(i, i))) {
            rows.col(i).swap(rows.col(i + 1));
            determinant = -determinant;
        }
        determinant *= rows(i, i);
        rows.col(i + 1) -= rows.col(i) * Complex(rows(i, i + 1) / rows(i, i));
    }
    return std::log(determinant * rows(rows.rows() - 1, rows.cols() - 1));
}

Eigen::VectorXcd Krylov::eigenvector(Complex value) const {
    Eigen::MatrixXcd shifted = hessenberg_;
    shifted.diagonal().array() -= value;
    return basis_.leftCols(shifted.rows()) * nullVector(shifted, Eigen::VectorXcd::Unit(shifted.rows(), 0));
}

Eigen::VectorXcd nullVector(const Eigen::MatrixXcd& matrix, Eigen::VectorXcd start) {
    constexpr int iterations = 4;
    const Eigen::PartialPivLU<Eigen::MatrixXcd> factors(matrix);
    for (int iteration = 0; iteration < iterations; ++iteration) {
        const Eigen::VectorXcd next = factors.solve(start);
        start = next.normalized();
    }
    return start;
}

} // namespace chatter::chip
