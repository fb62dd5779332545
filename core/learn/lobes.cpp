#include "core/learn/lobes.h"

#include "core/base/units.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

// Single precision and loops without branches, so that the compiler takes four values at a time.
namespace chatter::learn {
namespace {

/// The step in frequency over the distance to the nearest pole: the angle by which a receptance turns.
constexpr float nodeAngle = 0.33F;
/// A mode with a peak below this share of the highest gets no nodes of its own.
constexpr float slightPeak = 0.04F;
/// No limit lies more than the inverse of this above the lowest.
constexpr float faintGain = 0.025F;
/// A crossing below this share of the greatest is no rival for the tone.
constexpr float rivalGain = 0.5F;

/// arg(x + iy) / π, to 0.002.
inline float halfTurns(float x, float y) {
    const float across = std::abs(x);
    const float up = std::abs(y);
    const float lean = (up - across) / (up + across + 1e-30F);
    const float acute = 0.25F + lean * (0.3095F - 0.0611F * lean * lean);
    return std::copysign(0.5F - std::copysign(0.5F - acute, x), y);
}

} // namespace

std::size_t Lobes::placeNodes(std::span<const DrawnMode> modes, Nodes& hz) {
    const float highest = std::ranges::max(modes, {}, &DrawnMode::peak).peak();
    std::array<float, std::tuple_size_v<decltype(Draw::slots)>> centres{};
    auto widths = centres;
    std::size_t poles = 0;
    for (const DrawnMode& mode : modes) {
        if (mode.peak() >= slightPeak * highest) {
            centres[poles] = mode.hz;
            widths[poles++] = mode.hz * mode.damping * mode.hz * mode.damping;
        }
    }
    const auto [lowest, top] = std::ranges::minmax(std::span(centres).first(poles));
    std::size_t count = 0;
    for (float at = 0.4F * lowest; count < mostNodes;) {
        hz[count++] = at;
        if (at > 2.0F * top) {
            break;
        }
        float nearest = INFINITY;
        for (std::size_t pole = 0; pole < poles; ++pole) {
            nearest = std::min(nearest, (at - centres[pole]) * (at - centres[pole]) + widths[pole]);
        }
        at += nodeAngle * std::sqrt(nearest);
    }
    return count;
}

Lobes::Lobes(std::span<const DrawnMode> modes, const MeanForce& force) {
    Nodes hz;
    const std::size_t nodes = placeNodes(modes, hz);
    // In µm/N and N/µm for a millimetre, so that squares stay in range.
    constexpr float ofCompliance = 1e6F;
    constexpr float ofForce = 1e-9F;
    constexpr float back = 1.0F / (ofCompliance * ofForce);
    std::array<Nodes, 2> real;
    std::array<Nodes, 2> imaginary;
    for (std::size_t axis = 0; axis < 2; ++axis) {
        std::fill_n(real[axis].begin(), nodes, 0.0F);
        std::fill_n(imaginary[axis].begin(), nodes, 0.0F);
    }
    for (const DrawnMode mode : modes) {
        Nodes& re = real[mode.inY ? 1 : 0];
        Nodes& im = imaginary[mode.inY ? 1 : 0];
        const float perHz = 1.0F / mode.hz;
        for (std::size_t i = 0; i < nodes; ++i) {
            const float ratio = hz[i] * perHz;
            const float elastic = 1.0F - ratio * ratio;
            const float viscous = 2.0F * mode.damping * ratio;
            const float size = ofCompliance * mode.compliance / (elastic * elastic + viscous * viscous);
            re[i] += size * elastic;
            im[i] -= size * viscous;
        }
    }
    // The eigenvalues are mean ± root.
    const float xx = ofForce * force.xx / 2.0F;
    const float yy = ofForce * force.yy / 2.0F;
    const float coupling = ofForce * force.xy * ofForce * force.yx;
    Nodes meanRe, meanIm, rootRe, rootIm; // NOLINT(cppcoreguidelines-init-variables)
    for (std::size_t i = 0; i < nodes; ++i) {
        meanRe[i] = back * (xx * real[0][i] + yy * real[1][i]);
        meanIm[i] = back * (xx * imaginary[0][i] + yy * imaginary[1][i]);
        const float halfRe = xx * real[0][i] - yy * real[1][i];
        const float halfIm = xx * imaginary[0][i] - yy * imaginary[1][i];
        const float re = halfRe * halfRe - halfIm * halfIm +
                         coupling * (real[0][i] * real[1][i] - imaginary[0][i] * imaginary[1][i]);
        const float im =
            2.0F * halfRe * halfIm + coupling * (real[0][i] * imaginary[1][i] + imaginary[0][i] * real[1][i]);
        const float size = std::sqrt(re * re + im * im);
        rootRe[i] = back * std::sqrt(std::abs(size + re) / 2.0F);
        rootIm[i] = back * std::copysign(std::sqrt(std::abs(size - re) / 2.0F), im);
    }
    float side = 1.0F;
    float highest = 0.0F;
    for (std::size_t i = 0; i < nodes; ++i) {
        const std::size_t before = std::max<std::size_t>(i, 1) - 1;
        side *= std::copysign(1.0F, rootRe[i] * rootRe[before] + rootIm[i] * rootIm[before]);
        real[0][i] = meanRe[i] + side * rootRe[i];
        real[1][i] = meanRe[i] - side * rootRe[i];
        imaginary[0][i] = meanIm[i] + side * rootIm[i];
        imaginary[1][i] = meanIm[i] - side * rootIm[i];
        highest = std::max(highest, 2.0F * (rootRe[i] - meanRe[i]));
    }
    faint_ = std::max(faintGain * highest, 1e-6F);
    addPieces(nodes, hz, real[0], imaginary[0]);
    addPieces(nodes, hz, real[1], imaginary[1]);
    // Pieces of no gain fill up the last four.
    for (; count_ % 4 != 0; ++count_) {
        for (Pieces* part : {&hz_, &hzStep_, &phase_, &phaseStep_, &gain_, &gainStep_}) {
            (*part)[count_] = 0.0F;
        }
    }
}

void Lobes::addPieces(std::size_t nodes, const Nodes& hz, const Nodes& real, const Nodes& imaginary) {
    Nodes phase;
    for (std::size_t i = 0; i < nodes; ++i) {
        phase[i] = 0.5F + halfTurns(-real[i], -imaginary[i]);
    }
    for (std::size_t i = 0; i + 1 < nodes; ++i) {
        const std::size_t from = real[i] < real[i + 1] ? i : i + 1;
        const std::size_t to = 2 * i + 1 - from;
        if (-2.0F * real[from] > faint_) {
            hz_[count_] = hz[from];
            hzStep_[count_] = hz[to] - hz[from];
            phase_[count_] = phase[from];
            phaseStep_[count_] = phase[to] - phase[from];
            gain_[count_] = -2.0F * real[from];
            gainStep_[count_] = -2.0F * (real[to] - real[from]);
            imaginary_[count_] = imaginary[from];
            imaginaryStep_[count_++] = imaginary[to] - imaginary[from];
        }
    }
}

float Lobes::cross(float period) {
    // Positive floats are in the order of their bits, and only whole numbers are compared four at a time.
    auto greatest = std::bit_cast<std::int32_t>(faint_);
    const std::size_t count = count_ / 4 * 4;
    for (std::size_t i = 0; i < count; ++i) {
        const float waves = std::min(hz_[i] * period, 1e6F) - phase_[i] + 2.0F;
        const float step = hzStep_[i] * period - phaseStep_[i];
        const float past = waves - static_cast<float>(static_cast<std::int32_t>(waves));
        const float at = (step > 0.0F ? 1.0F - past : past) / (std::abs(step) + 1e-9F);
        const float gain = gain_[i] + at * gainStep_[i];
        foundAt_[i] = at;
        found_[i] = at <= 1.0F ? gain : 0.0F;
        greatest = std::max(greatest, std::bit_cast<std::int32_t>(found_[i]));
    }
    return std::bit_cast<float>(greatest);
}

float Lobes::cross(float period, const Regeneration& regeneration) {
    float greatest = faint_;
    for (std::size_t i = 0; i < count_; ++i) {
        found_[i] = foundAt_[i] = 0.0F;
        if (gain_[i] > rivalGain * greatest) {
            crossPiece(i, period, regeneration);
            greatest = std::max(greatest, found_[i]);
        }
    }
    return greatest;
}

void Lobes::crossPiece(std::size_t piece, float period, const Regeneration& regeneration) {
    const float first = hz_[piece] * period * Regeneration::stepsPerWave;
    const float span = hzStep_[piece] * period * Regeneration::stepsPerWave;
    const float damping = regeneration.damping / Regeneration::stepsPerWave;
    if (std::max(first, first + span) + 2.0F >= static_cast<float>(regeneration.values.size())) {
        // The lobes are so close that only their floor counts.
        found_[piece] = gain_[piece] * std::max(0.0F, 1.0F - damping * first);
        return;
    }
    const auto loopAt = [&](float at) {
        const float place = first + at * span;
        const auto below = static_cast<std::size_t>(place);
        const std::complex<float> factor = regeneration.values[below] + std::complex(0.0F, damping * place) +
                                           (place - static_cast<float>(below)) *
                                               (regeneration.values[below + 1] - regeneration.values[below]);
        const float re = -(gain_[piece] + at * gainStep_[piece]) / 2.0F;
        const float im = imaginary_[piece] + at * imaginaryStep_[piece];
        return std::complex(re * factor.real() - im * factor.imag(), re * factor.imag() + im * factor.real());
    };
    const int steps = 1 + static_cast<int>(std::abs(span) / 2.0F);
    std::complex<float> from = loopAt(0.0F);
    for (int step = 1; step <= steps; ++step) {
        const std::complex<float> to = loopAt(static_cast<float>(step) / static_cast<float>(steps));
        if ((from.imag() > 0.0F) != (to.imag() > 0.0F)) {
            const float at = (static_cast<float>(step) + to.imag() / (from.imag() - to.imag())) /
                             static_cast<float>(steps);
            if (const float gain = -loopAt(at).real(); gain > found_[piece]) {
                found_[piece] = gain;
                foundAt_[piece] = at;
            }
        }
        from = to;
    }
}

std::array<Lobes::Crossing, 2> Lobes::strongest(float greatest) const {
    std::array<Crossing, 2> best{Crossing{rivalGain * greatest}, Crossing{rivalGain * greatest}};
    for (std::size_t i = 0; i < count_; ++i) {
        if (found_[i] > best[1].gain) {
            best[1] = {found_[i], hz_[i] + foundAt_[i] * hzStep_[i]};
            if (best[1].gain > best[0].gain) {
                std::swap(best[0], best[1]);
            }
        }
    }
    return best;
}

} // namespace chatter::learn
