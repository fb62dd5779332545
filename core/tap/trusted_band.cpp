#include "core/tap/trusted_band.h"

#include "core/tap/pulse.h"
#include "core/wording/tap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter::tap {
namespace {

constexpr std::size_t smoothing = 8;   // lines to either side
constexpr std::size_t modeWidths = 50; // in a frequency: a usual mode reaches 2 % to either side
constexpr double overNoise = 30.0;     // in power; noise alone gets there once in 10¹³ tries
constexpr double trustedCoherence = 0.8;
constexpr double plainly = 4.0;      // in power
constexpr double clearOfNoise = 3.5; // standard errors: 5 of the imaginary part, which has half the variance

/// A line averaged over the hits and over the width of a mode, as a fit does. This shows modes that are
/// lost in the noise of each single line.
struct Pooled {
    double power = 0.0;  ///< the sensor's
    double noise = 0.0;  ///< what is left of it in `power`
    double height = 0.0; ///< m/N, of the negative imaginary part
    double doubt = 0.0;  ///< m/N, which noise does not make `height` reach
};

std::vector<Pooled> pooledLines(const Frf& frf, const Evidence& evidence) {
    const std::size_t count = frf.receptance.size();
    std::vector<std::complex<double>> values(count + 1);
    std::vector<double> noises(count + 1);
    for (std::size_t i = 0; i < count; ++i) {
        values[i + 1] = values[i] + frf.receptance[i] * evidence.toSensor[i];
        noises[i + 1] = noises[i] + evidence.noise[i] / static_cast<double>(evidence.hits);
    }
    std::vector<Pooled> pooled(count);
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t reach = std::max(smoothing, i / modeWidths);
        const std::size_t begin = i - std::min(i, reach);
        const std::size_t end = std::min(count, i + reach + 1);
        const auto lines = static_cast<double>(end - begin);
        const std::complex<double> mean = (values[end] - values[begin]) / lines;
        const double noise =
            (noises[end] - noises[begin]) * std::min(lines, evidence.linesSharingNoise) / (lines * lines);
        pooled[i] = {std::norm(mean), noise, -mean.imag() / evidence.toSensor[i],
                     clearOfNoise * std::sqrt(noise) / evidence.toSensor[i]};
    }
    return pooled;
}

bool isSound(std::size_t line, const Frf& frf, const Evidence& evidence, const Pooled& pooled) {
    constexpr double noiseDoubt = 2.0; // the factor by which so few lines may misjudge the noise
    const double power = smoothedAt(evidence.power, line);
    const double noise = smoothedAt(evidence.noise, line);
    // Noise lowers the coherence too, but averages out. Hits that differ do not.
    const bool agree =
        smoothedAt(frf.coherence, line) * power >= trustedCoherence * power - noiseDoubt * noise;
    return frf.frequenciesHz[line] >= lowestHz && agree &&
           (power > overNoise * noise || pooled.power > overNoise * pooled.noise);
}

/// From the first sound stretch to the last: coherence rightly dips between them, at antiresonances.
void setBand(Frf& frf, const Evidence& evidence, const std::vector<Pooled>& pooled) {
    constexpr double shortestStretch = 0.05; // of its frequency; chance makes shorter ones
    std::size_t run = 0;
    std::size_t start = 0;
    for (std::size_t i = 0; i < std::min(evidence.excitedLines, pooled.size()); ++i) {
        run = isSound(i, frf, evidence, pooled[i]) ? run + 1 : 0;
        // A sensor's drift is clear too, but only falls with frequency, where a structure rises to a mode.
        if (run <= 1 || (evidence.drifts && pooled[i].power < pooled[start].power)) {
            start = i;
        }
        const bool begun = frf.lowHz > 0.0 || pooled[i].power > plainly * pooled[start].power;
        if (begun && run > 2 * smoothing &&
            static_cast<double>(run) > shortestStretch * static_cast<double>(i)) {
            frf.lowHz = frf.lowHz > 0.0 ? frf.lowHz : frf.frequenciesHz[start];
            frf.highHz = frf.frequenciesHz[i];
        }
    }
}

bool inBand(const Frf& frf, std::size_t line) {
    return frf.frequenciesHz[line] >= frf.lowHz && frf.frequenciesHz[line] <= frf.highHz;
}

double highestInBand(const Frf& frf, const std::vector<Pooled>& pooled) {
    double highest = 0.0;
    for (std::size_t i = 0; i < pooled.size(); ++i) {
        if (inBand(frf, i) && pooled[i].height > pooled[i].doubt) {
            highest = std::max(highest, pooled[i].height);
        }
    }
    return highest;
}

/// The frequency of the highest clear peak outside the band, if that is higher than `least`.
std::optional<double> resonanceOutside(const Frf& frf, const std::vector<Pooled>& pooled, double least) {
    constexpr std::size_t flank = 8; // an eighth of its frequency away, a peak has fallen by half
    std::optional<double> hz;
    for (std::size_t i = 2 * smoothing; i < pooled.size(); ++i) {
        const std::size_t away = std::max(2 * smoothing, i / flank);
        const double beside = std::max(std::abs(pooled[i - away].height),
                                       std::abs(pooled[std::min(i + away, pooled.size() - 1)].height));
        if (!inBand(frf, i) && pooled[i].height > std::max({least, pooled[i].doubt, 2.0 * beside})) {
            least = pooled[i].height;
            hz = frf.frequenciesHz[i];
        }
    }
    return hz;
}

/// Up to which frequency below the band a peak of this height would be lost in the noise.
double blindUpTo(const Frf& frf, const std::vector<Pooled>& pooled, double height) {
    double hz = 0.0;
    for (std::size_t i = 0; i < pooled.size() && frf.frequenciesHz[i] < frf.lowHz; ++i) {
        hz = pooled[i].doubt > height ? frf.frequenciesHz[i] : hz;
    }
    return hz;
}

} // namespace

double smoothedAt(std::span<const double> values, std::size_t index) {
    const std::size_t begin = index - std::min(index, smoothing);
    return meanOf(values.subspan(begin, std::min(values.size(), index + smoothing + 1) - begin));
}

void findBand(AveragedHits& result, const Evidence& evidence) {
    constexpr double worthNaming = 0.1; // of the highest peak
    constexpr double rival = 0.25;      // of it too: such a mode may limit the depth between its lobes
    constexpr double alwaysBlindHz =
        200.0; // any accelerometer is poor below, so saying it would tell nothing
    Frf& frf = result.frf;
    const std::vector<Pooled> pooled = pooledLines(frf, evidence);
    setBand(frf, evidence, pooled);
    if (frf.highHz <= 0.0) {
        result.warnings.emplace_back(say::noTrustedBand());
        return;
    }
    const double highest = highestInBand(frf, pooled);
    if (const std::optional<double> hz = resonanceOutside(frf, pooled, worthNaming * highest)) {
        result.warnings.push_back(
            say::resonanceOutsideBand(*hz, *hz < frf.lowHz ? say::softer() : say::harder()));
    }
    if (const double hz = blindUpTo(frf, pooled, rival * highest); hz > alwaysBlindHz) {
        result.warnings.push_back(say::noiseMayHideMode(hz));
    }
}

} // namespace chatter::tap
