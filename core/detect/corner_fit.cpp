#include "core/detect/corner_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace chatter {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
// Where no stable window bounds the box: a tenth beyond the last chattering one.
constexpr double freeMargin = 0.1;

/// The least values that are still inside the box.
using Corner = std::vector<double>;

/// On every axis but `ignored`.
bool inside(const BoxSample& sample, const Corner& corner, std::size_t ignored) {
    for (std::size_t axis = 0; axis < corner.size(); ++axis) {
        if (axis != ignored && sample.values[axis] < corner[axis]) {
            return false;
        }
    }
    return true;
}

class Search {
public:
    Search(std::span<const BoxSample> samples, double chatterWeight, double stableWeight)
        : chatterWeight_(chatterWeight),
          stableWeight_(stableWeight),
          falling_(samples.front().values.size()) {
        for (std::size_t axis = 0; axis < falling_.size(); ++axis) {
            for (const BoxSample& sample : samples) {
                falling_[axis].push_back(&sample);
            }
            std::ranges::sort(falling_[axis], std::greater{},
                              [axis](const BoxSample* sample) { return sample->values[axis]; });
        }
    }

    /// Leaves out this share of the chattering weight on each axis.
    [[nodiscard]] Corner trimmed(double share) const {
        Corner corner(falling_.size());
        for (std::size_t axis = 0; axis < corner.size(); ++axis) {
            double held = 0.0;
            for (const BoxSample* sample : falling_[axis]) {
                if (sample->chatter && (share == 0.0 || held < 1.0 - share)) {
                    corner[axis] = sample->values[axis];
                    held += gain(*sample);
                }
            }
        }
        return corner;
    }

    /// Moves one face at a time to its best place. Returns the share of hits less that of false alarms.
    double improve(Corner& corner) const {
        double score = -infinity;
        for (double before = -2.0; score != before;) {
            before = score;
            for (std::size_t axis = 0; axis < corner.size(); ++axis) {
                moveFace(corner, axis, score);
            }
        }
        return score;
    }

private:
    [[nodiscard]] double gain(const BoxSample& sample) const {
        return sample.weight / (sample.chatter ? chatterWeight_ : -stableWeight_);
    }

    void moveFace(Corner& corner, std::size_t axis, double& score) const {
        constexpr double rounding = 1e-9;
        const std::vector<const BoxSample*>& order = falling_[axis];
        double sum = 0.0;
        bool caught = false;
        for (std::size_t index = 0; index < order.size(); ++index) {
            const BoxSample& sample = *order[index];
            if (inside(sample, corner, axis)) {
                sum += gain(sample);
                caught = caught || sample.chatter;
            }
            const bool tied =
                index + 1 < order.size() && order[index + 1]->values[axis] == sample.values[axis];
            if (caught && !tied && sum > score + rounding) {
                score = sum;
                corner[axis] = sample.values[axis];
            }
        }
    }

    double chatterWeight_;
    double stableWeight_;
    std::vector<std::vector<const BoxSample*>> falling_; ///< by each axis
};

/// Each stable sample outside is kept out by the face that it is farthest from, which moves halfway to it.
Corner widened(std::span<const BoxSample> samples, const Corner& found) {
    const std::size_t axes = found.size();
    Corner tight(axes, infinity);
    for (const BoxSample& sample : samples) {
        if (sample.chatter && inside(sample, found, axes)) {
            std::ranges::transform(tight, sample.values, tight.begin(), std::ranges::min);
        }
    }
    std::vector<double> margins(axes, infinity);
    std::vector<double> gaps(axes);
    for (const BoxSample& sample : samples) {
        std::ranges::transform(tight, sample.values, gaps.begin(), std::minus{});
        const auto widest = std::ranges::max_element(gaps);
        if (!sample.chatter && *widest > 0.0) {
            double& margin = margins[static_cast<std::size_t>(widest - gaps.begin())];
            margin = std::min(margin, *widest / 2.0);
        }
    }
    const double least = std::ranges::min(margins);
    const double spare = std::isinf(least) ? freeMargin : std::max(least, freeMargin);
    std::ranges::transform(tight, margins, tight.begin(), [spare](double edge, double margin) {
        return edge - (std::isinf(margin) ? spare : margin);
    });
    return tight;
}

} // namespace

std::vector<double> fitCorner(std::span<const BoxSample> samples) {
    double chatterWeight = 0.0;
    double stableWeight = 0.0;
    for (const BoxSample& sample : samples) {
        (sample.chatter ? chatterWeight : stableWeight) += sample.weight;
    }
    if (chatterWeight <= 0.0 || stableWeight <= 0.0) {
        return {};
    }
    const Search search(samples, chatterWeight, stableWeight);
    Corner best = search.trimmed(0.0);
    double bestScore = search.improve(best);
    // Strays can hold one face at a time in place, so the search also starts without them.
    for (const double share : {0.05, 0.15, 0.3, 0.5}) {
        Corner corner = search.trimmed(share);
        if (const double score = search.improve(corner); score > bestScore) {
            bestScore = score;
            best = std::move(corner);
        }
    }
    return widened(samples, best);
}

} // namespace chatter
