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
    Narrowness,     ///< its share of its band: a mode that noise drives fills the band
    LastingNarrowness,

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
    LastingHarmonicGap, ///< its distance over the spacing of the harmonics
    LastingOnFolded,

    // The company that it keeps.
    SideBands, ///< evidence of lines a whole number of tooth frequencies away
    SideBandLevel,
    SpindleSideBands,     ///< the same for any few spindle frequencies
    SideBandsOnHarmonics, ///< as period doubling has them, and run-out too
    SumTones,             ///< the same at the frequency of another strong line, which needs no speed
    Overtone,             ///< the tool leaves the cut in each cycle
    OvertoneLevel,        ///< overtones as strong as the tone make a series
    SeriesLevel,          ///< it is a higher member of a series that is not the spindle's
    SeriesShare,          ///< of the other lines' amplitudes, on one such series: the whole signal repeats
    LastingSideBands,
    LastingOvertone,
    Strangers, ///< other lines that nothing forces, each counted by how much it wanders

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
    LongAge,      ///< ln of its age in windows
    Seconds,      ///< its age. There is no hurry over a tone that was there from the start.
    Duty,         ///< the part of its life in which it was seen
    LevelRange,   ///< ln of the scatter of its level over what noise causes
    PitchRange,   ///< the same of its frequency
    Roughness, ///< ln of the bend of its frequency over what noise causes: a motor changes its pitch smoothly
    OrderWander, ///< as Wander, of its frequency over the spindle's
    RatioWaver,  ///< as Waver, of its level over the rest: forced lines all follow the force
    Drowned,     ///< dB by which it once stood higher over most frequencies, as a pump does in air
    Lateness,    ///< windows from the start of the cut to its own

    // What its band has done, leaving out all that repeats with the spindle.
    BandSwell, ///< in this cut: the lesser of its own, and that against the forced vibration
    BandOverForced,
    LastingBandShare,
    BandFlicker,  ///< chatter saturates, so its band holds its level while its lines come and go
    BandContrast, ///< over the bands beside it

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
    CutAge, ///< in windows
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

/// Whether more of a feature speaks for chatter. Training cannot turn that round. Either is for those
/// that say what kind of cut it is, and those of which chatter has more than a pump but less than noise.
enum class Sign { Against = -1, Either = 0, For = 1 };

/// One spectrum is noisy, so many features are means over their track's last window, or last six.
enum class Mean { None, Window, Lasting };

struct FeatureKind {
    std::string_view name;
    Sign sign = Sign::Either;
    /// Values beyond these count as these.
    double low = 0.0;
    double high = 0.0;
    Mean mean = Mean::None;
};

/// In the order of Feature.
inline constexpr std::array<FeatureKind, featureCount> featureKinds{{
    {"prominence", Sign::For, 8.0, 50.0, Mean::Window},
    {"share", Sign::For, -35.0, 0.0, Mean::Window},
    {"dominance", Sign::For, -6.0, 15.0, Mean::Window},
    {"local_share", Sign::Either, -20.0, 0.0, Mean::Window},
    {"over_harmonics", Sign::For, -30.0, 20.0, Mean::Window},
    {"over_neighbours", Sign::For, -10.0, 40.0, Mean::Window},
    {"band_share", Sign::For, -20.0, 0.0, Mean::Window},
    {"pedestal", Sign::Either, -3.0, 20.0, Mean::Window},
    {"skirts", Sign::For, 0.0, 30.0, Mean::Window},
    {"narrowness", Sign::For, -8.0, 0.0, Mean::Window},
    {"lasting_narrowness", Sign::For, -6.0, 0.0, Mean::Lasting},
    {"on_harmonic", Sign::Against, 0.0, 1.0, Mean::Window},
    {"off_harmonic", Sign::For, 0.0, 3.0, Mean::Window},
    {"on_tooth_harmonic", Sign::Against, 0.0, 1.0, Mean::Window},
    {"off_tooth_harmonic", Sign::For, 0.0, 0.03, Mean::Window},
    {"off_given_tooth_harmonic", Sign::For, 0.01, 0.1, Mean::Window},
    {"on_folded_harmonic", Sign::Against, 0.0, 1.0, Mean::Window},
    {"on_folded_tooth_harmonic", Sign::Against, 0.0, 1.0, Mean::Window},
    {"half_order", Sign::For, 0.0, 1.0, Mean::Window},
    {"run_out_level", Sign::Either, -40.0, 0.0, Mean::Window},
    {"low_order", Sign::Against, 0.0, 1.0, Mean::Window},
    {"was_forced", Sign::Against, 0.0, 1.0},
    {"on_mains", Sign::Against, 0.0, 1.0, Mean::Window},
    {"lasting_harmonic_gap", Sign::For, 0.0, 0.1, Mean::Lasting},
    {"lasting_on_folded", Sign::Against, 0.0, 1.0, Mean::Lasting},
    {"side_bands", Sign::For, 0.0, 2.0, Mean::Window},
    {"side_band_level", Sign::Either, -40.0, 0.0, Mean::Window},
    {"spindle_side_bands", Sign::For, 0.0, 2.0, Mean::Window},
    {"side_bands_on_harmonics", Sign::Either, 0.0, 2.0, Mean::Window},
    {"sum_tones", Sign::For, 0.0, 2.0, Mean::Window},
    {"overtone", Sign::For, 0.0, 1.0, Mean::Window},
    {"overtone_level", Sign::Against, -20.0, 0.0, Mean::Window},
    {"series_level", Sign::Against, -30.0, 0.0, Mean::Window},
    {"series_share", Sign::Against, 0.3, 1.0, Mean::Window},
    {"lasting_side_bands", Sign::For, 0.0, 2.0, Mean::Lasting},
    {"lasting_overtone", Sign::For, 0.0, 1.0, Mean::Lasting},
    {"strangers", Sign::For, 0.0, 4.0, Mean::Window},
    {"age", Sign::For, 0.0, 4.0},
    {"over_quiet", Sign::For, 0.0, 40.0},
    {"predates", Sign::Against, 0.0, 20.0},
    {"swell", Sign::For, 0.0, 30.0},
    {"swell_over_forced", Sign::For, 0.0, 30.0},
    {"swell_over_breadth", Sign::For, 0.0, 30.0},
    {"swell_over_all", Sign::For, 0.0, 20.0},
    {"slope", Sign::For, -4.0, 1.0},
    {"below_peak", Sign::Against, 0.0, 12.0},
    {"flicker", Sign::Against, 2.0, 10.0},
    {"waver", Sign::For, 0.0, 2.5},
    {"wander", Sign::For, 0.0, 3.5},
    {"drift", Sign::For, -9.0, -4.5},
    {"glide", Sign::Against, 0.01, 0.06},
    {"level_held", Sign::Against, 0.0, 6.0},
    {"pitch_held", Sign::Against, 0.0, 6.0},
    {"indifference", Sign::Against, 2.0, 15.0},
    {"rest_followed", Sign::For, -6.0, 15.0},
    {"long_age", Sign::Either, 1.0, 3.5},
    {"seconds", Sign::For, 0.0, 1.0},
    {"duty", Sign::For, 0.6, 1.0},
    {"level_range", Sign::Either, 0.0, 2.5},
    {"pitch_range", Sign::For, 0.0, 3.5},
    {"roughness", Sign::For, 0.3, 2.8},
    {"order_wander", Sign::For, 0.0, 2.5},
    {"ratio_waver", Sign::Either, 0.0, 2.0},
    {"drowned", Sign::Against, 0.0, 15.0},
    {"lateness", Sign::Either, -2.0, 4.0},
    {"band_swell", Sign::For, 0.0, 20.0},
    {"band_over_forced", Sign::For, -15.0, 20.0},
    {"lasting_band_share", Sign::For, -15.0, 0.0},
    {"band_flicker", Sign::Against, 0.3, 3.0},
    {"band_contrast", Sign::For, 0.0, 30.0},
    {"aperiodic", Sign::For, -20.0, 0.0, Mean::Window},
    {"aperiodic_swell", Sign::For, 0.0, 25.0},
    {"forced_share", Sign::Either, -20.0, 0.0, Mean::Window},
    {"rest_rise", Sign::For, 0.0, 25.0},
    {"breadth_rise", Sign::For, 0.0, 25.0},
    {"rest_fall", Sign::Against, 0.0, 20.0},
    {"speed_change", Sign::Against, 0.0, 0.03},
    {"tooth_share", Sign::Either, -25.0, 0.0, Mean::Window},
    {"in_cut", Sign::For, 0.0, 1.0},
    {"cut_age", Sign::Either, 0.0, 5.0},
    {"told_cutting", Sign::For, 0.0, 1.0},
    {"from_start", Sign::Either, 0.0, 1.0},
    {"one_edge", Sign::Either, 0.0, 1.0},
    {"teeth_unknown", Sign::Either, 0.0, 1.0},
    {"speed_given", Sign::Either, 0.0, 1.0},
    {"speed_measured", Sign::Either, 0.0, 1.0, Mean::Window},
    {"speed_witnesses", Sign::Either, 0.0, 6.0, Mean::Window},
    {"order", Sign::Either, -0.5, 5.0},
    {"bandwidth", Sign::Either, 0.5, 5.0},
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
