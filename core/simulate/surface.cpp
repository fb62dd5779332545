#include "core/simulate/surface.h"

namespace chatter {

Surface::Surface(double lag, double angleStep, double height) : points_(1), lag_(lag) {
    for (auto stepsAgo = static_cast<std::size_t>(lag / angleStep) + 3; stepsAgo > 0; --stepsAgo) {
        leave(-static_cast<double>(stepsAgo) * angleStep, height);
    }
}

void Surface::grow() {
    std::vector<Point> larger(2 * points_.size());
    for (std::size_t offset = 0; offset < points_.size(); ++offset) {
        larger[offset] = point(offset);
    }
    first_ = 0;
    end_ = points_.size();
    mask_ = larger.size() - 1;
    points_ = std::move(larger);
}

} // namespace chatter
