#include "core/detect/auto/cut_presence.h"

namespace chatter::tones {
namespace {

// Shop noise varies by a few dB; a cut at least doubles the amplitude.
constexpr double louderDb = 6.0;
// Between two cuts the level falls back to the air's, far below the cut's.
constexpr double backInAirDb = 3.0;
constexpr double belowCutDb = 20.0;
constexpr double harmonicShareDb = -8.0;
constexpr std::size_t mostTrust = 3 * hopsPerWindow;
// A shift of the mean by ten times the air's noise.
constexpr double deflectionDb = 20.0;
// Shares of the power.
constexpr double leadingTone = 0.25;
constexpr double leadingBand = 0.6;
constexpr double wholeBand = 0.88;
// Of its band, a tone holds more than this; the highest peak of noise, less.
constexpr double ofOneTone = 0.7;

// A spindle in air has harmonics too, but only a cutter in the work puts them at its tooth frequency.
bool hasToothHarmonic(const Scene& scene) {
    constexpr double clearDb = 15.0;
    constexpr double leastShare = 0.01;
    return std::ranges::any_of(scene.lines(), [&](const PlacedLine& placed) {
        return placed.ofTeeth && !placed.background && placed.line->prominenceDb >= clearDb &&
               placed.line->power > leastShare * scene.total();
    });
}

} // namespace

CutPresence::CutPresence(std::string_view unit)
    : measuresForce_(unit == "N" || unit == "kN" || unit == "lbf") {}

bool CutPresence::deflected(const Spectrum& spectrum) const {
    // A dynamometer is zeroed before the cut; other sensors have an offset.
    const double shift = spectrum.mean - (measuresForce_ ? 0.0 : quietMean_);
    return decibels(shift * shift, quietest_) > deflectionDb;
}

Presence CutPresence::update(const Scene& scene, bool startsInCut) {
    const Spectrum& spectrum = scene.spectrum();
    const Spindle& spindle = scene.spindle();
    const double total = scene.total();
    // The first window stands for the quietest until enough of them have been smoothed.
    ++hops_;
    level_ += (total - level_) / static_cast<double>(std::min(hops_, hopsPerWindow));
    level_ = std::min(level_, 2.0 * total);
    firstLevel_ = hops_ <= hopsPerWindow ? level_ : firstLevel_;
    if (hops_ == 1 || level_ < quietest_) {
        if (hops_ == 1 || decibels(loudest_, level_) > louderDb) {
            quietMean_ = spectrum.mean;
        }
        quietest_ = level_;
    }
    loudest_ = std::max(loudest_, level_);

    const Scene::Lead lead = scene.lead();
    const auto recentHops = static_cast<double>(std::min(hops_, 2 * hopsPerWindow));
    toneShare_ += (lead.tone - toneShare_) / recentHops;
    bandShare_ += (lead.band - bandShare_) / recentHops;

    const double overAirDb = decibels(total, quietest_);
    const bool asAtFirst = startsInCut && decibels(firstLevel_, level_) < louderDb;
    const bool backInAir = overAirDb < backInAirDb && decibels(loudest_, total) > belowCutDb && !asAtFirst;
    const bool periodic =
        spindle.measured && decibels(scene.forced(), total) > harmonicShareDb && hasToothHarmonic(scene);
    // Milling is periodic, so without harmonics neither noise nor an offset makes a cut of it.
    const bool mustBePeriodic = spindle.teeth > 1 && spindle.given && spindle.hz > 0.0;
    const bool louder =
        overAirDb > louderDb && (!mustBePeriodic || (spindle.measured && scene.forced() > 0.0) ||
                                 lead.tone > leadingTone || lead.band > leadingBand);
    // The user's word says that it cuts, but not that such shaking is usual.
    const bool shaking = bandShare_ > wholeBand && toneShare_ <= ofOneTone * bandShare_;
    const bool evident = (asAtFirst && !shaking) || (periodic && !backInAir) || louder ||
                         (!mustBePeriodic && (measuresForce_ || spindle.teeth == 1) && deflected(spectrum));
    // In a noisy shop the signs come and go. They count for as long as they have lasted, if the level holds.
    trust_ = evident ? std::min(trust_ + 1, mostTrust) : trust_ - std::min<std::size_t>(trust_, 1);
    if (evident) {
        cutLevel_ = level_;
    } else if (decibels(cutLevel_, total) > backInAirDb) {
        trust_ = 0;
    }
    if (trust_ > 0) {
        return Presence::Cut;
    }
    if (backInAir || (toneShare_ < leadingTone && bandShare_ < leadingBand)) {
        return Presence::Air;
    }
    if (shaking) {
        return Presence::Shaking;
    }
    return toneShare_ > ofOneTone * bandShare_ ? Presence::Tone : Presence::Ringing;
}

} // namespace chatter::tones
