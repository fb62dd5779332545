// The wavy surface that one edge leaves for the next, stored by spindle angle so that speed may change.
#pragma once

#include <cstddef>
#include <vector>

namespace chatter {

class Surface {
public:
    /// Begins level at `height`. The next edge comes `lag` radians later, which is at least three steps.
    Surface(double lag, double angleStep, double height);

    /// Stores the height left at this spindle angle. Once in every step.
    void leave(double angle, double height) {
        if (end_ - first_ == points_.size()) {
            grow();
        }
        points_[end_++ & mask_] = {angle, height};
    }

    /// Moves on to what the next edge meets at this spindle angle. Once in every step.
    void follow(double angle) {
        met_ = angle - lag_;
        while (point(2).angle <= met_) {
            ++first_;
        }
    }

    /// The height there, on a cubic through the four nearest points.
    [[nodiscard]] double height() const {
        const double t = (met_ - point(1).angle) / (point(2).angle - point(1).angle);
        const double outer = (t + 1.0) * point(3).height - (t - 2.0) * point(0).height;
        const double inner = (t - 1.0) * point(1).height - t * point(2).height;
        return t * (t - 1.0) * outer * (1.0 / 6.0) + (t + 1.0) * (t - 2.0) * inner * 0.5;
    }

private:
    struct Point {
        double angle = 0.0;
        double height = 0.0;
    };

    [[nodiscard]] const Point& point(std::size_t offset) const { return points_[(first_ + offset) & mask_]; }
    void grow();

    std::vector<Point> points_; ///< a ring whose size is a power of two
    std::size_t mask_ = 0;
    std::size_t first_ = 0;
    std::size_t end_ = 0;
    double lag_;
    double met_ = 0.0;
};

} // namespace chatter
