#include "core/detect/auto/comb_fit.h"

#include "core/base/units.h"
#include "core/detect/auto/line_place.h"

#include <algorithm>

namespace chatter::tones {
namespace {

constexpr std::size_t maxCombLines = 28;

// The ln of the odds that a line belongs to a family rather than to unrelated clutter.
constexpr double harmonicOdds = 0.2;
constexpr double sideBandOdds = -0.1;
constexpr double farSideBandOdds = -1.5;
// Chatter and tooth harmonics foretell their first overtones; a run-out harmonic does not.
constexpr double overtoneGain = 1.6;
// A line with most of the power is as likely chatter as a run-out harmonic, and scores about as much.
constexpr double towering = 0.5;
constexpr double toweringToneGain = 2.5;
// Lines a whole tooth frequency apart are likelier than those that need run-out, by at most this factor.
constexpr int maxToothBonus = 4;
// Strong chatter spreads into a cluster of lines this close to its tone, which some wrong speed always fits.
constexpr double clusterWidth = 0.12;
// In milling a loud line at a low harmonic is far more often forced than chatter. This is for all the power.
constexpr double loudLowGain = 8.0;
constexpr double faintVote = 0.3;

/// A clean signal has so many faint lines that some wrong speed fits a number of them.
double voteOf(double share) {
    constexpr double fullVoteShare = 0.01;
    constexpr double perDb = 0.05;
    return std::clamp(1.0 + perDb * decibels(share, fullVoteShare), faintVote, 1.0);
}

class Comb {
public:
    Comb(double spindleHz, int teeth)
        : hz_(spindleHz),
          perHz_(1.0 / spindleHz),
          logHz_(std::log(spindleHz)),
          teeth_(teeth),
          toothBonus_(std::log(std::min(teeth, maxToothBonus))) {}

    [[nodiscard]] long order(double hz) const { return std::lrint(hz * perHz_); }

    /// Log-likelihood of a line lying a whole number of spindle frequencies from `originHz`; 0 if it does
    /// not.
    [[nodiscard]] double gain(const CombLine& line, double originHz, double originError, double odds) const {
        const long steps = order(line.hz - originHz);
        const double miss = line.hz - originHz - static_cast<double>(steps) * hz_;
        const double twiceVariance = 2.0 * (line.errorHz * line.errorHz + originError * originError);
        const double onTheDot = odds + logHz_ + line.sharpness;
        if (miss * miss >= (onTheDot + toothBonus_) * twiceVariance) {
            return 0.0;
        }
        const double best = onTheDot - miss * miss / twiceVariance;
        return line.weight * std::max(0.0, best + (steps % teeth_ == 0 ? toothBonus_ : 0.0));
    }

    [[nodiscard]] double harmonicGain(const CombLine& line) const {
        return order(line.hz) >= 1 ? gain(line, 0.0, 0.0, harmonicOdds) : 0.0;
    }

    [[nodiscard]] bool isToothHarmonic(const CombLine& line) const {
        return order(line.hz) % teeth_ == 0 && harmonicGain(line) > 0.0;
    }

    /// One of the first two, or the tooth frequency itself.
    [[nodiscard]] bool isLowHarmonic(const CombLine& line) const {
        return (order(line.hz) <= 2 || order(line.hz) == teeth_) && harmonicGain(line) > 0.0;
    }

    /// Otherwise a speed that just misses the harmonics would explain them all as side bands of one.
    [[nodiscard]] bool isWellOff(const CombLine& line) const {
        constexpr double leastOffset = 0.12;
        constexpr double leastErrors = 10.0;
        return std::abs(line.hz - static_cast<double>(order(line.hz)) * hz_) >
               std::min(leastOffset * hz_, leastErrors * line.errorHz);
    }

    [[nodiscard]] double chatterGain(const CombLine& line, const CombLine& tone) const {
        // Side bands gather around the multiple of the tone that is nearest. There they are as likely as
        // harmonics, or a wrong speed that has the tone for a harmonic would win by its overtones.
        const double nearest = static_cast<double>(std::max(1L, std::lrint(line.hz / tone.hz)));
        double best = gain(line, nearest * tone.hz, nearest * tone.errorHz, sideBandOdds);
        for (const double multiple : {-1.0, 1.0, 2.0}) {
            best = std::max(best, gain(line, multiple * tone.hz, multiple * tone.errorHz, farSideBandOdds));
        }
        return best;
    }

private:
    double hz_;
    double perHz_;
    double logHz_;
    long teeth_;
    double toothBonus_;
};

bool isMultiple(const CombLine& line, const CombLine& base) {
    const double multiple = std::round(line.hz / base.hz);
    return std::abs(line.hz - multiple * base.hz) <= 3.0 * (line.errorHz + multiple * base.errorHz);
}

// Otherwise a multiple of the true speed would explain its harmonics as side bands of one of them.
bool onFinerComb(const CombLine& line, double spindleHz, const CombKind& kind) {
    constexpr int mostDivisions = 12;
    constexpr double wellResolved = 2.5;
    for (int divisions = 2; kind.finestHz && divisions <= mostDivisions &&
                            spindleHz / divisions >= wellResolved * *kind.finestHz;
         ++divisions) {
        if (std::abs(std::remainder(line.hz, spindleHz / divisions)) <= 3.0 * line.errorHz) {
            return true;
        }
    }
    return false;
}

bool isOvertone(const CombLine& line, const CombLine& base) {
    return line.hz > 1.5 * base.hz && line.hz < 3.5 * base.hz && isMultiple(line, base);
}

/// Sums for a least-squares fit of the spindle frequency.
struct Estimate {
    double moment = 0.0;
    double information = 0.0;
    double sideBandSupport = 0.0;

    void add(long steps, double apartHz, double weight) {
        moment += weight * static_cast<double>(steps) * apartHz;
        information += weight * static_cast<double>(steps * steps);
    }
};

// From the harmonics and, since chatter may drown those, from the tooth side bands of the strongest line.
Estimate estimateSpacing(std::span<const CombLine> lines, const Comb& comb, int teeth) {
    Estimate estimate;
    if (lines.empty()) {
        return estimate;
    }
    const CombLine& tone = lines.front();
    const bool chatters = teeth > 1 && comb.harmonicGain(tone) == 0.0 && comb.isWellOff(tone);
    for (const CombLine& line : lines) {
        const double variance = line.errorHz * line.errorHz;
        const long steps = comb.order(line.hz - tone.hz);
        if (comb.harmonicGain(line) > 0.0) {
            estimate.add(comb.order(line.hz), line.hz, line.weight / variance);
        } else if (chatters && steps != 0 && steps % teeth == 0 && std::abs(steps) <= 2L * teeth) {
            if (const double gain = comb.gain(line, tone.hz, tone.errorHz, sideBandOdds); gain > 0.0) {
                estimate.add(steps, line.hz - tone.hz,
                             line.weight / (variance + tone.errorHz * tone.errorHz));
                estimate.sideBandSupport += gain;
            }
        }
    }
    return estimate;
}

} // namespace

std::vector<CombLine> combLines(std::span<const Spectrum> spectra, double highestHz,
                                std::optional<double> toothHz) {
    // Weight rises from nothing at the level that noise often reaches to full where it never does.
    constexpr double noiseDb = 10.0;
    constexpr double certainDb = 17.0;
    // At 3000 or 6000 rpm the multiples of the mains are the harmonics too.
    constexpr double humShare = 0.02;

    std::vector<CombLine> all;
    for (const Spectrum& spectrum : spectra) {
        const Mains& mains = spectrum.mains;
        const bool mayBeTeeth =
            !toothHz || std::abs(std::remainder(*toothHz, mains.hz)) < usualSlip * *toothHz;
        const double total = std::max(totalWithoutHum(spectrum), humShare * spectrum.total);
        for (const Line& line : spectrum.lines) {
            const bool mayBeHum = mains.mayBeHum(line);
            if (line.hz <= highestHz && line.prominenceDb > noiseDb && !spectrum.silent &&
                (mayBeTeeth || !mayBeHum)) {
                all.push_back(
                    {.hz = line.hz,
                     .errorHz = line.errorHz,
                     .sharpness = -std::log(line.errorHz * std::sqrt(twoPi)),
                     .weight = std::min(1.0, (line.prominenceDb - noiseDb) / (certainDb - noiseDb)),
                     .share = mayBeHum ? humShare * line.power / spectrum.total : line.power / total,
                     .vote = mayBeHum ? faintVote : voteOf(line.power / total)});
            }
        }
    }
    std::ranges::stable_sort(all, std::greater{},
                             [](const CombLine& line) { return line.share * line.weight; });
    std::vector<CombLine> lines;
    for (const CombLine& line : all) {
        const auto same = [&](const CombLine& other) {
            return std::abs(other.hz - line.hz) < spectra.front().binHz;
        };
        if (lines.size() < maxCombLines && std::ranges::none_of(lines, same)) {
            lines.push_back(line);
        }
    }
    return lines;
}

CombFit scoreComb(std::span<const CombLine> lines, double spindleHz, const CombKind& kind) {
    const Comb comb(spindleHz, kind.teeth);
    CombFit fit{.hz = spindleHz};
    const CombLine* tone = nullptr; // the strongest line well off the harmonics
    const bool forced = !lines.empty() && comb.isToothHarmonic(lines.front());
    for (const CombLine& line : lines) {
        double gain =
            std::max(comb.harmonicGain(line), tone != nullptr ? comb.chatterGain(line, *tone) : 0.0);
        if (gain == 0.0 && tone == nullptr && comb.isWellOff(line) && !onFinerComb(line, spindleHz, kind)) {
            tone = &line;
            gain = line.share > towering ? toweringToneGain : 0.0;
        } else if (gain > 0.0 && (forced || tone == &lines.front()) && isOvertone(line, lines.front())) {
            gain += line.weight * overtoneGain;
        }
        fit.score += line.vote * gain;
        if (kind.teeth > 1 && comb.isLowHarmonic(line)) {
            fit.score += loudLowGain * line.weight * std::sqrt(line.share);
        }
    }
    return fit;
}

CombFit refineComb(std::span<const CombLine> lines, double spindleHz, const CombKind& kind) {
    const int teeth = kind.teeth;
    Estimate estimate;
    for (int pass = 0; pass < 2; ++pass) {
        estimate = estimateSpacing(lines, Comb(spindleHz, teeth), teeth);
        if (estimate.information == 0.0) {
            return scoreComb(lines, spindleHz, kind);
        }
        spindleHz = estimate.moment / estimate.information;
    }

    CombFit fit = scoreComb(lines, spindleHz, kind);
    fit.errorHz = 1.0 / std::sqrt(estimate.information);
    fit.support = fit.wideSupport = estimate.sideBandSupport;
    const Comb comb(spindleHz, kind.teeth);
    const CombLine& strongest = lines.front();
    fit.holdsStrongest = comb.harmonicGain(strongest) > 0.0;
    // Some speed near the given one fits any single high tone, and its overtones with it. Only the first
    // harmonics of spindle and teeth are so far apart that meeting one means something.
    const long order = comb.order(strongest.hz);
    const bool lowHarmonic = order <= 4 || (order % teeth == 0 && order <= 2L * teeth);
    for (const CombLine& line : lines) {
        if (lowHarmonic || !isMultiple(line, strongest)) {
            fit.support += comb.harmonicGain(line);
        }
        if (lowHarmonic || std::abs(std::remainder(line.hz, strongest.hz)) > clusterWidth * strongest.hz) {
            fit.wideSupport += comb.harmonicGain(line);
        }
    }
    return fit;
}

} // namespace chatter::tones
