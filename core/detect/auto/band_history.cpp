#include "core/detect/auto/band_history.h"

#include <numeric>

namespace chatter::tones {
namespace {

// Three steps span a mode and the side bands next to it.
constexpr double stepFactor = 1.1;
constexpr std::size_t narrowestStep = 3;
// A forced vibration below this share is no measure of the cut.
constexpr double leastForced = 0.003;
constexpr double lowestShareDb = -25.0;

} // namespace

void BandHistory::divide(std::size_t bins) {
    for (std::size_t bin = firstBin; bin < bins;) {
        edges_.push_back(bin);
        bin = std::max(bin + narrowestStep, static_cast<std::size_t>(stepFactor * static_cast<double>(bin)));
    }
    bands_.resize(edges_.size());
    steps_.resize(edges_.size() + 2);
    edges_.push_back(bins);
}

void BandHistory::add(const Scene& scene, bool entering) {
    const std::span<const double> power = scene.aperiodic();
    if (edges_.empty()) {
        divide(power.size());
    }
    for (std::size_t step = 0; step < bands_.size(); ++step) {
        const auto bins = power.subspan(edges_[step], edges_[step + 1] - edges_[step]);
        steps_[step + 1] = std::reduce(bins.begin(), bins.end());
    }
    const bool first = entering || hops_ == 0;
    hops_ = first ? 1 : hops_ + 1;
    const double quick = 1.0 / static_cast<double>(std::min(hops_, hopsPerWindow - 1));
    const double slow = 1.0 / static_cast<double>(std::min(hops_, Track::lastingHops));
    const double totalDb = levelDb(scene.total());
    forcedDb_ += quick * (levelDb(std::max(scene.forced(), leastForced * scene.total())) - forcedDb_);
    for (std::size_t index = 0; index < bands_.size(); ++index) {
        Band& band = bands_[index];
        const double level = levelDb(steps_[index] + steps_[index + 1] + steps_[index + 2]);
        band.smooth += quick * (level - band.smooth);
        if (first) {
            band.past.fill(level);
            band.lowest = band.lowestOverForced = HUGE_VAL;
        }
        band.lowest = std::min(band.lowest, band.smooth);
        band.lowestOverForced = std::min(band.lowestOverForced, band.smooth - forcedDb_);
        band.lastingShare += slow * (std::max(level - totalDb, lowestShareDb) - band.lastingShare);
        double& earlier = band.past[hops_ % band.past.size()];
        band.flicker += slow * (std::abs(level - earlier) - band.flicker);
        earlier = level;
    }
}

double BandHistory::densityDb(std::size_t band) const {
    const std::size_t bins =
        edges_[std::min(band + 2, bands_.size())] - edges_[band - std::min<std::size_t>(band, 1)];
    return bands_[band].smooth - levelDb(static_cast<double>(bins));
}

void BandHistory::describe(const PlacedLine& tone, FeatureValues& values) const {
    using enum Feature;
    constexpr std::size_t beside = 4; // steps to a band that shares none
    const auto index = static_cast<std::size_t>(
        std::upper_bound(edges_.begin() + 1, edges_.end() - 1, tone.bin) - edges_.begin() - 1);
    const Band& band = bands_[index];
    values.set(BandSwell,
               std::min(band.smooth - band.lowest, band.smooth - forcedDb_ - band.lowestOverForced));
    values.set(BandOverForced, band.smooth - forcedDb_);
    values.set(LastingBandShare, band.lastingShare);
    values.set(BandFlicker, band.flicker);
    values.set(BandContrast,
               densityDb(index) - 0.5 * (densityDb(index - std::min(index, beside)) +
                                         densityDb(std::min(index + beside, bands_.size() - 1))));
}

} // namespace chatter::tones
