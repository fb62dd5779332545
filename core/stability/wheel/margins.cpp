#include "core/stability/wheel/margins.h"

#include <algorithm>

// On the imaginary axis T_o = L e^(−iπν) / (2i sin πν). Both searches halve the axis, and drop each stretch
// where a disc around L rules out a crossing that beats the best so far.
namespace chatter::wheel {
namespace {

constexpr double shortestStretch = 1e-7; ///< waves; no stretch is halved below this
/// A stretch no longer than this, in which L changes by no greater a fraction, has one crossing at most,
/// unless the locus only grazes.
constexpr double plain = 0.03;
constexpr int maxSecantSteps = 40;

/// The zero of `f` between ends of opposite sign, by the Anderson–Björck rule.
template <class Function>
std::optional<double> zeroBetween(const Function& f, double a, double b) {
    double atA = f(a);
    double atB = f(b);
    if ((atA < 0.0) == (atB < 0.0)) {
        return std::nullopt;
    }
    // Against the smaller end: beside a pole of a faint loop, that is the size of what is balanced.
    const double enough = 1e-6 * std::min(std::abs(atA), std::abs(atB));
    for (int i = 0; i < maxSecantSteps && std::abs(atB) > enough && atA != atB; ++i) {
        const double next = b - atB * (b - a) / (atB - atA);
        const double atNext = f(next);
        if ((atNext < 0.0) != (atB < 0.0)) {
            a = b;
            atA = atB;
        } else {
            atA *= std::abs(atNext) < std::abs(atB) ? 1.0 - atNext / atB : 0.5;
        }
        b = next;
        atB = atNext;
    }
    return b;
}

/// |e^(2πiν) − 1|.
double chord(double waves) {
    // Most stretches end at a pole or midway between two.
    const double offset = std::abs(waves - std::rint(waves));
    return offset == 0.0 || offset == 0.5 ? 4.0 * offset : 2.0 * std::sin(pi * offset);
}

Interval chordsOver(double low, double high) {
    const bool pole = std::floor(high) >= low;
    const bool midway = std::floor(high - 0.5) >= low - 0.5;
    if (pole && midway) {
        return {0.0, 2.0};
    }
    const double atLow = chord(low);
    const double atHigh = chord(high);
    return {pole ? 0.0 : std::min(atLow, atHigh), midway ? 2.0 : std::max(atLow, atHigh)};
}

bool isPlain(const Disc& disc, double length) {
    return length < shortestStretch || (length < plain && disc.radius < plain * magnitude(disc.centre));
}

/// The half wave that holds `likelyWaves` first, since a good crossing rules out most others.
template <class Visit>
void visitAxis(const Loop& loop, double likelyWaves, const Visit& visit) {
    const double low = std::floor(2.0 * std::min(likelyWaves, loop.limit())) / 2.0;
    const double high = std::min(low + 0.5, loop.limit());
    for (const Interval stretch : {Interval{low, high}, {0.0, low}, {high, loop.limit()}}) {
        if (stretch.low < stretch.high) {
            visit(stretch.low, stretch.high);
        }
    }
}

class GainSearch {
public:
    explicit GainSearch(const Loop& loop) : loop_(loop) {}

    std::optional<Margin> run(double likelyWaves) {
        visitAxis(loop_, likelyWaves, [this](double low, double high) { visit(low, high); });
        return reach_ > 0.0 ? std::optional(Margin{-20.0 * std::log10(reach_), waves_}) : std::nullopt;
    }

private:
    /// T_o is real where arg L − πν is an odd multiple of π/2, and is then −|L|² / (2 Re L).
    [[nodiscard]] bool ruledOut(const Disc& disc, double low, double high) const {
        const double size = magnitude(disc.centre);
        const double most = size + disc.radius;
        if (!(disc.centre.real() + disc.radius > 0.0) ||
            most * most < 2.0 * reach_ * (disc.centre.real() - disc.radius) ||
            (most < 2.0 * reach_ && most < reach_ * chordsOver(low, high).low)) {
            return true;
        }
        const double shift = std::arg(disc.centre) / pi + 0.5;
        const double spread = angularRadius(disc.radius, size) / pi;
        return disc.radius < size && std::ceil(low - shift - spread) > high - shift + spread;
    }

    void visit(double low, double high) {
        const Disc disc = loop_.enclose(0.0, low, high);
        if (ruledOut(disc, low, high)) {
            return;
        }
        // Whether arg L turns more slowly than πν, so that the real axis is crossed once in half a wave at
        // most.
        const bool steady = high - low <= 0.5 && disc.radius < (high - low) * magnitude(disc.centre);
        if (!steady && !isPlain(disc, high - low)) {
            visit(low, (low + high) / 2.0);
            visit((low + high) / 2.0, high);
            return;
        }
        const auto offAxis = [this](double waves) {
            return (loop_.at({0.0, waves}) * std::polar(1.0, -pi * waves)).real();
        };
        if (const std::optional<double> waves = zeroBetween(offAxis, low, high)) {
            const Complex value = loop_.at({0.0, *waves});
            if (const double reach = std::norm(value) / (2.0 * value.real()); reach > reach_) {
                reach_ = reach;
                waves_ = *waves;
            }
        }
    }

    const Loop& loop_;
    double reach_ = 0.0; ///< of the locus along the negative real axis
    double waves_ = 0.0;
};

class PhaseSearch {
public:
    explicit PhaseSearch(const Loop& loop) : loop_(loop) {}

    std::optional<Margin> run(double likelyWaves) {
        visitAxis(loop_, likelyWaves, [this](double low, double high) { visit(low, high); });
        return least_ < pi / 2.0 ? std::optional(Margin{least_ / degree, waves_}) : std::nullopt;
    }

private:
    /// Where |T_o| falls only after a pole (`side` 1) and rises only before one (−1), a crossing's margin is
    /// side · arg(−L) − asin(|L|/2) − π/2. Can that be from −π/2 to the least so far?
    [[nodiscard]] bool mayImprove(const Disc& disc, bool after, bool before) const {
        const double size = magnitude(disc.centre);
        if (disc.radius >= size) {
            return true;
        }
        const double most = (size + disc.radius) / 2.0;
        const double spread = angularRadius(disc.radius, size);
        const double below = spread + angularRadius(most, 1.0);
        const double above = spread - (size - disc.radius) / 2.0;
        const auto reaches = [&](double phase) {
            return twoPi * std::floor((phase + above) / twoPi) + least_ + pi / 2.0 > phase - below;
        };
        const double phase = std::arg(-disc.centre);
        return (after && reaches(phase)) || (before && reaches(-phase));
    }

    void visit(double low, double high) {
        const Disc disc = loop_.enclose(0.0, low, high);
        const double size = magnitude(disc.centre);
        const double most = size + disc.radius;
        const Interval chords = chordsOver(low, high);
        if (size - disc.radius > chords.high || !(most >= chords.low)) {
            return;
        }
        // Whether |L| changes more slowly than the chord does where they meet, by a safe factor of 2.
        const double slope = 2.0 * disc.radius / (high - low);
        const bool steady = 4.0 * slope * slope < pi * pi * (4.0 - most * most);
        const double middle = (low + high) / 2.0;
        const double half = std::rint(2.0 * middle) / 2.0;
        const bool oneSide = half <= low || half >= high;
        const bool after = middle - std::floor(middle) < 0.5;
        if (steady && !mayImprove(disc, !oneSide || after, !oneSide || !after)) {
            return;
        }
        if (oneSide && !steady && !pointsWellEnough(disc, low, high)) {
            return;
        }
        if (oneSide && (steady || isPlain(disc, high - low))) {
            readCrossing(low, high);
            return;
        }
        visit(low, oneSide ? middle : half);
        visit(oneSide ? middle : half, high);
    }

    /// arg(−T_o) at `waves`, where L is `value`. The stretch tells the side of the pole: `waves` can round
    /// onto it.
    static double phaseOf(Complex value, double waves, double low, double high) {
        const double pole = std::rint((low + high) / 2.0);
        return std::remainder(std::arg(value) + pi * ((low >= pole ? 0.5 : -0.5) - (waves - pole)), twoPi);
    }

    /// Whether T_o can point left, and so that a rising or a falling crossing beats the least margin so far.
    [[nodiscard]] bool pointsWellEnough(const Disc& disc, double low, double high) const {
        const double size = magnitude(disc.centre);
        const double spread = angularRadius(disc.radius, size) + pi * (high - low) / 2.0;
        const double phase = std::abs(phaseOf(disc.centre, (low + high) / 2.0, low, high));
        return disc.radius >= size || (phase - spread < pi / 2.0 && -phase - spread < least_);
    }

    void readCrossing(double low, double high) {
        const auto outside = [this](double waves) {
            return magnitude(loop_.at({0.0, waves})) - chord(waves);
        };
        const std::optional<double> waves = zeroBetween(outside, low, high);
        if (!waves) {
            return;
        }
        const bool falls = outside(low) >= 0.0;
        const double phase = phaseOf(loop_.at({0.0, *waves}), *waves, low, high);
        const double margin = falls ? phase : -phase;
        if (margin > -pi / 2.0 && margin < least_) {
            least_ = margin;
            waves_ = *waves;
        }
    }

    const Loop& loop_;
    double least_ = pi / 2.0;
    double waves_ = 0.0;
};

} // namespace

std::optional<Margin> gainMargin(const Loop& loop, double likelyWaves) {
    return GainSearch(loop).run(likelyWaves);
}

std::optional<Margin> phaseMargin(const Loop& loop, double likelyWaves) {
    return PhaseSearch(loop).run(likelyWaves);
}

} // namespace chatter::wheel
