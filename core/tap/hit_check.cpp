#include "core/tap/hit_check.h"

#include "core/tap/pulse.h"
#include "core/wording/tap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::size_t fewestSamples = 64;
constexpr double noisePeak = 6.0;      // times its RMS, which noise alone does not reach
constexpr double clearForce = 30.0;    // times the noise
constexpr double clearResponse = 12.0; // times the noise
constexpr double weakShare = 0.15;     // of the usual force
constexpr double skirt = 0.1;          // of a peak: what is lower is not the pulse itself
constexpr double reboundShare = 0.03;  // of the peak; it would ripple the spectrum by as much
constexpr double stillRinging = 0.1;   // RMS at the end over the peak

double peakOf(std::span<const double> samples) {
    return std::abs(samples[peakIndex(samples)]);
}

/// A hammer only pushes, while a vibration swings both ways.
bool isPulse(std::span<const double> samples) {
    constexpr double oneSided = 0.6;
    const double level = std::max(skirt * peakOf(samples), noisePeak * restOf(samples).noise);
    double sum = 0.0;
    double magnitudes = 0.0;
    for (const double value : samples) {
        if (std::abs(value) > level) {
            sum += value;
            magnitudes += std::abs(value);
        }
    }
    return std::abs(sum) > oneSided * magnitudes;
}

/// The extreme value repeats, and is reached more steeply than a round top in a converter's steps is.
bool hasFlatTop(std::span<const double> samples) {
    constexpr double steepSteps = 12.0;
    constexpr double coarsestStep = 1.0 / 256.0; // of the peak
    const double peak = peakOf(samples);
    double step = coarsestStep * peak;
    for (std::size_t i = 1; i < samples.size(); ++i) {
        if (samples[i] != samples[i - 1]) {
            step = std::min(step, std::abs(samples[i] - samples[i - 1]));
        }
    }
    const auto clippedAt = [&](double extreme) {
        const auto first = std::ranges::find(samples, extreme);
        return std::abs(extreme) > peak / 2.0 && std::ranges::count(samples, extreme) > 2 &&
               first - samples.begin() >= 2 && std::abs(extreme - *(first - 2)) > steepSteps * step;
    };
    return clippedAt(std::ranges::max(samples)) || clippedAt(std::ranges::min(samples));
}

/// Where the force rises again on the way from its peak to either end of the record.
std::optional<std::size_t> secondPulse(std::span<const double> force, const Contact& contact, double noise) {
    for (const std::ptrdiff_t way : {1, -1}) {
        double lowest = force[contact.peak];
        for (auto at = static_cast<std::ptrdiff_t>(contact.peak); at >= 0 && at < std::ssize(force);
             at += way) {
            const auto i = static_cast<std::size_t>(at);
            const double share = i >= contact.begin && i < contact.end ? skirt : reboundShare;
            lowest = std::max(0.0, std::min(lowest, force[i]));
            if (force[i] - lowest > std::max(share * force[contact.peak], noisePeak * noise)) {
                return i;
            }
        }
    }
    return std::nullopt;
}

/// Before the hit or long after it, whichever is quieter.
double responseNoise(const Hit& hit) {
    constexpr std::size_t enough = 16;
    const std::span<const double> response = hit.response;
    const auto onset = std::ranges::find_if(hit.force, [&](double f) { return f > skirt * hit.peakForce; });
    const auto quiet = static_cast<std::size_t>(onset - hit.force.begin()) / 2;
    const double after = deviationOf(lastPart(response, 4));
    const double before = quiet >= enough ? deviationOf(response.first(quiet)) : 0.0;
    return before > 0.0 ? std::min(before, after) : after;
}

/// As an open input picks up from the mains: strong throughout, and no weaker long after the hit.
bool onlyHums(const Hit& hit) {
    constexpr double longEnough = 0.2; // s, in which even a machine's lowest modes fall by a tenth
    constexpr double steady = 0.9;
    const std::span<const double> response = hit.response;
    const double late = deviationOf(lastPart(response, 4));
    return static_cast<double>(response.size()) > longEnough * hit.rateHz &&
           late > stillRinging * peakOf(response) &&
           late > steady * deviationOf(response.first(response.size() / 4));
}

} // namespace

Message rejectionOf(const Hit& hit, const HitContext& context) {
    if (context.lostSamples) {
        return say::hitLostSamples();
    }
    if (hit.force.size() < fewestSamples) {
        return say::hitTooFewSamples();
    }
    if (!isPulse(hit.force)) {
        return isPulse(hit.response) ? say::channelsSwapped() : say::noHammer();
    }
    if (context.forceAtFullScale || hasFlatTop(hit.force)) {
        return say::forceOverload();
    }
    const Contact contact = contactOf(hit.force);
    const double forceNoise = restOf(hit.force).noise;
    if (hit.peakForce < std::max(clearForce * forceNoise, weakShare * context.usualForce)) {
        return say::weakForce(hit.peakForce);
    }
    const double noise = responseNoise(hit);
    const double swing = peakOf(hit.response);
    const bool hums = onlyHums(hit);
    if (context.cutShort && !hums && deviationOf(lastPart(hit.response, 4)) > stillRinging * swing &&
        swing > clearResponse * noise) {
        return say::stillRinging();
    }
    if (hums || swing <= noisePeak * noise ||
        std::ranges::min(hit.response) == std::ranges::max(hit.response)) {
        return say::deadSensor();
    }
    if (context.responseAtFullScale || hasFlatTop(hit.response)) {
        return say::responseOverload();
    }
    if (const std::optional<std::size_t> second = secondPulse(hit.force, contact, forceNoise)) {
        const double apart = std::abs(static_cast<double>(*second) - static_cast<double>(contact.peak));
        return say::doubleHit(1000.0 * apart / hit.rateHz);
    }
    if (hit.force.front() > skirt * hit.peakForce) {
        return say::hitBeforeRecord();
    }
    if (swing < clearResponse * noise) {
        return say::weakResponse();
    }
    return {};
}

} // namespace chatter
