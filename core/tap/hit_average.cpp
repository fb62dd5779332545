// From good hits to a frequency response: the windows, H1, and the band that can be trusted.
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/signal/fft.h"
#include "core/tap/hits.h"
#include "core/tap/pulse.h"
#include "core/tap/trusted_band.h"
#include "core/wording/tap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using namespace tap;
using Spectrum = std::vector<std::complex<double>>;

constexpr double diedAway = 0.001;       // of the response's peak: cutting off so little leaks nothing
constexpr double aliasFree = 0.4;        // of the rate
constexpr double forceOverNoise = 100.0; // in power: H1 is then within 1 %
constexpr double forceFloor = 1e-5;      // of its highest power; crosstalk and distortion lie below
constexpr double shownBeyond = 1.25;     // times the highest excited frequency

/// In 1/s: what brings the ringing at the record's end down to `diedAway`.
double decayNeeded(const Hit& hit) {
    const std::span<const double> tail = lastPart(hit.response, 10);
    // Noise needs no window. It changes from each sample to the next, and ringing hardly does.
    double noise = 0.0;
    for (std::size_t i = 1; i < tail.size(); ++i) {
        noise += std::pow(tail[i] - tail[i - 1], 2) / (2.0 * static_cast<double>(tail.size()));
    }
    const double ringing = std::sqrt(2.0 * std::max(0.0, std::pow(deviationOf(tail), 2) - noise));
    const double allowed = diedAway * std::abs(hit.response[peakIndex(hit.response)]);
    const double duration = static_cast<double>(hit.response.size()) / hit.rateHz;
    return ringing > allowed ? std::log(ringing / allowed) / duration : 0.0;
}

/// The contact without those of its margins that hold only noise, which would ripple the whole response.
Contact windowOf(std::span<const double> force, double noise) {
    constexpr double beyondNoise = 4.0;
    const Contact whole = contactOf(force);
    std::size_t first = whole.begin;
    std::size_t last = whole.end - 1;
    while (first < whole.peak && std::abs(force[first]) < beyondNoise * noise) {
        ++first;
    }
    while (last > whole.peak && std::abs(force[last]) < beyondNoise * noise) {
        --last;
    }
    // The pulse's feet reach on below the noise.
    const std::size_t foot = (last - first) / 4 + 2;
    return {first - std::min(foot, first - whole.begin), whole.peak, std::min(whole.end, last + 1 + foot)};
}

/// Power and cross spectra, summed over hits.
class Sums {
public:
    Sums(std::size_t size, double rateHz)
        : fft_(size),
          binHz_(rateHz / static_cast<double>(size)),
          force_(size / 2 + 1),
          response_(force_.size()),
          responseNoise_(force_.size()),
          cross_(force_.size()) {}

    /// Returns whether the hit's sign had to be reversed.
    bool add(const Hit& hit, bool forceWindow, double decay) {
        const std::size_t size = hit.force.size();
        const double noise = restOf(hit.force).noise;
        const Contact kept = forceWindow ? windowOf(hit.force, noise) : Contact{.end = size};
        std::vector<double> pulse(size);
        std::vector<double> ringing(size);
        double energy = 0.0;
        for (std::size_t i = 0; i < size; ++i) {
            const double weight = std::exp(-decay * static_cast<double>(i) / hit.rateHz);
            ringing[i] = weight * hit.response[i];
            energy += weight * weight;
            if (i >= kept.begin && i < kept.end) {
                pulse[i] = weight * hit.force[i];
                forceNoise_ += weight * weight * noise * noise;
            }
        }
        addNoise(lastPart(hit.response, 4), energy);
        windowEnergy_ += energy;
        ++hits_;

        const Spectrum force = transform(pulse);
        const Spectrum response = transform(ringing);
        Spectrum cross(force.size());
        double absorbed = 0.0; // a structure takes work from the hammer, most plainly where it rings
        for (std::size_t k = 1; k < force.size(); ++k) {
            // The window moves the Laplace variable, and so what a derivative multiplies by.
            const std::complex<double> s(decay, twoPi * frequency(k));
            cross[k] = response[k] * std::conj(force[k]) / std::pow(s, hit.derivative);
            force_[k] += std::norm(force[k]);
            response_[k] += std::norm(response[k]);
            if (frequency(k) >= lowestHz) {
                absorbed -= cross[k].imag() * s.imag() * std::abs(response[k]);
            }
        }
        for (std::size_t k = 1; k < force.size(); ++k) {
            cross_[k] += absorbed < 0.0 ? -cross[k] : cross[k];
        }
        return absorbed < 0.0;
    }

    [[nodiscard]] double frequency(std::size_t bin) const { return static_cast<double>(bin) * binHz_; }

    /// The first bin that the hammer no longer excites.
    [[nodiscard]] std::size_t excitedEnd() const {
        const double least = std::max(forceOverNoise * forceNoise_, forceFloor * std::ranges::max(force_));
        const auto last = static_cast<std::size_t>(2.0 * aliasFree * static_cast<double>(force_.size()));
        std::size_t end = 1;
        while (end < last && (frequency(end) < lowestHz || smoothedAt(force_, end) > least)) {
            ++end;
        }
        return end;
    }

    /// From the first bin up to `end`, with coherence and without a band.
    [[nodiscard]] Frf h1(std::size_t end, int derivative, double decay) const {
        Frf frf{.addedDecay = decay};
        for (std::size_t k = 1; k < std::min(end, force_.size()) && force_[k] > 0.0; ++k) {
            const double gain = std::pow(std::norm(std::complex(decay, twoPi * frequency(k))), derivative);
            const double powers = force_[k] * response_[k];
            frf.frequenciesHz.push_back(frequency(k));
            frf.receptance.push_back(cross_[k] / force_[k]);
            frf.coherence.push_back(powers > 0.0 ? std::min(1.0, gain * std::norm(cross_[k]) / powers) : 0.0);
        }
        return frf;
    }

    /// For the lines of `frf`.
    [[nodiscard]] Evidence evidence(const Frf& frf, int derivative) const {
        const auto length = static_cast<double>(2 * (force_.size() - 1) * hits_);
        Evidence result{.hits = hits_,
                        .excitedLines = excitedEnd() - 1,
                        .linesSharingNoise = length / windowEnergy_,
                        .drifts = derivative > 0};
        for (std::size_t k = 1; k <= frf.frequenciesHz.size(); ++k) {
            const double gain = std::pow(std::hypot(frf.addedDecay, twoPi * frequency(k)), derivative);
            result.power.push_back(response_[k]);
            result.noise.push_back(responseNoise_[k]);
            result.toSensor.push_back(gain * std::sqrt(force_[k]));
        }
        return result;
    }

private:
    Spectrum transform(std::span<const double> samples) {
        std::ranges::fill(fft_.samples(), 0.0);
        std::ranges::copy(samples, fft_.samples().begin());
        fft_.forward();
        return {fft_.bins().begin(), fft_.bins().end()};
    }

    /// The spectrum of the record's end, as it would be under a window of this energy.
    void addNoise(std::span<const double> tail, double energy) {
        std::vector<double> tapered = hannWindow(tail.size());
        double taperEnergy = 0.0;
        for (std::size_t i = 0; i < tail.size(); ++i) {
            taperEnergy += tapered[i] * tapered[i];
            tapered[i] *= tail[i];
        }
        const Spectrum noise = transform(tapered);
        for (std::size_t k = 1; k < noise.size(); ++k) {
            responseNoise_[k] += std::norm(noise[k]) * energy / taperEnergy;
        }
    }

    RealFft fft_;
    double binHz_;
    std::vector<double> force_;
    std::vector<double> response_;
    std::vector<double> responseNoise_;
    Spectrum cross_; ///< of the displacement
    double forceNoise_ = 0.0;
    double windowEnergy_ = 0.0;
    std::size_t hits_ = 0;
};

} // namespace

AveragedHits averageHits(std::span<const Hit> hits, const TapSettings& settings) {
    std::vector<const Hit*> good;
    std::size_t longest = 0;
    double decay = 0.0;
    for (const Hit& hit : hits) {
        if (!hit.rejection.empty()) {
            continue;
        }
        if (hit.force.empty() || hit.force.size() != hit.response.size()) {
            throw Error("a hit's force and response must have samples, and equally many");
        }
        good.push_back(&hit);
        if (hit.rateHz != good.front()->rateHz || hit.derivative != good.front()->derivative) {
            throw Error("hits of different sample rates or kinds of sensor cannot be averaged");
        }
        longest = std::max(longest, hit.force.size());
        decay = std::max(decay, settings.exponentialWindow ? decayNeeded(hit) : 0.0);
    }
    if (good.empty()) {
        throw Error("there is no good hit to average");
    }

    Sums sums(fastFftSize(longest), good.front()->rateHz);
    std::size_t reversed = 0;
    for (const Hit* hit : good) {
        reversed += sums.add(*hit, settings.forceWindow, decay) ? 1U : 0U;
    }
    const auto shown = static_cast<std::size_t>(shownBeyond * static_cast<double>(sums.excitedEnd()));
    AveragedHits result{.frf = sums.h1(shown, good.front()->derivative, decay)};
    findBand(result, sums.evidence(result.frf, good.front()->derivative));
    if (good.size() == 1) {
        result.frf.coherence.clear();
    }
    if (reversed > 0) {
        result.warnings.push_back(
            say::signReversed(static_cast<double>(reversed), static_cast<double>(good.size())));
    }
    return result;
}

} // namespace chatter
