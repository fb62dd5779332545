#include "core/stability/chip/edges.h"

#include "core/process/edge_harmonics.h"

#include <algorithm>
#include <cmath>

namespace chatter::chip {
namespace {

/// Up to `seriesReach` radians, the terms left out of the series in the pitches' moments are below 1e-12.
constexpr std::size_t seriesTerms = 36;
constexpr double seriesReach = 6.0;
/// Deviations, beyond which normally distributed pitches are too rare to shape the loop.
constexpr double scatterReach = 3.0;

/// At `angle` from +y, whose sine is given apart because it loses its digits near π.
void addForce(std::span<ForceMatrix> harmonics, const Cutter& cutter, int stride, double angle, double sine,
              double weight) {
    const EdgeAxes axes(sine, std::cos(angle));
    const Vector3 force = cutter.law.cutting(axes);
    const Complex turn = std::polar(1.0, -stride * angle);
    Complex factor = weight * std::pow(sine, cutter.law.exponent - 1.0) / twoPi;
    for (ForceMatrix& harmonic : harmonics) {
        for (std::size_t row = 0; row < 3; ++row) {
            for (std::size_t column = 0; column < 3; ++column) {
                harmonic[row][column] += factor * (force[row] * axes.normal[column]);
            }
        }
        factor *= turn;
    }
}

/// Of `rowsOf`(slice, axes) times the normal.
template <typename Rows>
std::vector<ForceMatrix> productHarmonics(const Cutter& cutter, std::span<const Slice> slices, int stride,
                                          int last, const Rows& rowsOf) {
    std::vector<Harmonic<9>> sums(static_cast<std::size_t>(last) + 1);
    for (const Slice& slice : slices) {
        addHarmonics<9>(sums, stride, {slice, slice.arc(), 0.0, cutter.twist(0)}, [&](double angle) {
            const EdgeAxes axes =
                slice.axesAt(std::sin(angle - cutter.feedAngle), std::cos(angle - cutter.feedAngle));
            const Vector3 rows = rowsOf(slice, axes);
            std::array<double, 9> product{};
            for (std::size_t i = 0; i < product.size(); ++i) {
                product[i] = rows[i / 3] * axes.normal[i % 3];
            }
            return product;
        });
    }
    std::vector<ForceMatrix> matrices(sums.size());
    for (std::size_t k = 0; k < sums.size(); ++k) {
        for (std::size_t i = 0; i < sums[k].size(); ++i) {
            matrices[k][i / 3][i % 3] = sums[k][i];
        }
    }
    return matrices;
}

} // namespace

ToothHarmonics toothHarmonics(const Cutter& cutter, std::span<const Slice> slices, int stride, int last) {
    const ForceLaw& law = cutter.law;
    ToothHarmonics found;
    found.stiffness = productHarmonics(cutter, slices, stride, last,
                                       [&](const Slice&, const EdgeAxes& axes) { return law.cutting(axes); });
    found.damping = productHarmonics(cutter, slices.first(law.damping > 0.0 ? slices.size() : 0), stride,
                                     last, [&](const Slice& slice, const EdgeAxes& axes) {
                                         return axes.combined(0.0, law.damping / slice.radius, 0.0);
                                     });
    return found;
}

bool hasOneMeanForce(const Cutter& cutter) {
    return cutter.contact != ContactKind::Teeth ||
           (cutter.shape.cornerRadius == 0.0 && cutter.equalHelices() && cutter.law.damping == 0.0 &&
            std::ranges::count(cutter.directions(), Direction::Z) == 0);
}

std::vector<ForceMatrix> forceHarmonics(const Cutter& cutter, int stride, int last) {
    if (cutter.contact == ContactKind::Teeth) {
        Cutter straight = cutter;
        straight.shape.cornerRadius = 0.0;
        straight.twists.clear();
        return toothHarmonics(straight, slicesOf(straight, {0.0, 1.0}), stride, last).stiffness;
    }
    // Three-point Gauss panels, each under a radian of the last harmonic.
    constexpr double leastPanels = 32.0;
    const double node = std::sqrt(0.15);
    const std::array<std::pair<double, double>, 3> rule{
        {{0.5 - node, 5.0 / 18.0}, {0.5, 8.0 / 18.0}, {0.5 + node, 5.0 / 18.0}}};
    // A force exponent below 1 is singular where the chip is thinnest. Angles that go with t^power from
    // that end make it smooth in t.
    const double power = cutter.law.exponent == 1.0 ? 1.0 : 3.0 / cutter.law.exponent;
    const double arc = cutter.arc.high - cutter.arc.low;
    const int panels = static_cast<int>(power * (leastPanels + arc * stride * last));
    std::vector<ForceMatrix> harmonics(static_cast<std::size_t>(last) + 1);
    for (int panel = 0; panel < panels; ++panel) {
        for (const auto& [place, weight] : rule) {
            const double t = (panel + place) / panels;
            const double along = arc * std::pow(t, power);
            addForce(harmonics, cutter, stride, cutter.arc.low > 0.0 ? pi - along : along, std::sin(along),
                     weight * power * along / (t * panels));
        }
    }
    return harmonics;
}

Edges::Edges(const Setup& setup) : cutter_(cutterOf(setup)), meanPitch_(twoPi / count()) {
    if (cutter_.contact == ContactKind::Continuous) {
        meanForce_[0][0] = cutter_.law.inPlane(1.0, 0.0)[0];
        return;
    }
    meanForce_ = forceHarmonics(cutter_, 1, 0).front();
    if (cutter_.even || cutter_.pitchScatter) {
        spread_ = scatterReach * cutter_.pitchScatter.value_or(0.0) * meanPitch_;
        return;
    }
    const auto [narrowest, widest] = std::ranges::minmax(cutter_.pitches);
    spread_ = std::max(widest - meanPitch_, meanPitch_ - narrowest);
    if (cutter_.pitches.size() > seriesTerms / 4 && spread_ > 0.0) {
        moments_.resize(seriesTerms);
        for (const double pitch : cutter_.pitches) {
            double term = 1.0;
            for (std::size_t k = 0; k < seriesTerms; ++k) {
                moments_[k] += term;
                term *= (pitch - meanPitch_) / spread_ / static_cast<double>(k + 1);
            }
        }
    }
}

Complex Edges::regeneration(Complex s) const {
    const Complex lag = s * meanPitch_;
    if (cutter_.even || cutter_.pitchScatter) {
        const Complex deviation = lag * cutter_.pitchScatter.value_or(0.0);
        return count() * (1.0 - std::exp(0.5 * deviation * deviation - lag));
    }
    Complex sum;
    if (!moments_.empty() && std::abs(s) * spread_ < seriesReach) {
        for (std::size_t k = seriesTerms; k-- > 0;) {
            sum = moments_[k] - sum * s * spread_;
        }
        return count() - sum * std::exp(-lag);
    }
    for (const double pitch : cutter_.pitches) {
        sum += std::exp(-s * pitch);
    }
    return count() - sum;
}

} // namespace chatter::chip
