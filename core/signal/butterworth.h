// Streaming Butterworth filters, by the bilinear transform with the corners kept in place.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace chatter {

/// Falls by 24 dB an octave beyond each corner, where its gain is 1/√2. Corners lie below half the rate.
class Butterworth {
public:
    static Butterworth lowPass(double cornerHz, double rateHz);
    static Butterworth bandPass(double lowHz, double highHz, double rateHz);

    /// Forgets the past, as if the input had always been `level`: an offset then causes no transient.
    void restart(double level);

    /// Filters the next samples in place.
    void apply(std::span<double> samples);

    /// How many samples a transient takes to fall by 80 dB.
    [[nodiscard]] std::size_t settlingFrames() const;

private:
    /// (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²), in transposed direct form II.
    struct Section {
        double b0 = 0.0;
        double b1 = 0.0;
        double b2 = 0.0;
        double a1 = 0.0;
        double a2 = 0.0;
        double first = 0.0;
        double second = 0.0;
    };

    /// Appends (n1 s + n0) / (s² + d1 s + d0), with s in units of twice the rate.
    void addSection(double n1, double n0, double d1, double d0);

    std::vector<Section> sections_;
};

} // namespace chatter
