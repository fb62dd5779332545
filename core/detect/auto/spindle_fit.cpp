#include "core/detect/auto/spindle_fit.h"

#include "core/base/units.h"
#include "core/detect/auto/line_place.h"

namespace chatter::tones {
namespace {

constexpr std::size_t lastingHops = 3 * hopsPerWindow;
constexpr double clearLineDb = 15.0;
constexpr int severalHarmonics = 3;

struct HarmonicCounts {
    int unrelated = 0; ///< that are no multiples of the strongest
    int strong = 0;    ///< with a quarter of its amplitude
};

/// Nothing unless the strongest line that is not hum is a harmonic.
HarmonicCounts countHarmonics(const Spectrum& spectrum, const Spindle& spindle) {
    constexpr double strongShare = 1.0 / 16.0;
    const Mains& mains = spectrum.mains;
    const bool spindleIsHum =
        mains.hz > 0.0 && matchComb(spindle.hz, spindle.errorHz, mains.hz, mains.errorHz).meets();
    HarmonicCounts counts;
    const Line* strongest = nullptr;
    for (const Line& line : spectrum.lines) {
        const bool harmonic = matchHarmonics(line, spindle, 1).evidence() > 0.25;
        if (line.prominenceDb < clearLineDb || (mains.evidence(line) > 0.5 && !(harmonic && spindleIsHum))) {
            continue;
        }
        if (strongest == nullptr) {
            // Hum falls from its first or second multiple on.
            if (!harmonic || (spindleIsHum && line.hz < 2.5 * mains.hz)) {
                return {};
            }
            strongest = &line;
        } else if (harmonic) {
            counts.unrelated +=
                std::lrint(line.hz / spindle.hz) % std::lrint(strongest->hz / spindle.hz) != 0 ? 1 : 0;
            counts.strong += line.power > strongShare * strongest->power ? 1 : 0;
        }
    }
    return counts;
}

} // namespace

bool spindleExplains(const Spectrum& spectrum, const Spindle& spindle) {
    return spindle.measured && countHarmonics(spectrum, spindle).unrelated >= severalHarmonics;
}

void SpindleFit::setConditions(const CutConditions& conditions) {
    near_.setConditions(conditions);
    if (conditions.teeth != conditions_.teeth || (misfit_ && conditions.speedRpm != conditions_.speedRpm)) {
        misfit_.reset();
        misfitHops_ = 0;
    }
    conditions_ = conditions;
}

std::optional<Spindle> SpindleFit::otherSpindle(std::span<const Spectrum> spectra) {
    const Spindle other = anywhere_.update(spectra);
    const bool fits = other.measured && std::ranges::any_of(spectra, [&](const Spectrum& spectrum) {
                          const HarmonicCounts counts =
                              spectrum.silent ? HarmonicCounts() : countHarmonics(spectrum, other);
                          return std::max(counts.unrelated, counts.strong) >= severalHarmonics;
                      });
    otherHops_ =
        fits ? std::min(otherHops_ + 1, lastingHops) : otherHops_ - std::min<std::size_t>(otherHops_, 1);
    return other.measured && otherHops_ > 1 ? std::optional(other) : std::nullopt;
}

void SpindleFit::noteHarmonics(std::span<const Spectrum> spectra, double hz) {
    constexpr std::size_t meanHops = 10 * hopsPerWindow;
    if (std::abs(hz - heardHz_) > usualSlip * hz) {
        heardHops_ = 0;
    }
    heardHz_ = hz;
    const double binHz = spectra.front().binHz;
    const double highestHz = 0.9 * binHz * static_cast<double>(spectra.front().power.size());
    heardOrders_ = std::min(levelsDb_.size(), static_cast<std::size_t>(highestHz / hz));
    const double weight = 1.0 / static_cast<double>(std::min(++heardHops_, meanHops));
    for (std::size_t index = 0; index < heardOrders_; ++index) {
        // Below this share a harmonic says nothing, however far it stands out.
        double share = 1e-5;
        for (const Spectrum& spectrum : spectra) {
            share += spectrum.silent ? 0.0
                                     : powerAt(spectrum.power, binHz, static_cast<double>(index + 1) * hz) /
                                           spectrum.total;
        }
        levelsDb_[index] += weight * (levelDb(share) - levelsDb_[index]);
    }
}

/// By how much every `stride`-th harmonic stands over its neighbours, summed so that more of them count more.
double SpindleFit::strideScore(int stride) const {
    double sum = 0.0;
    double count = 0.0;
    for (auto index = static_cast<std::size_t>(stride) - 1; stride > 1 && index + 1 < heardOrders_;
         index += static_cast<std::size_t>(stride)) {
        sum += levelsDb_[index] - std::max(levelsDb_[index - 1], levelsDb_[index + 1]);
        count += 1.0;
    }
    return count >= 2.0 ? sum / std::sqrt(count) : 0.0;
}

/// The number of teeth that the harmonics show, if it is clearly not the expected one.
std::optional<int> SpindleFit::clearStride(int expected) const {
    constexpr double leastScoreDb = 12.0;
    constexpr double clearFactor = 1.35;
    if (heardHops_ < lastingHops || heardOrders_ == 0) {
        return std::nullopt;
    }
    int best = 2;
    for (int stride = 3; stride <= usualMostTeeth; ++stride) {
        best = strideScore(stride) > strideScore(best) ? stride : best;
    }
    const auto heard = std::span(levelsDb_).first(heardOrders_);
    const auto strongest = 1 + std::ranges::max_element(heard) - heard.begin();
    // Run-out can favour every second of the teeth, but does not outdo them all.
    const bool clear = strideScore(best) > std::max(leastScoreDb, clearFactor * strideScore(expected)) &&
                       strongest % best == 0 && (best % expected == 0 || strongest % expected != 0);
    return clear ? std::optional(best) : std::nullopt;
}

void SpindleFit::noteMisfit(const Spindle& spindle, std::optional<int> stride) {
    // With no run-out to be seen, a period that was found without the given speed is that of the teeth.
    const double hz = spindle.given || stride ? spindle.hz : spindle.hz / conditions_.teeth.value_or(1);
    const Misfit found{hz * secondsPerMinute, stride != conditions_.teeth ? stride : std::nullopt};
    if (!found.teeth && std::abs(found.speedRpm / *conditions_.speedRpm - 1.0) <= usualSlip) {
        misfitHops_ = 0;
        misfit_.reset();
    } else if (++misfitHops_ >= lastingHops) {
        // What is shown holds still unless it is wrong.
        constexpr double readable = 0.005;
        if (!misfit_ || misfit_->teeth != found.teeth ||
            std::abs(misfit_->speedRpm / found.speedRpm - 1.0) > readable) {
            misfit_ = found;
        }
    }
}

Spindle SpindleFit::update(std::span<const Spectrum> spectra) {
    Spindle spindle = near_.update(spectra);
    unmeasuredHops_ = spindle.measured ? 0 : unmeasuredHops_ + 1;
    // A cut by one edge need not repeat at all, so no series of lines contradicts its speed.
    const bool milling = spindle.given && conditions_.teeth > 1;
    if (milling && unmeasuredHops_ > 0) {
        spindle = otherSpindle(spectra).value_or(spindle);
    } else if (milling) {
        anywhere_ = {};
        otherHops_ = 0;
    }
    std::shift_right(pastHz_.begin(), pastHz_.end(), 1);
    pastHz_.front() = spindle.measured && spindle.given ? spindle.hz : 0.0;
    if (spindle.measured && milling) {
        noteHarmonics(spectra, spindle.hz);
        const std::optional<int> stride = clearStride(spindle.given ? *conditions_.teeth : 1);
        noteMisfit(spindle, stride);
        spindle.teeth = spindle.given && stride ? stride : conditions_.teeth;
    } else {
        misfitHops_ -= std::min<std::size_t>(std::min(misfitHops_, lastingHops), 1);
        misfitHops_ = std::min(misfitHops_, lastingHops);
        misfit_ = misfitHops_ > 0 ? misfit_ : std::nullopt;
    }
    return spindle;
}

double SpindleFit::change() const {
    double most = 0.0;
    for (const double hz : pastHz_) {
        most =
            hz > 0.0 && pastHz_.front() > 0.0 ? std::max(most, std::abs(hz / pastHz_.front() - 1.0)) : most;
    }
    return most;
}

} // namespace chatter::tones
