// At each node of an element the force law is integrated along every edge. The elements need not end where an
// edge's tip or top enters or leaves: only the quadrature does, so that many depths share a mesh.
#include "core/stability/floquet/gains.h"

#include <algorithm>

namespace chatter::floquet {
namespace {

/// The force's direction first.
using Matrix3 = std::array<Vector3, 3>;

void addProduct(double factor, const Vector3& rows, const Vector3& columns, Matrix3& sum) {
    for (std::size_t row = 0; row < 3; ++row) {
        for (std::size_t column = 0; column < 3; ++column) {
            sum[row][column] += factor * rows[row] * columns[column];
        }
    }
}

class ShapedGains {
public:
    ShapedGains(const Cutter& cutter, std::span<const Slice> slices, double wavesPerRadian, Mesh& mesh)
        : cutter_(cutter), slices_(slices), wavesPerRadian_(wavesPerRadian), mesh_(mesh) {
        for (const double position : cutter.positions) {
            tips_.push_back(cutter.arc.low + position);
        }
    }

    void load() {
        const std::vector<double> all = kinks();
        const std::size_t size = mesh_.side() * mesh_.side();
        auto kink = all.begin();
        for (index_ = 0; index_ < mesh_.elements.size(); ++index_) {
            Element& element = mesh_.elements[index_];
            element.gain.assign(size, 0.0);
            element.damping.assign(mesh_.damped ? size : 0, 0.0);
            element.echoes.clear();
            const double sliver = 1e-6 * widthOf(element.angles);
            double low = element.angles.low;
            for (; kink != all.end() && *kink < element.angles.high - sliver; ++kink) {
                if (*kink > low + sliver) {
                    addPart({std::exchange(low, *kink), *kink});
                }
            }
            addPart({low, element.angles.high});
        }
    }

private:
    /// The motion that one element's polynomials gave the surface, summed along an edge.
    struct Trail {
        std::size_t source = 0;
        bool lastPeriod = true;
        std::array<std::array<Polynomial, 3>, 3> sums{};
    };

    /// The spindle's angles at which an end of the corner or of the straight edge enters or leaves.
    [[nodiscard]] std::vector<double> kinks() const {
        std::vector<double> found;
        if (slices_.empty() || cutter_.contact == ContactKind::Continuous) {
            return found;
        }
        const std::array ends{std::pair(slices_.front().heights.low, slices_.front().lowerArc),
                              std::pair(slices_.back().heights.low, slices_.back().lowerArc),
                              std::pair(slices_.back().heights.high, slices_.back().upperArc)};
        for (std::size_t edge = 0; edge < (mesh_.even ? 1 : tips_.size()); ++edge) {
            for (const auto& [height, arc] : ends) {
                for (const double end : {arc.low, arc.high}) {
                    const double angle = end + cutter_.twist(edge) * height - tips_[edge];
                    found.push_back(angle - mesh_.angle * std::floor(angle / mesh_.angle));
                }
            }
        }
        std::ranges::sort(found);
        return found;
    }

    void addPart(Interval part) {
        const Interval own = mesh_.elements[index_].angles;
        const double share = widthOf(part) / widthOf(own);
        for (const Node& node : share < 0.5 ? partNodes() : elementNodes()) {
            const double spindle = part.low + node.at * widthOf(part);
            addNode(spindle, node.weight * share,
                    share == 1.0 ? node.basis : basisAt((spindle - own.low) / widthOf(own)));
        }
    }

    void addNode(double spindle, double weight, const Polynomial& rows) {
        Element& element = mesh_.elements[index_];
        Matrix3 stiffness{};
        Matrix3 damping{};
        bool cuts = false;
        for (std::size_t edge = 0; edge < tips_.size(); ++edge) {
            const double slope = cutter_.pitchSlope(edge);
            const auto take = [&](const EdgePoint& point) {
                const EdgeAxes axes = point.slice.axesAt(point.sine, point.cosine);
                const Vector3 force = cutter_.law.cutting(axes);
                addProduct(point.width, force, axes.normal, stiffness);
                if (mesh_.damped) {
                    addProduct(point.width * cutter_.law.damping / point.slice.radius, axes.normal,
                               axes.normal, damping);
                }
                if (!mesh_.even) {
                    addTrail(spindle - cutter_.pitches[edge] - slope * point.height, point.width, force,
                             axes.normal);
                }
                cuts = true;
            };
            if (cutter_.contact == ContactKind::Continuous) {
                take({slices_.front(), slices_.front().width, 0.0, 1.0, 0.0});
            } else {
                forCuttingPoints(slices_,
                                 {spindle + tips_[edge], cutter_.twist(edge), cutter_.feedAngle,
                                  std::abs(slope) * wavesPerRadian_},
                                 take);
            }
        }
        if (!cuts) {
            return;
        }
        forPairs(element.gain, [&](std::size_t row, std::size_t column, double* corner) {
            addOuter(weight * stiffness[row][column], rows, rows, mesh_.side(), corner);
        });
        if (mesh_.damped) {
            forPairs(element.damping, [&](std::size_t row, std::size_t column, double* corner) {
                addOuter(weight * damping[row][column], rows, rows, mesh_.side(), corner);
            });
        }
        for (const Trail& trail : trails_) {
            // With a pitch shorter than the element, the edge meets what the element itself left.
            const bool own = trail.source == index_ && !trail.lastPeriod;
            forPairs(
                own ? element.gain : echoOf(trail), [&](std::size_t row, std::size_t column, double* corner) {
                    addOuter(own ? -weight : weight, rows, trail.sums[row][column], mesh_.side(), corner);
                });
        }
        trails_.clear();
    }

    /// The edge ahead passed this point at the spindle's angle `then`.
    void addTrail(double then, double width, const Vector3& force, const Vector3& normal) {
        const bool lastPeriod = then < 0.0;
        then += lastPeriod ? mesh_.angle : 0.0;
        const auto found = std::ranges::upper_bound(mesh_.elements, then, {},
                                                    [](const Element& each) { return each.angles.low; });
        const auto source =
            static_cast<std::size_t>(std::max<std::ptrdiff_t>(found - mesh_.elements.begin() - 1, 0));
        auto trail = std::ranges::find_if(trails_, [&](const Trail& each) {
            return each.source == source && each.lastPeriod == lastPeriod;
        });
        if (trail == trails_.end()) {
            trail = trails_.insert(trail, {source, lastPeriod});
        }
        const Interval angles = mesh_.elements[source].angles;
        const Polynomial columns = basisAt(std::clamp((then - angles.low) / widthOf(angles), 0.0, 1.0));
        for (const Direction row : mesh_.directions) {
            for (const Direction column : mesh_.directions) {
                const double factor = width * force[indexOf(row)] * normal[indexOf(column)];
                Polynomial& sum = trail->sums[indexOf(row)][indexOf(column)];
                for (std::size_t k = 0; k < terms; ++k) {
                    sum[k] += factor * columns[k];
                }
            }
        }
    }

    Block& echoOf(const Trail& trail) {
        std::vector<Echo>& echoes = mesh_.elements[index_].echoes;
        const auto found = std::ranges::find_if(echoes, [&](const Echo& each) {
            return each.element == trail.source && each.lastPeriod == trail.lastPeriod;
        });
        return found != echoes.end() ? found->gain
                                     : echoes
                                           .emplace_back(Echo{trail.source, trail.lastPeriod,
                                                              Block(mesh_.side() * mesh_.side())})
                                           .gain;
    }

    /// Hands over each pair of flexible directions, with the corner of their part of the block.
    template <typename Use>
    void forPairs(Block& block, const Use& use) const {
        for (std::size_t column = 0; column < mesh_.directions.size(); ++column) {
            for (std::size_t row = 0; row < mesh_.directions.size(); ++row) {
                use(indexOf(mesh_.directions[row]), indexOf(mesh_.directions[column]),
                    &block[terms * (column * mesh_.side() + row)]);
            }
        }
    }

    const Cutter& cutter_;
    std::span<const Slice> slices_;
    double wavesPerRadian_;
    Mesh& mesh_;
    std::vector<double> tips_;  ///< their angles when the spindle's is 0
    std::size_t index_ = 0;     ///< of the element at hand
    std::vector<Trail> trails_; ///< of the node at hand
};

} // namespace

void loadShapedGains(const Cutter& cutter, std::span<const Slice> slices, double wavesPerRadian, Mesh& mesh) {
    ShapedGains(cutter, slices, wavesPerRadian, mesh).load();
}

} // namespace chatter::floquet
