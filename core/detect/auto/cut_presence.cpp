#include "core/detect/auto/cut_presence.h"

#include <algorithm>

namespace chatter::tones {
namespace {

// Shop noise varies by a few dB; a cut at least doubles the amplitude.
constexpr double louderDb = 6.0;
// Between two cuts the level falls back to the air's, far below the cut's.
constexpr double backInAirDb = 3.0;
constexpr double belowCutDb = 20.0;
constexpr double harmonicShareDb = -8.0;
constexpr std::size_t mostTrust = 3 * hopsPerWindow;
constexpr double toneShareDb = -6.0;
// A shift of the mean by ten times the air's noise.
constexpr double deflectionDb = 20.0;

double harmonicPower(const Scene& scene) {
    double sum = 0.0;
    for (const Line* harmonic : scene.harmonics) {
        sum += harmonic->power;
    }
    return sum;
}

// A spindle in air has harmonics too, but only a cutter in the work puts them at its tooth frequency.
bool hasToothHarmonic(const Scene& scene) {
    constexpr std::size_t strongestFew = 6;
    constexpr double clearDb = 15.0;
    const std::span harmonics(scene.harmonics);
    return std::ranges::any_of(
        harmonics.first(std::min(harmonics.size(), strongestFew)), [&](const Line* line) {
            return line->prominenceDb >= clearDb && nearToothHarmonic(*line, scene.spindle);
        });
}

// Whether a tone, or a mode's band, holds most of the power.
bool rings(const Spectrum& spectrum) {
    constexpr double modeWidth = 0.15;
    constexpr std::size_t leastBin = 20; // below it, drift and rumble
    const std::size_t peak = std::min(spectrum.peakBin, spectrum.power.size() - 1);
    const auto reach = static_cast<std::size_t>(modeWidth * static_cast<double>(peak));
    double band = 0.0;
    for (std::size_t bin = peak - reach; bin <= std::min(peak + reach, spectrum.power.size() - 1); ++bin) {
        band += spectrum.power[bin];
    }
    return (peak >= leastBin && band > 0.6 * spectrum.total) ||
           (!spectrum.lines.empty() && decibels(spectrum.lines.front().power, spectrum.total) > toneShareDb);
}

} // namespace

CutPresence::CutPresence(std::string_view unit)
    : measuresForce_(unit == "N" || unit == "kN" || unit == "lbf") {}

bool CutPresence::deflected(const Spectrum& spectrum) const {
    double shift = 0.0;
    for (std::size_t index = 0; index < spectrum.means.size(); ++index) {
        // A dynamometer is zeroed before the cut; other sensors have an offset.
        shift += std::pow(spectrum.means[index] - (measuresForce_ ? 0.0 : quietMeans_[index]), 2.0);
    }
    return decibels(shift, quietest_) > deflectionDb;
}

Presence CutPresence::update(const Scene& scene) {
    const Spectrum& spectrum = scene.spectrum;
    // The first window stands for the quietest until enough of them have been smoothed.
    ++hops_;
    level_ += (spectrum.total - level_) / static_cast<double>(std::min(hops_, hopsPerWindow));
    level_ = std::min(level_, 2.0 * spectrum.total);
    if (hops_ == 1 || level_ < quietest_) {
        if (hops_ == 1 || decibels(loudest_, level_) > louderDb) {
            quietMeans_ = spectrum.means;
        }
        quietest_ = level_;
    }
    loudest_ = std::max(loudest_, level_);

    const double overAirDb = decibels(spectrum.total, quietest_);
    const bool backInAir = overAirDb < backInAirDb && decibels(loudest_, spectrum.total) > belowCutDb;
    const bool periodic =
        decibels(harmonicPower(scene), spectrum.total) > harmonicShareDb && hasToothHarmonic(scene);
    // Milling is periodic, so without harmonics neither noise nor an offset makes a cut of it.
    const bool mustBePeriodic = scene.spindle.teeth > 1 && scene.spindle.given && scene.spindle.hz > 0.0;
    const bool louder =
        overAirDb > louderDb && (!mustBePeriodic || !scene.harmonics.empty() || rings(spectrum));
    const bool evident =
        (periodic && !backInAir) || louder ||
        (!mustBePeriodic && (measuresForce_ || scene.spindle.teeth == 1) && deflected(spectrum));
    // In a noisy shop the signs come and go. They count for as long as they have lasted, if the level holds.
    trust_ = evident ? std::min(trust_ + 1, mostTrust) : trust_ - std::min<std::size_t>(trust_, 1);
    if (evident) {
        cutLevel_ = level_;
    } else if (decibels(cutLevel_, spectrum.total) > backInAirDb) {
        trust_ = 0;
    }
    if (trust_ > 0) {
        return Presence::Cut;
    }
    return !backInAir && rings(spectrum) ? Presence::Unexplained : Presence::Air;
}

} // namespace chatter::tones
