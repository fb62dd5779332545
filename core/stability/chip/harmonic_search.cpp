#include "core/stability/chip/harmonic_search.h"

#include "core/stability/chip/frequency_model.h"
#include "core/stability/chip/harmonic_loci.h"
#include "core/stability/chip/harmonic_loop.h"
#include "core/stability/chip/pairing.h"
#include "core/wording/stability.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter::chip {
namespace {

/// The limits have settled when half as many harmonics again move them by less than this share.
constexpr double settled = 0.003;
constexpr double moreHarmonics = 1.5;
constexpr double leastHarmonics = 4.0;
/// A locus smaller than this in the middle of a piece cannot reach −1 within it.
constexpr double faintestFollowed = 0.4;
/// A piece is straight enough at this bend over its size; a parabola is then right to about 0.02 %.
constexpr double straight = 0.004;
constexpr int mostHalvings = 12;
constexpr int maxSpectra = 600;
/// Of the lowest zero-order limit: where a search by the determinant starts.
constexpr double surelyStable = 0.3;

/// One locus over a piece of the contour.
struct Arc {
    Complex from;
    Complex middle;
    Complex to;

    [[nodiscard]] Complex bend() const { return middle - 0.5 * (from + to); }
    /// For t from −1 to 1.
    [[nodiscard]] Complex at(double t) const { return middle + 0.5 * t * (to - from) - t * t * bend(); }
};

/// Finds the crossings of one loop.
class HarmonicScan {
public:
    HarmonicScan(const HarmonicLoop& loop, double depth, std::stop_token stop)
        : loop_(loop), frequencies_(loop.frequencies()), depth_(depth), stop_(std::move(stop)) {}

    /// Nothing if it was stopped, or the loci are past following.
    std::optional<std::vector<Crossing>> run() {
        Spectrum from = spectrum(0.0);
        for (std::size_t i = 1; i < frequencies_.size() && !failed_; ++i) {
            Spectrum to = spectrum(frequencies_[i]);
            search(from, to, 0);
            from = std::move(to);
        }
        return failed_ ? std::nullopt : std::optional(found_);
    }

private:
    Spectrum spectrum(double omega) {
        failed_ = failed_ || stop_.stop_requested() || ++spectra_ > maxSpectra;
        std::optional<Spectrum> found = failed_ ? std::nullopt : loop_.spectrum(omega);
        failed_ = !found;
        return std::move(found).value_or(Spectrum());
    }

    void search(const Spectrum& from, const Spectrum& to, int halvings) {
        const Spectrum middle = spectrum(0.5 * (from.omega + to.omega));
        std::vector<Complex> values = middle.values;
        std::erase_if(values, [&](Complex value) { return std::abs(value) * depth_ < faintestFollowed; });
        const std::vector<Complex> before = continued(values, from);
        const std::vector<Complex> after = continued(values, to);
        const Interval piece{from.omega, to.omega};
        std::vector<Crossing> found;
        bool sure = true;
        for (std::size_t i = 0; i < values.size(); ++i) {
            const Arc arc{from.factor * before[i], middle.factor * values[i], to.factor * after[i]};
            sure = read(arc, piece, found) && sure;
        }
        if (sure || halvings == mostHalvings) {
            found_.insert(found_.end(), found.begin(), found.end());
        } else {
            search(from, middle, halvings + 1);
            search(middle, to, halvings + 1);
        }
    }

    /// Adds the arc's crossings. False if the piece must be halved to be sure of them.
    bool read(const Arc& arc, const Interval& piece, std::vector<Crossing>& found) const {
        const double bend = std::abs(arc.bend());
        if (distanceToCritical(arc.middle, depth_) > 0.5 * std::abs(arc.to - arc.from) + 2.0 * bend) {
            return true;
        }
        const auto [lowest, highest] = std::minmax({arc.from.imag(), arc.middle.imag(), arc.to.imag()});
        if (lowest > 2.0 * bend || highest < -2.0 * bend) {
            return true;
        }
        bool sure = bend < straight * std::abs(arc.middle);
        for (const double side : {-1.0, 1.0}) {
            const Complex end = side < 0.0 ? arc.from : arc.to;
            const double omega = side < 0.0 ? piece.low : piece.high;
            const int roots = (arc.middle.imag() > 0.0) == (side < 0.0) ? 1 : -1;
            if (isReal(end) && (omega == 0.0 || omega == frequencies_.back())) {
                // Here the locus meets its mirror image: one real multiplier, at +1 or at −1.
                add(end, omega, roots, side < 0.0 ? Bifurcation::Fold : Bifurcation::Flip, found);
            } else if ((end.imag() > 0.0) != (arc.middle.imag() > 0.0)) {
                const double t = onAxis(arc, side);
                add(arc.at(t), std::lerp(piece.low, piece.high, 0.5 * (t + 1.0)), 2 * roots,
                    Bifurcation::Hopf, found);
            }
        }
        // A parabola that turns back within the piece may cross twice between two samples.
        const double rise = std::abs((arc.to - arc.from).imag());
        const double sag = std::abs(arc.bend().imag());
        return sure && (rise > 4.0 * sag || lowest > sag || highest < -sag);
    }

    /// Between the middle and one side, by bisection.
    static double onAxis(const Arc& arc, double side) {
        constexpr int halvings = 40;
        double inner = 0.0;
        for (int count = 0; count < halvings; ++count) {
            const double t = 0.5 * (inner + side);
            ((arc.at(t).imag() > 0.0) == (arc.middle.imag() > 0.0) ? inner : side) = t;
        }
        return inner;
    }

    void add(Complex locus, double omega, int roots, Bifurcation kind, std::vector<Crossing>& found) const {
        if (locus.real() * depth_ <= -1.0) {
            found.push_back({-1.0 / locus.real(), omega, roots, kind, omega});
        }
    }

    const HarmonicLoop& loop_;
    std::vector<double> frequencies_;
    double depth_;
    std::stop_token stop_;
    std::vector<Crossing> found_;
    int spectra_ = 0;
    bool failed_ = false;
};

/// Sorts them. A root cannot leave before it came: within the accuracy that is mended, and beyond it false.
bool putInOrder(std::vector<Crossing>& list) {
    std::ranges::sort(list, {}, &Crossing::depth);
    int roots = 0;
    for (std::size_t i = 0; i < list.size(); ++i) {
        if (roots + list[i].roots < 0 && i + 1 < list.size() &&
            list[i + 1].depth < (1.0 + settled) * list[i].depth) {
            list[i].depth = list[i + 1].depth;
            std::swap(list[i], list[i + 1]);
        }
        roots += list[i].roots;
        if (roots < 0) {
            return false;
        }
    }
    return true;
}

/// The crossings at which stable bands end.
std::vector<Crossing*> boundaries(Crossings& crossings) {
    std::vector<Crossing*> found;
    int roots = 0;
    for (Crossing& crossing : crossings.list) {
        if (roots == 0 || roots + crossing.roots == 0) {
            found.push_back(&crossing);
        }
        roots += crossing.roots;
    }
    return found;
}

/// Whether each boundary of `one` up to `depth` is also a boundary of `other`.
bool confirms(Crossings& other, Crossings& one, double depth) {
    const std::vector<Crossing*> others = boundaries(other);
    return std::ranges::all_of(boundaries(one), [&](const Crossing* crossing) {
        return crossing->depth > depth || std::ranges::any_of(others, [&](const Crossing* partner) {
                   return std::abs(partner->depth / crossing->depth - 1.0) < settled;
               });
    });
}

/// Whether the loci of another loop pass through the same boundaries, which spares following them.
bool meetsLoci(const HarmonicLoop& other, Crossings& crossings) {
    return std::ranges::all_of(boundaries(crossings), [&](const Crossing* crossing) {
        const Spectrum spectrum = other.spectrum(crossing->locusOmega).value_or(Spectrum());
        return std::ranges::any_of(spectrum.values, [&](Complex value) {
            return std::abs(1.0 + crossing->depth * spectrum.factor * value) < settled;
        });
    });
}

/// Enough to couple each resonance with its mirror image, and for uneven edges to feel them pass.
int firstHarmonics(const AveragedLoop& mean) {
    const double toMirror = 2.0 * mean.plant().structure().highestResonance() / repeatFrequency(mean);
    const double toEdges = std::min(mean.lobeSpacing() / repeatFrequency(mean), 2.0 * toMirror);
    return static_cast<int>(
        std::min(std::max(toMirror, toEdges) + leastHarmonics, maxHarmonics / moreHarmonics));
}

} // namespace

HarmonicSearch::HarmonicSearch(const AveragedLoop& mean, std::optional<int> harmonics)
    : mean_(mean), chooses_(!harmonics), harmonics_(harmonics.value_or(firstHarmonics(mean))) {}

Crossings HarmonicSearch::crossingsWith(int harmonics, double depth, const std::stop_token& stop) {
    if (!HarmonicLoop::fits(mean_, harmonics, depth)) {
        return {.doubt = say::tooManyFrequencies()};
    }
    const HarmonicLoop loop(mean_, harmonics, depth);
    std::optional<std::vector<Crossing>> list =
        crowded_ ? std::nullopt : HarmonicScan(loop, depth, stop).run();
    if (list && putInOrder(*list)) {
        Crossings found{.list = std::move(*list)};
        for (Crossing* crossing : boundaries(found)) {
            crossing->omega = loop.chatterFrequency(*crossing);
        }
        return found;
    }
    crowded_ = true;
    if (known_.unstableRoots(known_.searched) > 0) {
        return {.list = known_.list, .last = true};
    }
    const double stable =
        known_.searched > 0.0 ? known_.searched : surelyStable * std::min(depth, mean_.lowestLimit());
    Crossings found = firstLimit(loop, {stable, depth}, likely_, stop);
    likely_ = found.list.empty() ? std::nullopt : std::optional(found.list.front().depth);
    // A limit at the very start means that the start was not stable after all.
    if (likely_ && known_.searched == 0.0 && *likely_ < (1.0 + settled) * stable) {
        return {.doubt = say::tooManyFrequencies()};
    }
    found.list.insert(found.list.begin(), known_.list.begin(), known_.list.end());
    return found;
}

Crossings HarmonicSearch::crossings(double depth, const std::stop_token& stop) {
    known_ = settle(depth, stop);
    known_.searched = depth;
    if (!known_.last) {
        std::erase_if(known_.list, [&](const Crossing& crossing) { return crossing.depth > depth; });
    }
    return known_;
}

Crossings HarmonicSearch::settle(double depth, const std::stop_token& stop) {
    // A little deeper, so that a limit near `depth` has its partner.
    const double searched = (1.0 + 2.0 * settled) * depth;
    if (!chooses_) {
        return crossingsWith(harmonics_, searched, stop);
    }
    std::optional<Crossings> coarse;
    while (true) {
        const int more = static_cast<int>(moreHarmonics * harmonics_);
        if (more > maxHarmonics) {
            return {.doubt = say::limitHasNotSettled(maxHarmonics)};
        }
        Crossings fine = crossingsWith(more, searched, stop);
        if (!fine.doubt.empty() ||
            (!crowded_ && meetsLoci(HarmonicLoop(mean_, harmonics_, searched), fine))) {
            return fine;
        }
        if (!coarse) {
            coarse = crossingsWith(harmonics_, searched, stop);
        }
        if (coarse->doubt.empty() && confirms(*coarse, fine, depth) && confirms(fine, *coarse, depth)) {
            return fine;
        }
        coarse = std::move(fine);
        harmonics_ = more;
    }
}

Crossings HarmonicSearch::crossingsOverDepths(DepthSearch search, const std::stop_token& stop) {
    search.tooLarge = say::tooManyFrequencies();
    search.loopAt = [this](double depth) {
        return HarmonicLoop::fits(mean_, harmonics_, depth)
                   ? std::make_unique<HarmonicLoop>(mean_, harmonics_, depth)
                   : nullptr;
    };
    while (true) {
        Crossings found = searchDepths(search, stop);
        if (!chooses_ || found.list.empty() || stop.stop_requested()) {
            return found;
        }
        harmonics_ = static_cast<int>(moreHarmonics * harmonics_);
        if (harmonics_ > maxHarmonics) {
            return {.doubt = say::limitHasNotSettled(maxHarmonics)};
        }
        const auto agrees = [&](double depth, bool stable) {
            const std::unique_ptr<Determinant> loop = search.loopAt(depth);
            return loop && (unstableRootsOf(*loop, depth) == 0) == stable;
        };
        if (std::ranges::all_of(found.list, [&](const Crossing& crossing) {
                return agrees(crossing.depth * (1.0 - settled), crossing.roots > 0) &&
                       agrees(crossing.depth * (1.0 + settled), crossing.roots < 0);
            })) {
            return found;
        }
    }
}

std::vector<std::vector<NyquistPlot::Sample>> HarmonicSearch::loci(double depth) const {
    return unfoldedLoci(mean_, chooses_ ? static_cast<int>(moreHarmonics * harmonics_) : harmonics_, depth);
}

} // namespace chatter::chip
