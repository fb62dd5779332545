#include "core/detect/auto/spectrum_memory.h"

#include "core/base/statistics.h"

#include <algorithm>
#include <array>

namespace chatter::tones {
namespace {

constexpr std::size_t delayHops = hopsPerWindow + 2;
constexpr std::size_t recentHops = 6 * hopsPerWindow;
// The cut's level is that of its first windows. It is then held, so that the slowest growth shows.
constexpr std::size_t cutHops = 12 * hopsPerWindow;

void blend(std::vector<double>& mean, const std::vector<double>& power, std::size_t count) {
    mean.resize(power.size());
    const double weight = 1.0 / static_cast<double>(count);
    for (std::size_t bin = 0; bin < power.size(); ++bin) {
        mean[bin] = (1.0 - weight) * mean[bin] + weight * power[bin];
    }
}

} // namespace

void SpectrumMemory::add(const Spectrum& spectrum, bool cutting, bool suspect) {
    if (spectrum.binHz != binHz_ || spectrum.power.size() != bins_) {
        adoptResolution(spectrum);
    }
    if (suspect) {
        pending_.clear();
        return;
    }
    if (!cutting) {
        forgetCut();
    }
    // The first windows of a cut still hold some of what came before it.
    ++hopsInCut_;
    Pending window;
    if (pending_.size() == delayHops) {
        window = std::move(pending_.front());
        pending_.pop_front();
        learn(window);
    }
    window.power = spectrum.power;
    window.inAir = !cutting;
    window.cutting = cutting && hopsInCut_ >= hopsPerWindow;
    pending_.push_back(std::move(window));
}

void SpectrumMemory::adoptResolution(const Spectrum& spectrum) {
    for (std::vector<double>* const known : {&recent_, &air_}) {
        std::vector<double> resampled(known->empty() ? 0 : spectrum.power.size());
        for (std::size_t bin = 0; bin < resampled.size(); ++bin) {
            resampled[bin] = powerNear(*known, static_cast<double>(bin) * spectrum.binHz) / 3.0;
        }
        *known = std::move(resampled);
    }
    binHz_ = spectrum.binHz;
    bins_ = spectrum.power.size();
    pending_.clear();
    forgetCut();
}

void SpectrumMemory::learn(const Pending& window) {
    recentHops_ = std::min(recentHops_ + 1, recentHops);
    blend(recent_, window.power, recentHops_);
    if (window.inAir || airHops_ < hopsPerWindow) {
        airHops_ = std::min(airHops_ + 1, recentHops);
        blend(air_, window.power, airHops_);
    }
    if (window.cutting && cutHops_ < cutHops) {
        blend(cut_, window.power, ++cutHops_);
        // The power of noise in one window is 16 dB below its mean one time in forty, and near the
        // stability limit successive windows are far from independent.
        const double windows = 1.0 + static_cast<double>(cutHops_ - 1) / hopsPerWindow;
        const double doubt = std::pow(10.0, 1.6 / std::sqrt(windows));
        cutBound_.resize(cut_.size());
        std::ranges::transform(cut_, cutBound_, cutBound_.begin(), [&](double mean, double bound) {
            return cutHops_ == 1 ? doubt * mean : std::min(bound, doubt * mean);
        });
    }
}

void SpectrumMemory::forgetCut() {
    cutHops_ = 0;
    hopsInCut_ = 0;
    for (Pending& window : pending_) {
        window.cutting = false;
    }
}

double SpectrumMemory::powerNear(const std::vector<double>& power, double hz) const {
    return std::max({powerAt(power, binHz_, hz - binHz_), powerAt(power, binHz_, hz),
                     powerAt(power, binHz_, hz + binHz_)});
}

std::optional<double> SpectrumMemory::backgroundPower(double hz) const {
    return recentHops_ > 0 ? std::optional(std::min(powerNear(recent_, hz), powerNear(air_, hz)))
                           : std::nullopt;
}

double SpectrumMemory::cutPower(double hz) const {
    return powerNear(cut_, hz);
}

double SpectrumMemory::cutPowerBound(double hz) const {
    return powerNear(cutBound_, hz);
}

double SpectrumMemory::broadRiseDb(const Spectrum& spectrum) const {
    constexpr std::size_t samples = 63;
    std::array<double, samples> rises{};
    for (std::size_t index = 0; index < samples; ++index) {
        const double hz = binHz_ * static_cast<double>(cut_.size() * (index + 1)) / (samples + 1);
        const double before = powerAt(cut_, binHz_, hz);
        rises[index] = before > 0.0 ? powerAt(spectrum.power, binHz_, hz) / before : 1.0;
    }
    return decibels(median(rises), 1.0);
}

} // namespace chatter::tones
