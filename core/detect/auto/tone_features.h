// What the scorer is told of a tone: each feature's name, its range, and which way it may count.
#pragma once

#include "core/detect/auto/spectrum.h"

#include <array>
#include <string_view>

namespace chatter::tones {

enum class Feature : std::size_t {
    // How loud the tone is, in dB.
    Prominence,     ///< over the noise beside it
    Share,          ///< of the channel's power, hum and known background aside
    Dominance,      ///< over all the rest
    LocalShare,     ///< of the power within an octave
    OverHarmonics,  ///< over the strongest other harmonic of the spindle
    OverNeighbours, ///< over the harmonics beside it
    BandShare,      ///< of all that does not repeat in its band
    Pedestal,       ///< the noise around it over that farther off: it sits on a mode
    Skirts,         ///< the same, lines included

    // What may force it. Evidence runs from 0 to 1.
    OnHarmonic,
    OffHarmonic, ///< ln of 1 plus its distance in standard deviations
    OnToothHarmonic,
    OffToothHarmonic,      ///< its distance over its frequency
    OffGivenToothHarmonic, ///< the same at the given speed, in case the tone has drawn the measured one to
                           ///< itself
    OnFoldedHarmonic,
    OnFoldedToothHarmonic,
    HalfOrder,   ///< midway between harmonics of the teeth, where period doubling lies
    RunOutLevel, ///< dB over it of the strongest harmonic that neither the teeth nor period doubling explain
    LowOrder,    ///< unbalance and eccentricity force the first few harmonics
    WasForced,   ///< it was a low harmonic of the teeth, before the speed was lost
    OnMains,

    // The company that it keeps.
    SideBands, ///< evidence of lines a whole number of tooth frequencies away
    SideBandLevel,
    SpindleSideBands,     ///< the same for any few spindle frequencies
    SideBandsOnHarmonics, ///< as period doubling has them, and run-out too
    SumTones,             ///< the same at the frequency of another strong line, which needs no speed
    Overtone,             ///< the tool leaves the cut in each cycle
    OvertoneLevel,        ///< overtones as strong as the tone make a series
    SeriesLevel,          ///< it is a higher member of a series that is not the spindle's

    // What it has done.
    Age,       ///< in windows
    OverQuiet, ///< dB over the least that there has been at its frequency
    Predates,  ///< dB by which the rest has risen more than it has
    Swell,
    SwellOverForced,
    SwellOverBreadth,
    SwellOverAll, ///< the least of those, and of the same over the rest
    Slope,        ///< dB in half a window
    BelowPeak,    ///< dB, within two windows
    Flicker,      ///< noise through a mode comes and goes
    Waver,        ///< ln of its flicker over what noise causes
    Wander,       ///< ln of the same of its frequency
    Drift,        ///< ln of that move over its frequency, noise aside
    Glide,        ///< it sweeps, like a voice or a motor running up
    LevelHeld,    ///< in windows
    PitchHeld,
    Indifference, ///< dB by which the rest has moved while it stayed
    RestFollowed, ///< dB by which the rest has risen since just before it began

    // The whole signal.
    Aperiodic,      ///< dB of the power that does not repeat with the spindle
    AperiodicSwell, ///< its rise in this cut, against most frequencies
    ForcedShare,    ///< dB of the rest that is on harmonics
    RestRise,       ///< dB over the rest's quietest
    BreadthRise,
    RestFall,    ///< dB under its loudest
    SpeedChange, ///< within a window
    ToothShare,  ///< dB of the rest that is on harmonics of two or more teeth
    InCut,
    ToldCutting,

    // The kind of cut, which decides how much the others say.
    FromStart, ///< the tone's beginning was not heard
    OneEdge,
    TeethUnknown,
    SpeedGiven,
    SpeedMeasured,
    SpeedWitnesses, ///< harmonics that are neither this tone nor its overtones
    Order,          ///< ln of its frequency over that of the teeth
    Bandwidth,      ///< the same of half the rate

    Count,
};

inline constexpr auto featureCount = static_cast<std::size_t>(Feature::Count);

/// Whether more of a feature speaks for chatter. Training cannot turn that round.
enum class Sign { Against = -1, Either = 0, For = 1 };

struct FeatureKind {
    std::string_view name;
    Sign sign = Sign::Either;
    /// Values beyond these count as these.
    double low = 0.0;
    double high = 0.0;
    bool averaged = false; ///< over the track's last window, since one spectrum is noisy
};

/// In the order of Feature.
inline constexpr std::array<FeatureKind, featureCount> featureKinds{{
    {"prominence", Sign::For, 8.0, 50.0, true},
    {"share", Sign::For, -35.0, 0.0, true},
    {"dominance", Sign::For, -6.0, 15.0, true},
    {"local_share", Sign::For, -20.0, 0.0, true},
    {"over_harmonics", Sign::For, -30.0, 20.0, true},
    {"over_neighbours", Sign::For, -10.0, 40.0, true},
    {"band_share", Sign::For, -20.0, 0.0, true},
    {"pedestal", Sign::For, -3.0, 20.0, true},
    {"skirts", Sign::For, 0.0, 30.0, true},
    {"on_harmonic", Sign::Against, 0.0, 1.0, true},
    {"off_harmonic", Sign::For, 0.0, 3.0, true},
    {"on_tooth_harmonic", Sign::Against, 0.0, 1.0, true},
    {"off_tooth_harmonic", Sign::For, 0.0, 0.03, true},
    {"off_given_tooth_harmonic", Sign::For, 0.01, 0.1, true},
    {"on_folded_harmonic", Sign::Against, 0.0, 1.0, true},
    {"on_folded_tooth_harmonic", Sign::Against, 0.0, 1.0, true},
    {"half_order", Sign::For, 0.0, 1.0, true},
    {"run_out_level", Sign::Against, -40.0, 0.0, true},
    {"low_order", Sign::Against, 0.0, 1.0, true},
    {"was_forced", Sign::Against, 0.0, 1.0, false},
    {"on_mains", Sign::Against, 0.0, 1.0, true},
    {"side_bands", Sign::For, 0.0, 2.0, true},
    {"side_band_level", Sign::For, -40.0, 0.0, true},
    {"spindle_side_bands", Sign::For, 0.0, 2.0, true},
    {"side_bands_on_harmonics", Sign::Either, 0.0, 2.0, true},
    {"sum_tones", Sign::For, 0.0, 2.0, true},
    {"overtone", Sign::For, 0.0, 1.0, true},
    {"overtone_level", Sign::Against, -20.0, 0.0, true},
    {"series_level", Sign::Against, -30.0, 0.0, true},
    {"age", Sign::For, 0.0, 4.0, false},
    {"over_quiet", Sign::For, 0.0, 40.0, false},
    {"predates", Sign::Against, 0.0, 20.0, false},
    {"swell", Sign::For, 0.0, 30.0, false},
    {"swell_over_forced", Sign::For, 0.0, 30.0, false},
    {"swell_over_breadth", Sign::For, 0.0, 30.0, false},
    {"swell_over_all", Sign::For, 0.0, 20.0, false},
    {"slope", Sign::For, -4.0, 1.0, false},
    {"below_peak", Sign::Against, 0.0, 12.0, false},
    {"flicker", Sign::Against, 2.0, 10.0, false},
    {"waver", Sign::For, 0.0, 2.5, false},
    {"wander", Sign::For, 0.0, 3.5, false},
    {"drift", Sign::For, -9.0, -4.5, false},
    {"glide", Sign::Against, 0.01, 0.06, false},
    {"level_held", Sign::Against, 0.0, 6.0, false},
    {"pitch_held", Sign::Against, 0.0, 6.0, false},
    {"indifference", Sign::Against, 2.0, 15.0, false},
    {"rest_followed", Sign::For, -6.0, 15.0, false},
    {"aperiodic", Sign::For, -20.0, 0.0, true},
    {"aperiodic_swell", Sign::For, 0.0, 25.0, false},
    {"forced_share", Sign::Either, -20.0, 0.0, true},
    {"rest_rise", Sign::For, 0.0, 25.0, false},
    {"breadth_rise", Sign::For, 0.0, 25.0, false},
    {"rest_fall", Sign::Against, 0.0, 20.0, false},
    {"speed_change", Sign::Against, 0.0, 0.03, false},
    {"tooth_share", Sign::Either, -25.0, 0.0, true},
    {"in_cut", Sign::For, 0.0, 1.0, false},
    {"told_cutting", Sign::For, 0.0, 1.0, false},
    {"from_start", Sign::Either, 0.0, 1.0, false},
    {"one_edge", Sign::Either, 0.0, 1.0, false},
    {"teeth_unknown", Sign::Either, 0.0, 1.0, false},
    {"speed_given", Sign::Either, 0.0, 1.0, false},
    {"speed_measured", Sign::Either, 0.0, 1.0, true},
    {"speed_witnesses", Sign::Either, 0.0, 6.0, true},
    {"order", Sign::Either, -0.5, 5.0, false},
    {"bandwidth", Sign::Either, 0.5, 5.0, false},
}};

/// Each from 0 to 1 over its range.
struct FeatureValues : std::array<float, featureCount> {
    void set(Feature feature, double value) {
        const auto index = static_cast<std::size_t>(feature);
        const FeatureKind& kind = featureKinds[index];
        (*this)[index] =
            static_cast<float>(std::clamp((value - kind.low) / (kind.high - kind.low), 0.0, 1.0));
    }

    /// In the feature's own unit.
    [[nodiscard]] double get(Feature feature) const {
        const auto index = static_cast<std::size_t>(feature);
        return std::lerp(featureKinds[index].low, featureKinds[index].high, double{(*this)[index]});
    }
};

} // namespace chatter::tones
