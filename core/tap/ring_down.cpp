#include "core/tap/ring_down.h"

#include "core/base/statistics.h"
#include "core/base/units.h"
#include "core/signal/fft.h"
#include "core/tap/pulse.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

namespace chatter::tap {
namespace {

/// The finder's time of a blow is right to within these, in s.
constexpr double blowEarly = 0.003;
constexpr double blowLate = 0.010;

std::size_t samplesIn(double seconds, double rateHz) {
    return static_cast<std::size_t>(std::ceil(seconds * rateHz));
}

/// The complex amplitude, at the first sample, of a tone of `step` radians a sample. With it comes the step
/// that fits better, by Newton's method on the height of the peak.
std::pair<std::complex<double>, double> toneNear(std::span<const double> samples,
                                                 std::span<const double> window, double step) {
    const std::complex<double> turn = std::polar(1.0, -step);
    const double middle = 0.5 * static_cast<double>(samples.size());
    std::complex<double> phase = 1.0;
    std::complex<double> sum;
    std::complex<double> slope;
    std::complex<double> bend;
    for (std::size_t index = 0; index < samples.size(); ++index, phase *= turn) {
        const std::complex<double> term = samples[index] * window[index] * phase;
        const double time = static_cast<double>(index) - middle;
        sum += term;
        slope += time * term;
        bend += time * time * term;
    }
    const double curvature = (std::conj(sum) * bend).real() - std::norm(slope);
    const double shift = curvature > 0.0 ? (std::conj(sum) * slope).imag() / curvature : 0.0;
    return {2.0 * sum / middle, step + std::clamp(shift, -1.0 / middle, 1.0 / middle)};
}

/// The lines that stand far above their neighbourhood, in radians a sample, strongest first.
std::vector<double> narrowLines(std::span<const double> quiet, std::span<const double> window) {
    constexpr std::ptrdiff_t aside = 40; // lines, of which a tone covers eight
    constexpr double toneHeight = 25.0;  // times their median power, which noise does not aside
    constexpr double deepest = 1e-8;     // of the strongest
    constexpr std::size_t mostTones = 30;
    RealFft fft(fastFftSize(2 * quiet.size()));
    std::ranges::fill(fft.samples(), 0.0);
    std::ranges::transform(quiet, window, fft.samples().begin(), std::multiplies());
    fft.forward();
    std::vector<double> power;
    std::ranges::transform(fft.bins(), std::back_inserter(power), [](auto bin) { return std::norm(bin); });
    const double least = deepest * std::ranges::max(power);
    std::vector<std::pair<double, double>> lines;
    for (auto line = power.begin() + 6; line + 6 < power.end(); ++line) {
        if (*line <= least || std::max_element(line - 4, line + 5) != line) {
            continue;
        }
        const std::span around(line - std::min(aside, line - power.begin()),
                               line + std::min(aside, power.end() - line));
        if (*line > toneHeight * median(around)) {
            lines.emplace_back(*line, twoPi * static_cast<double>(line - power.begin()) /
                                          static_cast<double>(fft.samples().size()));
        }
    }
    std::ranges::sort(lines, std::greater());
    std::vector<double> steps;
    for (std::size_t index = 0; index < std::min(lines.size(), mostTones); ++index) {
        steps.push_back(lines[index].second);
    }
    return steps;
}

/// What sounds steadily in the quiet is carried on through the ring, and subtracted.
void takeOutTones(RingDown& ring) {
    constexpr double shortestQuiet = 0.08; // s: a tone cannot be carried far from less
    constexpr double steadiness = 0.6;     // of one half's amplitude over the other's
    const std::span<const double> quiet = ring.quiet();
    if (quiet.size() < samplesIn(shortestQuiet, ring.rateHz)) {
        return;
    }
    const std::vector<double> window = hannWindow(quiet.size());
    const std::vector<double> half = hannWindow(quiet.size() / 2);
    for (double step : narrowLines(quiet, window)) {
        step = toneNear(quiet, window, toneNear(quiet, window, step).second).second;
        const double early = std::abs(toneNear(quiet.first(half.size()), half, step).first);
        const double late = std::abs(toneNear(quiet.last(half.size()), half, step).first);
        if (std::min(early, late) < steadiness * std::max(early, late)) {
            continue;
        }
        std::complex<double> tone = toneNear(quiet, window, step).first *
                                    std::polar(1.0, -step * static_cast<double>(ring.quietBegin));
        ring.tones.push_back({step * ring.rateHz / twoPi, std::abs(tone)});
        const std::complex<double> turn = std::polar(1.0, step);
        for (double& value : ring.samples) {
            value -= tone.real();
            tone *= turn;
        }
    }
}

/// Without the rumble below any tool's ring, by a filter too gentle to delay the blow.
std::vector<double> withoutRumble(const RingDown& ring) {
    constexpr double cornerHz = 120.0;
    const double share = 1.0 - std::exp(-twoPi * cornerHz / ring.rateHz);
    std::vector<double> rest = ring.samples;
    for (int pass = 0; pass < 2; ++pass) {
        double slow = pass == 0 ? rest.front() : 0.0;
        for (double& value : rest) {
            slow += share * (value - slow);
            value -= slow;
        }
    }
    return rest;
}

/// Past the last sample at the converter's limit, or on a flat top; 0 if there is none.
std::size_t endOfClipping(const Strike& strike) {
    constexpr double nearLimit = 0.98;
    constexpr std::ptrdiff_t flatSamples = 3;
    const auto blow = std::span(strike.samples).subspan(strike.first);
    const auto [lowest, highest] = std::ranges::minmax(blow);
    const double limit = strike.fullScale ? nearLimit * *strike.fullScale : HUGE_VAL;
    const double top = std::ranges::count(blow, highest) >= flatSamples ? highest : limit;
    const double bottom = std::ranges::count(blow, lowest) >= flatSamples ? lowest : -limit;
    const auto found = std::find_if(blow.rbegin(), blow.rend(),
                                    [&](double value) { return value >= top || value <= bottom; });
    return found == blow.rend() ? 0 : strike.first + static_cast<std::size_t>(blow.rend() - found);
}

double powerIn(std::span<const double> samples, std::size_t begin, std::size_t end) {
    end = std::min(end, samples.size());
    const auto part = samples.subspan(std::min(begin, end), end - std::min(begin, end));
    return std::inner_product(part.begin(), part.end(), part.begin(), 0.0) /
           std::max(1.0, static_cast<double>(part.size()));
}

/// Where the sound first reaches half its peak. If noise could do that, where its loudest stretch begins.
std::size_t blowIn(std::span<const double> samples, double noise, double rateHz) {
    constexpr double clearPeak = 10.0; // times the noise
    constexpr double stretch = 0.003;  // s
    const double peak = std::abs(samples[peakIndex(samples)]);
    auto blow = static_cast<std::size_t>(
        std::ranges::find_if(samples, [&](double value) { return std::abs(value) >= 0.5 * peak; }) -
        samples.begin());
    if (peak < clearPeak * std::sqrt(noise)) {
        const std::size_t length = samplesIn(stretch, rateHz);
        double gain = 0.0;
        for (std::size_t at = blow; at + length < samples.size(); ++at) {
            gain += samples[at + length] * samples[at + length] - samples[at] * samples[at];
            if (gain > 0.0) {
                blow = at + 1;
                gain = 0.0;
            }
        }
    }
    return blow;
}

} // namespace

RingDown ringDownOf(const Strike& strike) {
    constexpr double enoughQuiet = 0.1; // s
    constexpr double loudTime = 0.004;  // s
    constexpr double clearest = 1e12;
    const auto samples = [&](double seconds) { return samplesIn(seconds, strike.rateHz); };
    const auto before = [&](std::size_t blow) { return blow - std::min(blow, samples(blowEarly)); };
    RingDown ring{.rateHz = strike.rateHz, .samples = strike.samples, .bounced = strike.last > strike.first};
    const std::size_t size = ring.samples.size();
    const std::size_t tail = (size - strike.last) / 2;
    ring.quietEnd = before(strike.first);
    if (ring.quietEnd < std::min(samples(enoughQuiet), tail / 3)) {
        ring.quietBegin = size - tail;
        ring.quietEnd = size;
    }
    const double offset = std::accumulate(ring.quiet().begin(), ring.quiet().end(), 0.0) /
                          std::max(1.0, static_cast<double>(ring.quiet().size()));
    std::ranges::for_each(ring.samples, [offset](double& value) { value -= offset; });
    takeOutTones(ring);

    const std::vector<double> sharp = withoutRumble(ring);
    const double noise = powerIn(sharp, ring.quietBegin, ring.quietEnd);
    const std::size_t from = before(strike.last);
    ring.blow =
        from + blowIn(std::span(sharp).subspan(from, std::min(size, strike.last + samples(blowLate)) - from),
                      noise, strike.rateHz);
    const std::size_t free = ring.blow + samples(contactSeconds);
    const std::size_t unclipped = endOfClipping(strike);
    ring.clipped = unclipped > 0;
    // A converter's filter rings for some samples after it has clipped.
    ring.start = std::min(size, std::max(free, unclipped + samples(0.5 * contactSeconds)));

    const double loud = powerIn(sharp, ring.start, ring.start + samples(loudTime));
    const auto over = [&](double power) {
        return loud > 0.0 ? loud / std::max(power, loud / clearest) : 0.0;
    };
    ring.clarity = over(noise);
    // A tone that has wandered out of step is doubled there, not taken out.
    double end = powerIn(sharp, size - tail / 2, size);
    std::ranges::for_each(ring.tones,
                          [&](const SteadyTone& tone) { end -= 2.0 * tone.amplitude * tone.amplitude; });
    ring.fading = over(end);
    return ring;
}

} // namespace chatter::tap
