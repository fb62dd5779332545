// The loop shows all its eigenvalues between 0 and Ω/2. Each such piece belongs in truth to one of the bands
// from hΩ/2 to (h + 1)Ω/2, and in an odd band it runs backwards and is mirrored.
#include "core/stability/chip/harmonic_loci.h"

#include "core/stability/chip/pairing.h"

#include <algorithm>
#include <cmath>
#include <deque>

namespace chatter::chip {
namespace {

using Locus = std::vector<NyquistPlot::Sample>;

constexpr int samplesPerStep = 6;
/// Of the largest locus, and never above the next: smaller ones are left out.
constexpr double faintShare = 0.08;
constexpr double alwaysDrawn = 0.9;

struct Piece {
    std::vector<double> omegas;
    std::vector<Complex> values; ///< without the factor that all share, which vanishes at 0
    std::vector<Complex> loop;
    double size = 0.0;
    double leftmost = 0.0;   ///< the gain at which it crosses the negative axis; 0 if it does not
    std::size_t telling = 0; ///< the sample there, or else the largest
    int band = 0;
    bool used = false;
};

/// Nothing if too many eigenvalues matter.
std::optional<std::vector<Piece>> piecesOf(const HarmonicLoop& loop, double depth) {
    const std::vector<double> steps = loop.frequencies();
    std::vector<Piece> pieces;
    std::vector<Complex> values;
    for (std::size_t i = 0; i <= (steps.size() - 1) * samplesPerStep; ++i) {
        const std::size_t step = std::min(i / samplesPerStep, steps.size() - 2);
        const double share = static_cast<double>(i - step * samplesPerStep) / samplesPerStep;
        const std::optional<Spectrum> spectrum =
            loop.spectrum(std::lerp(steps[step], steps[step + 1], share));
        if (!spectrum) {
            return std::nullopt;
        }
        // Room for loci that rise from nothing.
        values.resize(std::max(values.size(), spectrum->values.size()));
        values = continued(values, *spectrum);
        pieces.resize(values.size());
        for (std::size_t index = 0; index < values.size(); ++index) {
            pieces[index].omegas.push_back(spectrum->omega);
            pieces[index].values.push_back(values[index]);
            pieces[index].loop.push_back(depth * spectrum->factor * values[index]);
        }
    }
    return pieces;
}

void measure(Piece& piece) {
    const std::vector<Complex>& loop = piece.loop;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const double gain = std::abs(loop[i]);
        const bool crosses = isReal(loop[i]) || (i > 0 && loop[i].imag() * loop[i - 1].imag() < 0.0);
        if (crosses && -loop[i].real() > piece.leftmost) {
            piece.leftmost = -loop[i].real();
            piece.telling = i;
        }
        piece.size = std::max(piece.size, gain);
    }
    // Beside the origin a crossing tells nothing of the piece.
    constexpr double worthTelling = 0.2;
    if (piece.leftmost < std::min(worthTelling * piece.size, alwaysDrawn)) {
        piece.leftmost = 0.0;
        piece.telling = static_cast<std::size_t>(
            std::ranges::max_element(loop, {}, [](Complex value) { return std::norm(value); }) -
            loop.begin());
    }
}

/// The piece that goes on from this one, at its upper end or its lower. They mirror each other there.
Piece* neighbour(std::vector<Piece>& pieces, const Piece& piece, bool upwards) {
    constexpr double meeting = 0.03;
    const bool atHalf = (piece.band % 2 == 0) == upwards;
    const auto end = [atHalf](const Piece& each) {
        return atHalf ? each.values.back() : each.values.front();
    };
    if (isReal(end(piece)) || (piece.band == 0 && !upwards)) {
        return nullptr;
    }
    Piece* found = nullptr;
    double nearest = meeting * std::abs(end(piece));
    for (Piece& other : pieces) {
        if (const double apart = std::abs(std::conj(end(other)) - end(piece));
            !other.used && apart < nearest) {
            nearest = apart;
            found = &other;
        }
    }
    return found;
}

std::deque<const Piece*> chainFrom(Piece& seed, std::vector<Piece>& pieces) {
    std::deque<const Piece*> chain{&seed};
    seed.used = true;
    for (const int step : {1, -1}) {
        for (const Piece* last = &seed;;) {
            Piece* next = neighbour(pieces, *last, step > 0);
            // Where another harmonic takes over, the lap is still finished, unless that part decides too.
            if (next == nullptr ||
                (next->band != last->band + step && (last != &seed || next->leftmost > 1.0))) {
                break;
            }
            next->band = last->band + step;
            next->used = true;
            step > 0 ? chain.push_back(next) : chain.push_front(next);
            last = next;
        }
    }
    return chain;
}

void append(const Piece& piece, double repeat, Locus& locus) {
    const std::size_t count = piece.loop.size();
    const bool mirrored = piece.band % 2 == 1;
    const int order = (piece.band + 1) / 2;
    for (std::size_t step = locus.empty() ? 0 : 1; step < count; ++step) {
        const std::size_t i = mirrored ? count - 1 - step : step;
        const Complex loop = isReal(piece.loop[i]) ? piece.loop[i].real() : piece.loop[i];
        locus.push_back({{0.0, order * repeat + (mirrored ? -piece.omegas[i] : piece.omegas[i])},
                         mirrored ? std::conj(loop) : loop});
    }
}

} // namespace

std::vector<Locus> unfoldedLoci(const AveragedLoop& mean, int harmonics, double depth) {
    if (!HarmonicLoop::fits(mean, harmonics, depth)) {
        return {};
    }
    const double faint = std::min(searchedLocus, faintShare * depth / mean.lowestLimit());
    const HarmonicLoop loop(mean, harmonics, depth, faint);
    std::vector<Piece> pieces = piecesOf(loop, depth).value_or(std::vector<Piece>());
    if (pieces.empty()) {
        return {};
    }
    std::ranges::for_each(pieces, measure);
    const double largest = std::ranges::max(pieces, {}, &Piece::size).size;
    const double least = std::min({std::max(faintShare * largest, faint), largest, alwaysDrawn});
    std::erase_if(pieces, [&](const Piece& piece) { return piece.size < least; });
    std::ranges::sort(pieces, std::greater(),
                      [](const Piece& piece) { return std::pair(piece.leftmost, piece.size); });
    for (Piece& piece : pieces) {
        const int order = loop.strongestOrder(piece.omegas[piece.telling], piece.loop[piece.telling] / depth);
        piece.band = order >= 0 ? 2 * order : -2 * order - 1;
    }
    std::vector<Locus> loci;
    for (Piece& seed : pieces) {
        if (!seed.used) {
            Locus& locus = loci.emplace_back();
            for (const Piece* piece : chainFrom(seed, pieces)) {
                append(*piece, repeatFrequency(mean), locus);
            }
        }
    }
    return loci;
}

} // namespace chatter::chip
