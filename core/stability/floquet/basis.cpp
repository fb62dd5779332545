#include "core/stability/floquet/basis.h"

#include <boost/math/quadrature/gauss.hpp>

namespace chatter::floquet {
namespace {

template <unsigned Count>
std::span<const Node> gaussNodes() {
    static_assert(Count % 2 == 0);
    static const std::vector<Node> nodes = [] {
        using Rule = boost::math::quadrature::gauss<double, Count>;
        std::vector<Node> all;
        for (std::size_t i = 0; i < Count; ++i) {
            const double at = 0.5 + (i % 2 == 0 ? 0.5 : -0.5) * Rule::abscissa()[i / 2];
            all.push_back({at, Rule::weights()[i / 2] / 2.0, basisAt(at)});
        }
        return all;
    }();
    return nodes;
}

} // namespace

std::span<const Node> elementNodes() {
    return gaussNodes<10>();
}

std::span<const Node> partNodes() {
    return gaussNodes<6>();
}

std::span<const Node> fineNodes() {
    return gaussNodes<30>();
}

} // namespace chatter::floquet
