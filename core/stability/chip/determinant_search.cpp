#include "core/stability/chip/determinant_search.h"

#include "core/base/units.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <cmath>

namespace chatter::chip {
namespace {

using Complex = std::complex<double>;

/// Depths rise by this factor until one is unstable; the limit is then closed in to this share.
constexpr double stepUp = 1.3;
constexpr double closeEnough = 0.002;
/// Of the determinant's logarithm over a step. A root beside the step changes it by up to π.
constexpr double largestChange = 1.2;
constexpr int maxHalvings = 14;

/// Counts the turns of the determinant, which is real at both ends of the contour.
class Winding {
public:
    Winding(const Determinant& loop, double depth, std::stop_token stop)
        : loop_(loop), depth_(depth), stop_(std::move(stop)) {
        const std::vector<double> steps = loop.frequencies();
        Point from = at(0.0);
        for (std::size_t i = 1; i < steps.size(); ++i) {
            const Point to = at(steps[i]);
            follow(from, to, 0);
            from = to;
        }
        last_ = steps.back();
    }

    [[nodiscard]] int roots() const { return static_cast<int>(std::lround(-phase_ / pi)); }

    /// Just past the limit, the root lies where the phase falls fastest.
    [[nodiscard]] Crossing crossing() const {
        Crossing found{.depth = depth_, .roots = roots(), .locusOmega = steepestOmega_};
        if (roots() == 1) {
            const bool flip = steepestOmega_ > 0.5 * last_;
            found.kind = flip ? Bifurcation::Flip : Bifurcation::Fold;
            found.locusOmega = flip ? last_ : 0.0;
        }
        found.omega = loop_.chatterFrequency(found);
        return found;
    }

private:
    struct Point {
        double omega = 0.0;
        Complex logarithm;
    };

    [[nodiscard]] Point at(double omega) const {
        return {omega, stop_.stop_requested() ? Complex() : loop_.logDeterminant(omega, depth_)};
    }

    void follow(const Point& from, const Point& to, int halvings) {
        const Complex change = to.logarithm - from.logarithm;
        const double turn = std::remainder(change.imag(), twoPi);
        const double middle = 0.5 * (from.omega + to.omega);
        if (std::hypot(change.real(), turn) > largestChange && halvings < maxHalvings) {
            const Point between = at(middle);
            follow(from, between, halvings + 1);
            follow(between, to, halvings + 1);
            return;
        }
        phase_ += turn;
        if (const double slope = turn / (to.omega - from.omega); slope < steepest_) {
            steepest_ = slope;
            steepestOmega_ = middle;
        }
    }

    const Determinant& loop_;
    double depth_;
    std::stop_token stop_;
    double last_ = 0.0;
    double phase_ = 0.0;
    double steepest_ = 0.0;
    double steepestOmega_ = 0.0;
};

/// The test of one depth of a DepthSearch.
class Trial {
public:
    Trial(const DepthSearch& search, double depth, const std::stop_token& stop)
        : depth_(depth), loop_(search.loopAt(depth)) {
        if (!loop_) {
            doubt_ = search.tooLarge;
            return;
        }
        winding_ = std::make_shared<const Winding>(*loop_, depth, stop);
        if (stop.stop_requested() || winding_->roots() < 0) {
            doubt_ = say::loopCannotBeFollowed();
        }
    }

    [[nodiscard]] double depth() const { return depth_; }
    [[nodiscard]] const Message& doubt() const { return doubt_; }
    // These need no doubt.
    [[nodiscard]] int roots() const { return winding_->roots(); }
    [[nodiscard]] bool stable() const { return roots() == 0; }
    [[nodiscard]] Crossing crossing() const { return winding_->crossing(); }

private:
    double depth_;
    std::shared_ptr<const Determinant> loop_;
    std::shared_ptr<const Winding> winding_;
    Message doubt_;
};

Crossing boundaryBetween(const DepthSearch& search, Trial low, Trial high, const std::stop_token& stop) {
    while (high.depth() > low.depth() * (1.0 + closeEnough / 2.0)) {
        Trial middle(search, 0.5 * (low.depth() + high.depth()), stop);
        if (!middle.doubt().empty()) {
            break;
        }
        (middle.stable() == low.stable() ? low : high) = std::move(middle);
    }
    Crossing found = (low.stable() ? high : low).crossing();
    found.depth = 0.5 * (low.depth() + high.depth());
    found.roots = low.stable() ? 2 : -2;
    return found;
}

} // namespace

int unstableRootsOf(const Determinant& loop, double depth) {
    return Winding(loop, depth, {}).roots();
}

Crossings searchDepths(const DepthSearch& search, const std::stop_token& stop) {
    constexpr double stride = 1.2;
    constexpr double shallowest = 1e-9;
    Trial low(search, std::min(search.first, search.deepest), stop);
    while (low.doubt().empty() && !low.stable() && low.depth() > shallowest) {
        low = Trial(search, low.depth() / 2.0, stop);
    }
    if (!low.doubt().empty() || !low.stable()) {
        return {.doubt = low.doubt().empty() ? say::loopCannotBeFollowed() : low.doubt()};
    }
    Crossings found{.searched = low.depth()};
    while (low.depth() < (low.stable() ? std::max(search.deepest, search.furthest) : search.deepest) &&
           !found.last) {
        const double end = low.depth() < search.deepest ? search.deepest : search.furthest;
        Trial high(search, std::min(stride * low.depth(), end), stop);
        if (!high.doubt().empty()) {
            found.doubt = high.doubt();
            break;
        }
        if (high.stable() != low.stable()) {
            found.list.push_back(boundaryBetween(search, low, high, stop));
        }
        found.searched = high.depth();
        found.last = high.roots() >= hopelessRoots && !search.mayRecover;
        low = std::move(high);
    }
    return found;
}

Crossings firstLimit(const Determinant& loop, Interval depths, std::optional<double> likely,
                     const std::stop_token& stop) {
    std::vector<double> guesses;
    if (likely) {
        guesses = {*likely * (1.0 + closeEnough), *likely * (1.0 - closeEnough)};
    }
    std::optional<Winding> unstable;
    while (depths.high > depths.low * (unstable ? 1.0 + closeEnough : 1.0)) {
        double depth =
            unstable ? 0.5 * (depths.low + depths.high) : std::min(stepUp * depths.low, depths.high);
        if (!guesses.empty()) {
            depth = guesses.back() > depths.low && guesses.back() < depths.high ? guesses.back() : depth;
            guesses.pop_back();
        }
        const Winding winding(loop, depth, stop);
        if (stop.stop_requested() || winding.roots() < 0) {
            return {.doubt = say::loopCannotBeFollowed()};
        }
        if (winding.roots() == 0) {
            depths.low = depth;
        } else {
            depths.high = depth;
            unstable.emplace(winding);
        }
    }
    if (!unstable) {
        return {};
    }
    Crossing limit = unstable->crossing();
    limit.depth = 0.5 * (depths.low + depths.high);
    return {.list = {limit}, .last = true};
}

} // namespace chatter::chip
