// Dataset 58 of the Universal File Format: one function, such as a time record or an FRF, at one point.
#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <string>

namespace chatter {

/// The format's own numbers. A file may hold others.
enum class UffFunction {
    Unknown = 0,
    Time = 1,
    AutoSpectrum = 2,
    CrossSpectrum = 3,
    Frf = 4,
    Transmissibility = 5,
    Coherence = 6,
    SpectralDensity = 9,
    Spectrum = 12
};

/// The format's own numbers. A file may hold others.
enum class UffQuantity {
    Unknown = 0,
    Displacement = 8,
    ReactionForce = 9,
    Velocity = 11,
    Acceleration = 12,
    ExcitationForce = 13,
    Pressure = 15,
    Time = 17,
    Frequency = 18,
    SoundPressure = 21
};

/// Text is UTF-8 here, and empty where the file has NONE.
struct UffPoint {
    std::string name;
    int node = 0;
    int direction = 0; ///< 1 to 3 for X, Y and Z, negative against the axis; 0 for a scalar

    bool operator==(const UffPoint&) const = default;
};

struct UffAxis {
    UffQuantity quantity = UffQuantity::Unknown;
    std::string label;
    std::string unit;

    bool operator==(const UffAxis&) const = default;
};

struct UffHeader {
    std::array<std::string, 5> text; ///< free lines, of which the first is the title
    UffFunction function = UffFunction::Unknown;
    UffPoint response;
    UffPoint reference;
    bool complex = false;
    bool doublePrecision = true;
    bool even = true; ///< else each value has its own x, and start and step mean nothing
    std::int64_t count = 0;
    double start = 0.0;
    double step = 0.0;
    UffAxis abscissa;
    UffAxis numerator;
    UffAxis denominator;

    bool operator==(const UffHeader&) const = default;
};

struct UffValue {
    double x = 0.0;
    std::complex<double> y;
};

/// Dataset 164: how many of the file's units make a metre and a newton.
struct UffUnits {
    double perMetre = 1.0;
    double perNewton = 1.0;
};

} // namespace chatter
