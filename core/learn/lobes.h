// The zero-order lobes of one drawn machine, as straight pieces of its loop's eigenvalues.
#pragma once

#include "core/learn/draw.h"

#include <array>
#include <complex>
#include <cstddef>
#include <span>

namespace chatter::learn {

/// The mean force of all edges against a displacement in x and y, for a metre of depth.
struct MeanForce {
    float xx = 0.0F;
    float xy = 0.0F;
    float yx = 0.0F;
    float yy = 0.0F;
};

/// Regeneration by edges of uneven pitch, or with process damping.
struct Regeneration {
    static constexpr float stepsPerWave = 24.0F;
    /// The mean of 1 − e^(−iωτ), at even steps of the waves between two edges.
    std::span<const std::complex<float>> values;
    float damping = 0.0F; ///< adds i times this for each wave
};

/// Large, and meant for the stack.
class Lobes {
public:
    struct Crossing {
        float gain = 0.0F; ///< 1 over the depth at which it begins to chatter
        float hz = 0.0F;
    };

    Lobes(std::span<const DrawnMode> modes, const MeanForce& force);

    /// Finds the crossings for this time between two edges. Returns the greatest gain.
    float cross(float period);
    float cross(float period, const Regeneration& regeneration);
    /// Of those just found: the greatest, and the next if it comes near. One that is missing is at 0 Hz.
    [[nodiscard]] std::array<Crossing, 2> strongest(float greatest) const;

private:
    static constexpr std::size_t mostNodes = 512;
    using Nodes = std::array<float, mostNodes>;
    using Pieces = std::array<float, 2 * mostNodes>;

    static std::size_t placeNodes(std::span<const DrawnMode> modes, Nodes& hz);
    void addPieces(std::size_t nodes, const Nodes& hz, const Nodes& real, const Nodes& imaginary);
    void crossPiece(std::size_t piece, float period, const Regeneration& regeneration);

    // A piece begins at its end of greater gain. The gain is −2 Re μ, and a crossing lies where the waves
    // between two edges, less the phase, are whole.
    std::size_t count_ = 0;
    float faint_ = 0.0F;
    Pieces hz_, hzStep_, phase_, phaseStep_, gain_, gainStep_, imaginary_, imaginaryStep_;
    Pieces found_, foundAt_;
};

} // namespace chatter::learn
