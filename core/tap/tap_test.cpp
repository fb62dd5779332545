#include "core/tap/tap_test.h"

#include "core/base/units.h"
#include "core/signal/fft.h"
#include "core/tap/pulse.h"
#include "core/wording/tap.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

AveragedHits measuredIn(const TapTest& test) {
    if (test.imported) {
        return {.frf = *test.imported};
    }
    std::vector<Hit> hits;
    for (const auto& hit : test.hits) {
        hits.push_back(*hit);
    }
    return averageHits(hits, test.settings);
}

ModalFit fitOf(const TapTest& test, const Frf& frf, Fitting fitting, const std::stop_token& stop) {
    if (fitting != Fitting::Refit) {
        return fitting == Fitting::Find ? fitModes(frf, stop) : test.fit;
    }
    std::vector<double> frequenciesHz;
    std::ranges::transform(test.fit.modes, std::back_inserter(frequenciesHz), &Mode::frequencyHz);
    std::ranges::sort(frequenciesHz);
    return frequenciesHz.empty() ? ModalFit() : refitModes(frf, frequenciesHz, stop);
}

/// Past the last sample that reaches this share of the peak, and stands out of the noise.
std::size_t endAbove(std::span<const double> samples, double share) {
    constexpr double aboveNoise = 6.0;
    const double least = std::max(share * std::abs(samples[peakIndex(samples)]),
                                  aboveNoise * deviationOf(lastPart(samples, 10)));
    return static_cast<std::size_t>(samples.rend() -
                                    std::find_if(samples.rbegin(), samples.rend(),
                                                 [least](double value) { return std::abs(value) >= least; }));
}

HitCurves::Curve spectrumOf(std::span<const double> pulse, double rateHz) {
    constexpr std::size_t fewestPoints = 4096;
    constexpr double deepestDb = -60.0;
    constexpr double aliasFree = 0.4;
    RealFft fft(fastFftSize(std::max(pulse.size(), fewestPoints)));
    std::ranges::fill(fft.samples(), 0.0);
    std::ranges::copy(pulse, fft.samples().begin());
    fft.forward();
    const double top = std::norm(std::ranges::max(fft.bins(), {}, [](auto bin) { return std::norm(bin); }));
    const double binHz = rateHz / static_cast<double>(fft.samples().size());
    HitCurves::Curve curve;
    for (double hz = 0.0; top > 0.0 && hz < aliasFree * rateHz;
         hz = binHz * static_cast<double>(curve.size())) {
        curve.emplace_back(hz,
                           std::max(deepestDb, 10.0 * std::log10(std::norm(fft.bins()[curve.size()]) / top)));
    }
    // Not much further than the hammer reaches.
    const auto last = std::find_if(curve.rbegin(), curve.rend(),
                                   [](const auto& point) { return point.second > deepestDb; });
    curve.resize(std::min(curve.size(), static_cast<std::size_t>(curve.rend() - last) * 5 / 4));
    return curve;
}

} // namespace

bool TapTest::hasResponse() const {
    return imported || std::ranges::any_of(hits, [](const auto& hit) { return hit->rejection.empty(); });
}

TapResult resultOf(const TapTest& test, Fitting fitting, const std::stop_token& stop) {
    AveragedHits measured = measuredIn(test);
    TapResult result;
    result.frf = withoutSensor(std::move(measured.frf), test.settings.sensorMass);
    result.warnings = std::move(measured.warnings);
    result.fit = fitOf(test, result.frf, fitting, stop);
    if (!result.fit.modes.empty()) {
        for (const double hz : result.frf.frequenciesHz) {
            result.fitted.push_back(fittedReceptance(result.fit, result.frf, hz));
        }
    }
    result.unwindowed = withoutWindow(result.frf, result.fit);
    if (const Message heavy = heavySensorWarning(result.fit.modes, test.settings.sensorMass);
        !heavy.empty()) {
        result.warnings.push_back(heavy);
    }
    return result;
}

Frf withoutSensor(Frf frf, double mass) {
    // The mass adds m s² to the dynamic stiffness, where an exponential window has moved s.
    for (std::size_t line = 0; mass > 0.0 && line < frf.receptance.size(); ++line) {
        const std::complex<double> s(frf.addedDecay, twoPi * frf.frequenciesHz[line]);
        frf.receptance[line] /= 1.0 - mass * s * s * frf.receptance[line];
    }
    return frf;
}

Message heavySensorWarning(std::span<const Mode> corrected, double mass) {
    // There a mass that is off by a tenth moves the frequency by 1.5 %.
    constexpr double heavyShare = 0.3;
    const auto lightest = std::ranges::min_element(corrected, {}, modalMass);
    if (mass > 0.0 && lightest == corrected.end()) {
        return say::sensorLeavesNoMode();
    }
    return lightest != corrected.end() && mass > heavyShare * modalMass(*lightest)
               ? say::heavySensor(100.0 * mass / modalMass(*lightest), lightest->frequencyHz)
               : Message();
}

HitCurves curvesOf(const Hit& hit) {
    // A second blow of the hammer reaches this, and a ring that has fallen so far is over.
    constexpr double faint = 0.02;
    if (hit.force.empty() || hit.response.empty()) {
        return {};
    }
    const Contact contact = contactOf(hit.force);
    const auto curve = [&](std::span<const double> samples, std::size_t begin, std::size_t end) {
        HitCurves::Curve points;
        for (std::size_t index = begin; index < std::min(end, samples.size()); ++index) {
            points.emplace_back((static_cast<double>(index) - static_cast<double>(contact.peak)) / hit.rateHz,
                                samples[index]);
        }
        return points;
    };
    const std::size_t length = contact.end - contact.begin;
    const std::size_t end =
        std::min(std::max(contact.end, endAbove(hit.force, faint) + length / 2), hit.force.size());
    const std::size_t rings = endAbove(hit.response, faint);
    return {curve(hit.force, contact.begin, end),
            curve(hit.response, contact.begin, rings > 0 ? std::max(end, 2 * rings) : hit.response.size()),
            spectrumOf(std::span(hit.force).subspan(contact.begin, end - contact.begin), hit.rateHz)};
}

} // namespace chatter
