#include "core/stability/floquet/period_map.h"

#include <Eigen/Core>

#include <algorithm>

namespace chatter::floquet {
namespace {

constexpr int termCount = static_cast<int>(terms);
using PolynomialView = Eigen::Map<const Eigen::Matrix<double, termCount, 1>>;

/// With sizes that the compiler knows: `Side` is the terms of all flexible directions.
template <int Side>
struct Kernel {
    using Matrix = Eigen::Matrix<double, Side, Side>;
    using Vector = Eigen::Matrix<double, Side, 1>;
    static constexpr auto side = static_cast<std::size_t>(Side);

    static Vector times(const double* block, const Vector& vector) {
        const Eigen::Map<const Matrix> matrix(block);
        Vector sum = matrix.col(0) * vector[0];
        for (int column = 1; column < Side; ++column) {
            sum += matrix.col(column) * vector[column];
        }
        return sum;
    }

    /// By columns, with pivoting. At this size Eigen's own inverse takes several times as long.
    static void invert(Matrix& matrix, Eigen::Map<Matrix> inverse) {
        inverse.setIdentity();
        for (int row = 0; row < Side; ++row) {
            int pivot = row;
            for (int column = row + 1; column < Side; ++column) {
                pivot = std::abs(matrix(row, column)) > std::abs(matrix(row, pivot)) ? column : pivot;
            }
            const Vector left = matrix.col(pivot) * (1.0 / matrix(row, pivot));
            const Vector right = inverse.col(pivot) * (1.0 / matrix(row, pivot));
            matrix.col(pivot) = matrix.col(row);
            inverse.col(pivot) = inverse.col(row);
            for (int column = 0; column < Side; ++column) {
                const double factor = matrix(row, column);
                matrix.col(column) -= factor * left;
                inverse.col(column) -= factor * right;
            }
            matrix.col(row) = left;
            inverse.col(row) = right;
        }
    }

    static std::vector<double> closeLoops(const Mesh& mesh, double depth) {
        std::vector<double> loops(mesh.elements.size() * side * side);
        std::size_t index = 0;
        for (const Stretch& stretch : mesh.stretches) {
            const Eigen::Map<const Matrix> compliance(stretch.compliance.data());
            for (const std::size_t end = index + stretch.elements; index < end; ++index) {
                Matrix loop;
                for (int column = 0; column < Side; ++column) {
                    loop.col(column) = times(mesh.elements[index].gain.data(), compliance.col(column));
                    loop(column, column) += 1.0 / depth;
                }
                invert(loop, Eigen::Map<Matrix>(&loops[index * side * side]));
            }
        }
        return loops;
    }

    static Vector freeMotion(const Stretch& stretch, const double* states) {
        Vector motion = Vector::Zero();
        for (const ModeStep& mode : stretch.modes) {
            motion.template segment<termCount>(Side == termCount ? 0 : static_cast<int>(mode.offset)) +=
                states[0] * PolynomialView(mode.fromReal.data()) +
                states[1] * PolynomialView(mode.fromImag.data());
            states += 2;
        }
        return motion;
    }

    static void turn(Complex factor, double* state) {
        const double real = factor.real() * state[0] - factor.imag() * state[1];
        state[1] = factor.real() * state[1] + factor.imag() * state[0];
        state[0] = real;
    }

    static void advance(const Stretch& stretch, const Vector& force, bool last, double* states) {
        for (const ModeStep& mode : stretch.modes) {
            const PolynomialView own(force.data() + mode.offset);
            turn(mode.decay, states);
            states[0] += own.dot(PolynomialView(mode.toReal.data()));
            states[1] += own.dot(PolynomialView(mode.toImag.data()));
            if (last) {
                turn(mode.coast, states);
            }
            states += 2;
        }
    }

    static void apply(const Mesh& mesh, std::span<const double> loops, std::span<const double> before,
                      std::span<double> after, std::span<double> forces) {
        double* states = &after[mesh.elements.size() * side];
        std::ranges::copy(before.subspan(mesh.elements.size() * side), states);
        std::size_t index = 0;
        for (const Stretch& stretch : mesh.stretches) {
            for (const std::size_t end = index + stretch.elements; index < end; ++index) {
                const Element& element = mesh.elements[index];
                const Vector free = freeMotion(stretch, states);
                Vector open = -times(element.gain.data(), free);
                for (const Echo& echo : element.echoes) {
                    const double* motions = echo.lastPeriod ? before.data() : after.data();
                    open += times(echo.gain.data(), Eigen::Map<const Vector>(motions + echo.element * side));
                }
                const Vector force = times(&loops[index * side * side], open);
                Vector::Map(&after[index * side]) = free + times(stretch.compliance.data(), force);
                advance(stretch, force, index + 1 == end, states);
                if (!forces.empty()) {
                    Vector::Map(&forces[index * side]) = force;
                }
            }
        }
    }
};

} // namespace

PeriodMap::PeriodMap(const Mesh& mesh, double depth)
    : mesh_(mesh),
      closedLoops_(mesh.directions.size() == 1 ? Kernel<termCount>::closeLoops(mesh, depth)
                                               : Kernel<2 * termCount>::closeLoops(mesh, depth)) {}

std::size_t PeriodMap::size() const {
    return mesh_.elements.size() * terms * mesh_.directions.size() + 2 * mesh_.stretches.front().modes.size();
}

void PeriodMap::apply(std::span<const double> before, std::span<double> after,
                      std::span<double> forces) const {
    if (mesh_.directions.size() == 1) {
        Kernel<termCount>::apply(mesh_, closedLoops_, before, after, forces);
    } else {
        Kernel<2 * termCount>::apply(mesh_, closedLoops_, before, after, forces);
    }
}

} // namespace chatter::floquet
