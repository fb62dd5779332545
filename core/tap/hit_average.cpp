// From good hits to a frequency response: the windows, H1, and the band that can be trusted.
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/signal/fft.h"
#include "core/tap/hits.h"
#include "core/tap/pulse.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using Spectrum = std::vector<std::complex<double>>;

constexpr double diedAway = 0.001;       // of the response's peak: cutting off so little leaks nothing
constexpr double lowestHz = 10.0;        // below it, sensors drift
constexpr double aliasFree = 0.4;        // of the rate
constexpr double forceOverNoise = 100.0; // in power: H1 is then within 1 %
constexpr double forceFloor = 1e-5;      // of its highest power; crosstalk and distortion lie below
constexpr double responseOverNoise = 30.0;
constexpr double leastCoherence = 0.8;
constexpr double shownBeyond = 1.25; // times the highest excited frequency
constexpr std::size_t smoothing = 8; // bins to either side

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
        const Contact kept = forceWindow ? contactOf(hit.force) : Contact{.end = size};
        const double noisePower = std::pow(restOf(hit.force).noise, 2);
        std::vector<double> pulse(size);
        std::vector<double> ringing(size);
        double energy = 0.0;
        for (std::size_t i = 0; i < size; ++i) {
            const double weight = std::exp(-decay * static_cast<double>(i) / hit.rateHz);
            ringing[i] = weight * hit.response[i];
            energy += weight * weight;
            if (i >= kept.begin && i < kept.end) {
                pulse[i] = weight * hit.force[i];
                forceNoise_ += weight * weight * noisePower;
            }
        }
        addNoise(lastPart(hit.response, 4), energy);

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
        while (end < last && (frequency(end) < lowestHz || around(force_, end) > least)) {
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

    [[nodiscard]] bool responseIsClear(std::size_t bin) const {
        return around(response_, bin) > responseOverNoise * around(responseNoise_, bin);
    }

    [[nodiscard]] bool responseRises(std::size_t from, std::size_t to) const {
        constexpr double plainly = 4.0; // in power
        return around(response_, to) > plainly * around(response_, from);
    }

    static double around(std::span<const double> values, std::size_t index) {
        const std::size_t begin = index - std::min(index, smoothing);
        return meanOf(values.subspan(begin, std::min(values.size(), index + smoothing + 1) - begin));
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
};

/// From the first sound stretch to the last: coherence rightly dips between them, at antiresonances.
bool findBand(Frf& frf, const Sums& sums, std::size_t excitedEnd) {
    constexpr double shortestStretch = 0.05; // of its frequency; chance makes shorter ones
    std::size_t run = 0;
    for (std::size_t i = 0; i + 1 < excitedEnd && i < frf.frequenciesHz.size(); ++i) {
        const bool sound = frf.frequenciesHz[i] >= lowestHz && sums.responseIsClear(i + 1) &&
                           Sums::around(frf.coherence, i) >= leastCoherence;
        run = sound ? run + 1 : 0;
        // A sensor's drift is clear too, but only falls with frequency, where a structure rises to a mode.
        const bool begun = frf.lowHz > 0.0 || (sound && sums.responseRises(i + 2 - run, i + 1));
        if (begun && run > 2 * smoothing &&
            static_cast<double>(run) > shortestStretch * static_cast<double>(i)) {
            frf.lowHz = frf.lowHz > 0.0 ? frf.lowHz : frf.frequenciesHz[i + 1 - run];
            frf.highHz = frf.frequenciesHz[i];
        }
    }
    return frf.highHz > 0.0;
}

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
    const std::size_t excited = sums.excitedEnd();
    const auto shown = static_cast<std::size_t>(shownBeyond * static_cast<double>(excited));
    AveragedHits result{.frf = sums.h1(shown, good.front()->derivative, decay)};
    if (!findBand(result.frf, sums, excited)) {
        result.warnings.emplace_back("no band can be trusted: the hits disagree or are lost in noise; "
                                     "hit the same spot, and check the sensor's mounting");
    }
    if (good.size() == 1) {
        result.frf.coherence.clear();
    }
    if (reversed > 0) {
        result.warnings.push_back(
            fmt::format("the sensor points against the hammer in {} of {} hits; the sign was reversed",
                        reversed, good.size()));
    }
    return result;
}

} // namespace chatter
