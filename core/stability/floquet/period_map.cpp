#include "core/stability/floquet/period_map.h"

#include <Eigen/LU>

#include <algorithm>

namespace chatter::floquet {
namespace {

constexpr int termCount = static_cast<int>(terms);
using Part = Eigen::Matrix<double, termCount, 1>;
/// A mode's state.
using Pair = Eigen::Vector2d;

Pair pairOf(Complex value) {
    return {value.real(), value.imag()};
}

Pair turned(Complex factor, const Pair& state) {
    return state[0] * pairOf(factor) + state[1] * Pair(-factor.imag(), factor.real());
}

/// With sizes that the compiler knows: `Side` is the terms of all flexible directions.
template <int Side>
struct Kernel {
    using Matrix = Eigen::Matrix<double, Side, Side>;
    using Vector = Eigen::Matrix<double, Side, 1>;
    static constexpr auto side = static_cast<std::size_t>(Side);

    static Vector times(const double* block, const Vector& vector) {
        const Eigen::Map<const Matrix> matrix(block);
        Vector even = matrix.col(0) * vector[0];
        Vector odd = matrix.col(1) * vector[1];
        for (int column = 2; column < Side; column += 2) {
            even += matrix.col(column) * vector[column];
            odd += matrix.col(column + 1) * vector[column + 1];
        }
        return even + odd;
    }

    /// Multiplies `product` by the inverse of `matrix`, by columns and with pivoting. At this size Eigen's
    /// own takes several times as long.
    static void divide(Eigen::Map<Matrix> product, Matrix& matrix) {
#pragma GCC unroll 6
        for (int row = 0; row < Side; ++row) {
            // Most pivots are good enough where they are, and the processor then runs ahead.
            constexpr double goodEnough = 1e-3;
            if (std::abs(matrix(row, row)) <
                goodEnough * matrix.row(row).tail(Side - row).cwiseAbs().maxCoeff()) [[unlikely]] {
                Eigen::Index pivot = 0;
                matrix.row(row).tail(Side - row).cwiseAbs().maxCoeff(&pivot);
                matrix.col(row).swap(matrix.col(row + pivot));
                product.col(row).swap(product.col(row + pivot));
            }
            const double scale = 1.0 / matrix(row, row);
            const Vector left = matrix.col(row) * scale;
            const Vector right = product.col(row) * scale;
#pragma GCC unroll 6
            for (int column = 0; column < Side; ++column) {
                const double factor = matrix(row, column);
                matrix.col(column) = column == row ? left : Vector(matrix.col(column) - factor * left);
                product.col(column) = column == row ? right : Vector(product.col(column) - factor * right);
            }
        }
    }

    [[gnu::flatten]] static std::vector<double> closeLoops(const Mesh& mesh, double scale) {
        std::vector<double> loops(mesh.repeats * mesh.elements.size() * side * side);
        std::size_t index = 0;
        for (const Stretch& stretch : mesh.stretches) {
            const Eigen::Map<const Matrix> compliance(stretch.compliance.data());
            for (const std::size_t end = index + stretch.elements; index < end; ++index) {
                const Element& element = mesh.elements[index % mesh.elements.size()];
                const Eigen::Map<const Matrix> gain(element.gain.data());
                Eigen::Map<Matrix> closed(&loops[index * side * side]);
                Matrix loop;
                for (int column = 0; column < Side; ++column) {
                    loop.col(column) = isPlain(mesh) ? motionOf(stretch, gain.col(column))
                                                     : times(gain.data(), compliance.col(column));
                    if (mesh.damped) {
                        loop.col(column) +=
                            times(element.damping.data(),
                                  Eigen::Map<const Matrix>(stretch.mobility.data()).col(column));
                    }
                    loop(column, column) += 1.0 / scale;
                }
                if (isPlain(mesh)) {
                    closed = gain;
                } else {
                    closed.setIdentity();
                }
                divide(closed, loop);
            }
        }
        return loops;
    }

    static bool isPlain(const Mesh& mesh) { return mesh.even && !mesh.damped; }

    /// The compliance couples no two directions.
    static Vector motionOf(const Stretch& stretch, const Vector& force) {
        const Eigen::Map<const Matrix> compliance(stretch.compliance.data());
        Vector motion;
        for (int first = 0; first < Side; first += termCount) {
            motion.template segment<termCount>(first) =
                compliance.template block<termCount, termCount>(first, first)
                    .lazyProduct(force.template segment<termCount>(first));
        }
        return motion;
    }

    /// With `Rate`, its derivative.
    template <bool Rate = false>
    static Vector freeMotion(const Stretch& stretch, const double* states) {
        Vector motion;
        auto mode = stretch.modes.begin();
        for (std::size_t first = 0; first < side; first += terms) {
            Part sum = Part::Zero();
            for (; mode != stretch.modes.end() && mode->offset == first; ++mode, states += 2) {
                const Pair state = Rate ? turned(mode->root, Pair(states)) : Pair(states);
                sum +=
                    state[0] * Part::Map(mode->fromReal.data()) + state[1] * Part::Map(mode->fromImag.data());
            }
            motion.template segment<termCount>(static_cast<int>(first)) = sum;
        }
        return motion;
    }

    static void advance(const Stretch& stretch, const Vector& force, bool last, double* states) {
        auto mode = stretch.modes.begin();
        for (std::size_t first = 0; first < side; first += terms) {
            const Part own = force.template segment<termCount>(static_cast<int>(first));
            for (; mode != stretch.modes.end() && mode->offset == first; ++mode, states += 2) {
                const auto share = [&](int k) -> Pair {
                    return own[k] * pairOf(mode->fromForce[static_cast<std::size_t>(k)]);
                };
                const Pair state = ((share(0) + share(1)) + (share(2) + share(3))) +
                                   ((share(4) + share(5)) + turned(mode->decay, Pair(states)));
                Pair::Map(states) = last ? turned(mode->coast, state) : state;
            }
        }
    }

    /// What the force would be if it moved nothing. `earlier` and `present` are the motions of two periods.
    static Vector openForce(const Mesh& mesh, const Stretch& stretch, std::size_t index, const Vector& free,
                            const double* earlier, const double* present) {
        const Element& element = mesh.elements[index];
        Vector open = times(element.gain.data(),
                            mesh.even ? Vector(Vector::Map(earlier + index * side) - free) : Vector(-free));
        for (const Echo& echo : element.echoes) {
            open += times(echo.gain.data(),
                          Vector::Map((echo.lastPeriod ? earlier : present) + echo.element * side));
        }
        if (mesh.damped) {
            const Vector velocity = freeMotion<true>(stretch, present + mesh.elements.size() * side);
            open -= times(element.damping.data(), velocity * (stretch.duration / widthOf(element.angles)));
        }
        return open;
    }

    [[gnu::flatten]] static void apply(const Mesh& mesh, std::span<const Stretch> stretches,
                                       const double* loops, std::span<const double> before,
                                       std::span<double> after, std::span<double> forces) {
        double* states = &after[mesh.elements.size() * side];
        std::ranges::copy(before.subspan(mesh.elements.size() * side), states);
        const bool plain = isPlain(mesh);
        std::size_t index = 0;
        for (const Stretch& stretch : stretches) {
            for (const std::size_t end = index + stretch.elements; index < end; ++index) {
                const Vector free = freeMotion(stretch, states);
                const Vector force =
                    times(loops + index * side * side,
                          plain ? Vector(Vector::Map(&before[index * side]) - free)
                                : openForce(mesh, stretch, index, free, before.data(), after.data()));
                Vector::Map(&after[index * side]) = free + motionOf(stretch, force);
                advance(stretch, force, index + 1 == end, states);
                if (!forces.empty()) {
                    Vector::Map(&forces[index * side]) = force;
                }
            }
        }
    }
};

/// Calls `use` with the kernel of the mesh's size.
template <typename Use>
void withKernel(const Mesh& mesh, const Use& use) {
    if (mesh.directions.size() == 1) {
        use(Kernel<termCount>());
    } else if (mesh.directions.size() == 2) {
        use(Kernel<2 * termCount>());
    } else {
        use(Kernel<3 * termCount>());
    }
}

} // namespace

PeriodMap::PeriodMap(const Mesh& mesh, double scale) : mesh_(mesh) {
    withKernel(mesh, [&](auto kernel) { closedLoops_ = decltype(kernel)::closeLoops(mesh, scale); });
}

std::size_t PeriodMap::size() const {
    return mesh_.elements.size() * mesh_.side() + 2 * modes();
}

/// The surface then is the motion's opposite, which is as if there were none and the chip were twice as
/// stiff.
double flipDeterminant(const Mesh& mesh, double scale) {
    const PeriodMap map(mesh, 2.0 * scale);
    const auto states = static_cast<Eigen::Index>(2 * map.modes());
    Eigen::MatrixXd sum = Eigen::MatrixXd::Identity(states, states);
    Eigen::VectorXd before = Eigen::VectorXd::Zero(static_cast<Eigen::Index>(map.size()));
    Eigen::VectorXd after = before;
    for (Eigen::Index state = 0; state < states; ++state) {
        before.tail(states) = Eigen::VectorXd::Unit(states, state);
        map.apply({before.data(), map.size()}, {after.data(), map.size()});
        sum.col(state) += after.tail(states);
    }
    return sum.partialPivLu().determinant();
}

void PeriodMap::shrink(double logarithm) {
    shrinking_ = std::exp(-logarithm / static_cast<double>(mesh_.repeats));
}

void PeriodMap::applyRepeat(std::size_t repeat, std::span<const double> before, std::span<double> after,
                            std::span<double> forces) const {
    const std::size_t count = mesh_.stretches.size() / mesh_.repeats;
    const double* loops = &closedLoops_[repeat * closedLoops_.size() / mesh_.repeats];
    withKernel(mesh_, [&](auto kernel) {
        decltype(kernel)::apply(mesh_, std::span(mesh_.stretches).subspan(repeat * count, count), loops,
                                before, after, forces);
    });
}

void PeriodMap::apply(std::span<const double> before, std::span<double> after,
                      std::span<double> forces) const {
    if (mesh_.repeats == 1 && shrinking_ == 1.0) {
        applyRepeat(0, before, after, forces);
        return;
    }
    std::vector<double> state(before.begin(), before.end());
    for (std::size_t repeat = 0; repeat < mesh_.repeats; ++repeat) {
        applyRepeat(repeat, state, after);
        std::ranges::transform(after, state.begin(), [this](double value) { return shrinking_ * value; });
    }
    std::ranges::copy(state, after.begin());
}

} // namespace chatter::floquet
