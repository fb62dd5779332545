#include "core/detect/band/learning.h"

#include "core/base/error.h"
#include "core/base/statistics.h"
#include "core/detect/band/band_detector.h"
#include "core/wording/detect.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

// Clear of the scatter of a stable cut, and well below chatter, which multiplies the RMS.
constexpr double thresholdMargin = 1.5;
// A level counts if it holds for most of this many windows, which a knock or the entry does not.
constexpr std::size_t sustainedWindows = 5;

// The published band, 6000 to 7000 Hz, reaches this far to either side of its middle.
constexpr double halfWidth = 1.0 / 13.0;
// Below this lie mains hum, unbalance and the rocking of the machine.
constexpr double lowestToneHz = 100.0;
// In power: over the median line, and over the stable cut.
constexpr double standsOut = 10.0;
constexpr double grown = 4.0;

/// Mean power per hertz.
struct Density {
    double stepHz = 0.0;
    std::vector<double> lines;

    /// The greatest within a line of `hz`, as the speed of two cuts is never quite the same.
    [[nodiscard]] double near(double hz) const {
        const auto line = static_cast<std::size_t>(std::lround(hz / stepHz));
        double most = 0.0;
        for (std::size_t index = std::max<std::size_t>(line, 1) - 1; index < std::min(line + 2, lines.size());
             ++index) {
            most = std::max(most, lines[index]);
        }
        return most;
    }
};

/// On the lines of the middle reading; those of a window cut short by a gap lie elsewhere.
Density meanDensity(std::span<const Reading> readings) {
    std::vector<const LineSpectrum*> spectra;
    for (const Reading& reading : readings) {
        if (reading.spectrum && reading.fault != SignalFault::NoSignal) {
            spectra.push_back(reading.spectrum.get());
        }
    }
    if (spectra.empty()) {
        return {};
    }
    std::ranges::sort(spectra, {}, &LineSpectrum::stepHz);
    const LineSpectrum& usual = *spectra[spectra.size() / 2];
    std::erase_if(spectra, [&](const LineSpectrum* spectrum) {
        return spectrum->stepHz != usual.stepHz || spectrum->amplitudes.size() != usual.amplitudes.size();
    });
    Density mean{usual.stepHz, std::vector<double>(usual.amplitudes.size())};
    const double share = 1.0 / (usual.stepHz * static_cast<double>(spectra.size()));
    for (const LineSpectrum* spectrum : spectra) {
        for (std::size_t line = 0; line < mean.lines.size(); ++line) {
            mean.lines[line] += share * std::pow(spectrum->amplitudes[line], 2);
        }
    }
    return mean;
}

} // namespace

double learnThreshold(std::span<const Reading> stable) {
    std::vector<double> levels;
    Message obstacle;
    for (const Reading& reading : stable) {
        if (reading.fault == SignalFault::None && reading.features.size() > rmsFeature &&
            reading.features[rmsFeature] > 0.0) {
            levels.push_back(*reading.features[rmsFeature]);
        } else if (reading.fault != SignalFault::LostData) {
            obstacle = reading.reason;
        }
    }
    if (levels.size() < sustainedWindows) {
        throw UsageError(say::noThresholdLearnt(obstacle.empty() ? say::letStableCutRun() : obstacle));
    }
    double highest = 0.0;
    for (std::size_t first = 0; first + sustainedWindows <= levels.size(); ++first) {
        highest = std::max(highest, median(std::span(levels).subspan(first, sustainedWindows)));
    }
    return thresholdMargin * highest;
}

FrequencyBand proposeBand(std::span<const Reading> chattering, std::span<const Reading> stable) {
    const Density loud = meanDensity(chattering);
    const Density calm = meanDensity(stable);
    if (loud.lines.empty()) {
        throw UsageError(
            "No band can be proposed: there is no signal. Let the chattering cut run for a second.");
    }
    const double floor = median(loud.lines);
    double toneHz = 0.0;
    double greatest = 0.0;
    for (std::size_t line = 0; line + 1 < loud.lines.size(); ++line) {
        const double hz = static_cast<double>(line) * loud.stepHz;
        const double power = loud.lines[line];
        const double before = calm.lines.empty() ? 0.0 : calm.near(hz);
        if (hz >= lowestToneHz && power > standsOut * floor && power > grown * before &&
            power - before > greatest) {
            greatest = power - before;
            toneHz = hz;
        }
    }
    if (greatest == 0.0) {
        throw UsageError(calm.lines.empty()
                             ? "No band can be proposed: no tone stands out in this cut."
                             : "No band can be proposed: no tone is much stronger than in the stable cut.");
    }
    const double reach = std::max(halfWidth * toneHz, 2.0 * loud.stepHz);
    const double topHz = (static_cast<double>(loud.lines.size()) - 1.5) * loud.stepHz;
    return {std::round(std::max(toneHz - reach, toneHz / 2.0)), std::floor(std::min(toneHz + reach, topHz))};
}

} // namespace chatter
