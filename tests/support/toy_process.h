// A process that the product does not know, written as a real one would be.
#pragma once

#include "core/process/process_kind.h"

#include <cmath>

namespace chatter::test {

/// One edge that cuts a groove.
struct Parting {
    double k = 0.0; ///< N/m², in both directions
    double feedPerRev = 0.0;

    static const ProcessKind& kind();

    bool operator==(const Parting&) const = default;
};

inline const ProcessKind& Parting::kind() {
    static const ProcessKind kind{.name = "parting",
                                  .menu = "&Parting",
                                  .blank = [] { return Process(Parting()); },
                                  .keys = {{"k_n_per_mm2", "Blade coefficient", "N/mm²", newtonPerMm2,
                                            key_range::coefficients, Need::Required, fieldAt<&Parting::k>},
                                           {"feed_mm_per_rev", "Feed", "mm/rev", millimetre, key_range::feeds,
                                            Need::Required, fieldAt<&Parting::feedPerRev>}},
                                  .depthIsWidth = true,
                                  .engagement =
                                      [](const Process& process) {
                                          const auto& parting = process.as<Parting>();
                                          return Engagement{.law = {.kt = parting.k, .kn = parting.k},
                                                            .feedPerEdge = parting.feedPerRev,
                                                            .diameter = 0.05,
                                                            .sweptWidth = pi * 0.05};
                                      }};
    return kind;
}

inline constexpr std::string_view partingSetup = R"(format = 1
name = "Blade"

[[mode]]
frequency_hz = 500
damping_ratio = 0.05
stiffness_n_per_m = 1e7

[parting]
k_n_per_mm2 = 1000
feed_mm_per_rev = 0.1
)";

/// Tlusty's least limit of that setup: 2 k ζ (1 + ζ) / K.
inline constexpr double partingLimit = 2.0 * 1e7 * 0.05 * 1.05 / 1e9;

/// The bottom of its fastest lobe below this speed. The tone there is fn √(1 + 2ζ).
inline double partingWorstSpeedRpm(double belowRpm) {
    const double ratio = std::sqrt(1.0 + 2.0 * 0.05);
    const double phase = 0.5 + std::atan(ratio) / pi;
    const double perMinute = 60.0 * 500.0 * ratio;
    return perMinute / (std::ceil(perMinute / belowRpm - phase) + phase);
}

} // namespace chatter::test
