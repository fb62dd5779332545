#include "core/detect/auto/window_features.h"

namespace chatter::tones {
namespace {

using enum Feature;

// A mode carries chatter, and the noise that it amplifies, within this part of its frequency.
constexpr double modeWidth = 0.1;
constexpr double nothingDb = -200.0;

/// The median power of five bins, evenly spread. Nothing beyond the spectrum's ends.
std::optional<double> typicalPower(const Spectrum& spectrum, double fromHz, double toHz) {
    std::array<double, 5> powers{};
    for (std::size_t index = 0; index < powers.size(); ++index) {
        const std::size_t bin = nearestBin(
            spectrum.binHz, fromHz + (toHz - fromHz) * static_cast<double>(index) / (powers.size() - 1));
        if (bin < firstBin || bin >= spectrum.power.size() * 19 / 20) {
            return std::nullopt;
        }
        powers[index] = spectrum.power[bin];
    }
    std::ranges::sort(powers);
    return powers[powers.size() / 2];
}

void describeSurroundings(const PlacedLine& tone, const Scene& scene, FeatureValues& values) {
    const Spectrum& spectrum = scene.spectrum();
    const double hz = tone.line->hz;
    const double inner = 3.0 * spectrum.binHz;
    const double outer = inner + std::max(0.5 * modeWidth * hz, 4.0 * spectrum.binHz);
    const double far = std::max(3.0 * modeWidth * hz, 1.5 * outer);
    const auto bothSides = [&](double from, double to) {
        const std::optional<double> below = typicalPower(spectrum, hz - to, hz - from);
        const std::optional<double> above = typicalPower(spectrum, hz + from, hz + to);
        const double unknown = tone.line->floor / 3.0;
        return std::sqrt(below.value_or(above.value_or(unknown))) *
               std::sqrt(above.value_or(below.value_or(unknown)));
    };
    // A tone's own leakage is no pedestal.
    const double leakage = 1e-5 * tone.line->power;
    const double farPower = bothSides(far, 1.6 * far) + leakage;
    const double skirts = scene.between(hz - outer, hz - inner) + scene.between(hz + inner, hz + outer);
    values.set(Pedestal, decibels(bothSides(inner, outer), farPower));
    values.set(Skirts, decibels(skirts * spectrum.binHz / (2.0 * (outer - inner)), farPower));
}

/// A line where one is expected, and how surely it is neither noise nor there by chance.
struct Companion {
    const PlacedLine* placed = nullptr;
    double evidence = 0.0;
    double hz = 0.0;            ///< before it was folded
    double levelDb = nothingDb; ///< over the tone
};

Companion companionAt(double hz, double errorHz, const PlacedLine& tone, const Scene& scene) {
    // The weight of a line rises from the level that noise often reaches to where it never does.
    constexpr double noiseDb = 9.0;
    constexpr double certainDb = 16.0;
    const Spectrum& spectrum = scene.spectrum();
    const double folded = hz - spectrum.rateHz * static_cast<double>(std::lrint(hz / spectrum.rateHz));
    const PlacedLine* const other = scene.lineNear(std::abs(folded));
    if (other == nullptr || other == &tone || other->background) {
        return {};
    }
    const double missHz = std::copysign(other->line->hz, folded) - folded;
    const double deviation = std::sqrt(errorHz * errorHz + other->line->errorHz * other->line->errorHz);
    const double linesPerHz = static_cast<double>(scene.lines().size()) /
                              std::min(0.5 * spectrum.rateHz, 4.0 * std::max(tone.line->hz, std::abs(hz)));
    const Match match{std::abs(missHz) / deviation, 1.0 - std::exp(-5.0 * deviation * linesPerHz)};
    const double weight = std::clamp((other->line->prominenceDb - noiseDb) / (certainDb - noiseDb), 0.0, 1.0);
    if (!match.meets()) {
        return {};
    }
    return {other, weight * match.evidence(), hz + missHz, decibels(other->line->power, tone.line->power)};
}

struct SideBandSums {
    double free = 0.0; ///< where the tone is no harmonic of the speed that the side bands imply
    double onHarmonics = 0.0;
    double levelDb = nothingDb;
};

/// At `steps` spindle frequencies and up to `multiples` times that, to either side.
SideBandSums sideBandsAt(int steps, int multiples, const PlacedLine& tone, const Scene& scene) {
    const Spindle& spindle = scene.spindle();
    const Line& line = *tone.line;
    SideBandSums sums;
    for (int apart = -multiples * steps; apart <= multiples * steps; apart += steps) {
        const double errorHz =
            std::sqrt(line.errorHz * line.errorHz + apart * apart * spindle.errorHz * spindle.errorHz);
        const Companion side =
            apart == 0 ? Companion() : companionAt(line.hz + apart * spindle.hz, errorHz, tone, scene);
        if (side.placed == nullptr || (side.placed->ofTeeth && spindle.teeth > 1 && !tone.ofTeeth)) {
            continue;
        }
        // Forced lines are side bands of one another, whatever the speed is thought to be.
        double forced = std::max(matchHarmonics(line, spindle, 1).evidence(), tone.harmonic ? 1.0 : 0.0);
        if (!spindle.measured) {
            const double spacingError = (line.errorHz + side.placed->line->errorHz) / (2.0 * std::abs(apart));
            const double spacing = (side.hz - line.hz) / apart;
            forced = spacing > 0.0 && matchComb(line.hz, line.errorHz, spacing, spacingError).meets()
                         ? 1.0
                         : forced;
        }
        const double weight = std::abs(apart) == steps ? 1.0 : 0.5;
        sums.free += weight * side.evidence * (1.0 - forced);
        sums.onHarmonics += weight * side.evidence * forced;
        if (side.evidence * (1.0 - forced) > 0.25) {
            sums.levelDb = std::max(sums.levelDb, side.levelDb);
        }
    }
    return sums;
}

void describeSideBands(const PlacedLine& tone, const Scene& scene, FeatureValues& values) {
    const Spindle& spindle = scene.spindle();
    SideBandSums ofTeeth;
    double ofSpindle = 0.0;
    int bestSteps = 1;
    for (int steps = 1; steps <= usualMostTeeth && spindle.hz > 0.0; ++steps) {
        if (const double sum = sideBandsAt(steps, 1, tone, scene).free; sum > ofSpindle) {
            ofSpindle = sum;
            bestSteps = steps;
        }
    }
    if (spindle.hz > 0.0) {
        ofTeeth = sideBandsAt(spindle.given && spindle.teeth ? *spindle.teeth : bestSteps, 2, tone, scene);
    }
    values.set(SideBands, ofTeeth.free);
    values.set(SideBandLevel, ofTeeth.levelDb);
    values.set(SpindleSideBands, ofSpindle);
    values.set(SideBandsOnHarmonics, ofTeeth.onHarmonics);
}

/// Whether both are low multiples of one frequency, as all the lines of a stable cut are.
bool commensurate(const Line& tone, const Line& other) {
    for (int parts = 1; parts <= usualMostTeeth; ++parts) {
        if (matchComb(tone.hz, tone.errorHz, other.hz / parts, other.errorHz / parts).evidence() > 0.3) {
            return true;
        }
    }
    return false;
}

double sumTones(const PlacedLine& tone, const Scene& scene) {
    constexpr std::size_t strongest = 4;
    const Line& line = *tone.line;
    double best = 0.0;
    for (const PlacedLine& placed : scene.lines().first(std::min(scene.lines().size(), strongest))) {
        const Line& other = *placed.line;
        if (tone.harmonic || placed.background || commensurate(line, other) || commensurate(other, line)) {
            continue;
        }
        double sum = 0.0;
        for (const double steps : {-2.0, -1.0, 1.0, 2.0}) {
            const Companion side = companionAt(line.hz + steps * other.hz,
                                               std::hypot(line.errorHz, steps * other.errorHz), tone, scene);
            sum += side.placed != &placed ? side.evidence : 0.0;
        }
        best = std::max(best, sum);
    }
    return best;
}

/// The level of the second strongest of the neighbours that it would have as a higher member of a series.
double seriesLevelDb(const PlacedLine& tone, const Scene& scene) {
    constexpr int highestMember = 12;
    constexpr int reach = 3;
    constexpr double leastSpacing = 5.0; // in bins; closer series are met by chance
    const Line& line = *tone.line;
    double bestDb = nothingDb;
    for (int member = 2; member <= highestMember && line.hz / member >= leastSpacing * scene.spectrum().binHz;
         ++member) {
        // The first members have few neighbours, and two found among many side bands say little.
        std::array<double, 3> strongest{nothingDb, nothingDb, nothingDb};
        for (int other = std::max(1, member - reach); other <= member + reach; ++other) {
            const double factor = static_cast<double>(other) / member;
            if (other % member != 0 && factor * line.hz < 0.5 * scene.spectrum().rateHz) {
                const Companion found = companionAt(factor * line.hz, factor * line.errorHz, tone, scene);
                strongest.back() =
                    std::max(strongest.back(), found.evidence > 0.2 ? found.levelDb : nothingDb);
                std::ranges::sort(strongest, std::greater{});
            }
        }
        bestDb = std::max(bestDb, strongest[member <= 3 ? 1 : 2]);
    }
    return bestDb;
}

/// Of the amplitudes of the strongest other lines, the most that lies on one series with this tone, chance
/// aside. The spindle's own series is left to the features of place.
double seriesShare(const PlacedLine& tone, const Scene& scene) {
    constexpr std::size_t strongest = 10;
    constexpr std::size_t highestMember = 16;
    constexpr double leastSpacing = 4.0; // in bins
    constexpr double foldedMembers = 8.0;
    if (tone.harmonic) {
        return 0.0;
    }
    const Line& line = *tone.line;
    const Spectrum& spectrum = scene.spectrum();
    const auto members =
        std::min(highestMember, static_cast<std::size_t>(line.hz / spectrum.binHz / leastSpacing));
    std::array<double, highestMember> met{};
    double all = 0.0;
    std::size_t count = 0;
    for (const PlacedLine& placed : scene.lines()) {
        if (&placed == &tone || placed.background || ++count > strongest) {
            continue;
        }
        const Line& other = *placed.line;
        const double amplitude = std::sqrt(std::max(0.0, other.power - 5.0 * other.floor));
        all += amplitude;
        for (std::size_t member = 1; member <= members; ++member) {
            const double perHz = static_cast<double>(member) / line.hz;
            double unmet = 1.0;
            for (const double hz : {other.hz, spectrum.rateHz - other.hz, spectrum.rateHz + other.hz}) {
                const double place = hz * perHz;
                if (hz > other.hz && place > foldedMembers) {
                    break;
                }
                const double reach = 2.5 * (other.errorHz + hz / line.hz * line.errorHz) * perHz;
                unmet *= std::max(0.0, 1.0 - 2.0 * reach);
                if (std::abs(place - static_cast<double>(std::lrint(place))) < reach) {
                    met[member - 1] += amplitude * unmet;
                    break;
                }
            }
        }
    }
    return all > 0.0 ? std::ranges::max(met) / all : 0.0;
}

// Violent chatter scatters its power over many lines, none of which is loud by itself.
double strangers(const PlacedLine& tone, const Scene& scene) {
    // In units of what noise causes.
    constexpr double steadyWander = 1.0;
    constexpr double freeWander = 3.0;
    double count = 0.0;
    for (const PlacedLine& other : scene.lines()) {
        if (&other != &tone && !other.harmonic && !other.folded && !other.background) {
            count += std::clamp((std::min(other.track->orderWander, other.track->roughness) - steadyWander) /
                                    (freeWander - steadyWander),
                                0.0, 1.0);
        }
    }
    return count;
}

} // namespace

void describeLoudness(const PlacedLine& tone, const Scene& scene, FeatureValues& values) {
    const Spectrum& spectrum = scene.spectrum();
    const Line& line = *tone.line;
    const double own = scene.own(tone);
    const double rest = scene.rest(tone);
    const double added = tone.background ? own : 0.0;
    values.set(Prominence, line.prominenceDb);
    values.set(Share, decibels(own, own + rest));
    values.set(Dominance, decibels(own, rest));
    values.set(LocalShare, decibels(own, added + scene.between(0.5 * line.hz, 2.0 * line.hz)));
    values.set(OverHarmonics, decibels(line.power, scene.strongestForced(tone, false)));

    const double stepHz = std::max(scene.spindle().hz, 4.0 * spectrum.binHz);
    double neighbour = line.floor;
    for (const int steps : {1, 2, 3, scene.spindle().toothOrder()}) {
        neighbour = std::max({neighbour, powerAt(spectrum.power, spectrum.binHz, line.hz - steps * stepHz),
                              powerAt(spectrum.power, spectrum.binHz, line.hz + steps * stepHz)});
    }
    values.set(OverNeighbours, decibels(line.power, neighbour));

    const double reachHz = std::max(modeWidth * line.hz, 2.0 * spectrum.binHz);
    const double band = added + scene.between(line.hz - reachHz, line.hz + reachHz) -
                        scene.forcedBetween(line.hz - reachHz, line.hz + reachHz) +
                        (tone.harmonic && !tone.background ? line.power : 0.0);
    values.set(BandShare, decibels(std::max(band, own), own + rest));
    values.set(Narrowness, decibels(own, std::max(band, own)));
    values.set(LastingNarrowness, values.get(Narrowness));
    describeSurroundings(tone, scene, values);
}

void describePlace(const PlacedLine& tone, const Scene& scene, FeatureValues& values) {
    const Spindle& spindle = scene.spindle();
    const Line& line = *tone.line;
    const int teeth = spindle.toothOrder();
    const Match harmonic = matchHarmonics(line, spindle, 1);
    double onHarmonic = harmonic.evidence();
    // With no speed given, the period found may be that of the teeth, with run-out at fractions of it.
    for (int parts = 2; parts <= usualMostTeeth && !spindle.given && spindle.hz > 0.0; ++parts) {
        onHarmonic = std::max(
            onHarmonic,
            matchComb(line.hz, line.errorHz, spindle.hz / parts, spindle.errorHz / parts).evidence());
    }
    values.set(OnHarmonic, onHarmonic);
    values.set(OffHarmonic, std::log1p(harmonic.miss));
    // A single edge that turns has no teeth to pass.
    values.set(OnToothHarmonic, spindle.teeth == 1 ? 0.0 : matchHarmonics(line, spindle, teeth).evidence());
    values.set(OffToothHarmonic,
               spindle.hz > 0.0 ? std::abs(std::remainder(line.hz, teeth * spindle.hz)) / line.hz : 0.0);
    values.set(OnFoldedHarmonic, foldedEvidence(line, spindle, 1, scene.spectrum().rateHz));
    values.set(OnFoldedToothHarmonic,
               teeth > 1 ? foldedEvidence(line, spindle, teeth, scene.spectrum().rateHz) : 0.0);
    const double toothHz = teeth * spindle.hz;
    values.set(
        HalfOrder,
        spindle.measured && spindle.given
            ? matchComb(line.hz + 0.5 * toothHz, line.errorHz, toothHz, teeth * spindle.errorHz).evidence()
            : 0.0);
    const auto runOut = std::ranges::find_if(scene.lines(), [&](const PlacedLine& other) {
        return other.harmonic && !other.background && &other != &tone &&
               2 * std::lrint(other.line->hz / spindle.hz) % teeth != 0;
    });
    values.set(RunOutLevel,
               runOut == scene.lines().end() ? nothingDb : decibels(runOut->line->power, line.power));
    constexpr double lowOrders = 4.5;
    values.set(LowOrder, line.hz < lowOrders * spindle.hz ? onHarmonic : 0.0);
    values.set(OnMains, tone.mains);
    values.set(LastingHarmonicGap,
               spindle.hz > 0.0 ? std::abs(line.hz / spindle.hz - std::rint(line.hz / spindle.hz)) : 0.5);
    values.set(LastingOnFolded, std::max(values.get(OnFoldedHarmonic), values.get(OnFoldedToothHarmonic)));
}

void describeCompany(const PlacedLine& tone, const Scene& scene, FeatureValues& values) {
    describeSideBands(tone, scene, values);
    const Line& line = *tone.line;
    std::array<Companion, 3> overtones;
    for (double multiple = 2.0; Companion & overtone : overtones) {
        overtone = companionAt(multiple * line.hz, multiple * line.errorHz, tone, scene);
        ++multiple;
    }
    values.set(Overtone, overtones.front().evidence);
    std::ranges::sort(overtones, std::greater{}, &Companion::levelDb);
    values.set(OvertoneLevel, overtones[1].levelDb);
    values.set(SumTones, sumTones(tone, scene));
    values.set(SeriesLevel, seriesLevelDb(tone, scene));
    values.set(SeriesShare, seriesShare(tone, scene));
    values.set(LastingSideBands, values.get(SideBands));
    values.set(LastingOvertone, values.get(Overtone));
    values.set(Strangers, strangers(tone, scene));
}

void describeCut(const PlacedLine& tone, const Scene& scene, FeatureValues& values) {
    const Spindle& spindle = scene.spindle();
    const double otherForced = scene.forced() - (tone.harmonic && !tone.background ? tone.line->power : 0.0);
    values.set(Aperiodic, decibels(std::max(0.0, scene.total() - scene.forced()), scene.total()));
    values.set(ForcedShare, decibels(std::max(0.0, otherForced), scene.rest(tone)));
    double ofTeeth = 0.0;
    for (const PlacedLine& other : scene.lines()) {
        ofTeeth += other.ofTeeth && !other.background && &other != &tone && spindle.toothOrder() > 1
                       ? other.line->power
                       : 0.0;
    }
    values.set(ToothShare, decibels(ofTeeth, scene.rest(tone)));
    values.set(OneEdge, spindle.teeth == 1 ? 1.0 : 0.0);
    values.set(TeethUnknown, spindle.teeth ? 0.0 : 1.0);
    values.set(SpeedGiven, spindle.given ? 1.0 : 0.0);
    values.set(SpeedMeasured, spindle.measured ? 1.0 : 0.0);
    values.set(SpeedWitnesses, scene.witnesses(tone));
    // Where no spindle is known, the slowest that could have been stands in.
    const double toothHz =
        spindle.hz > 0.0 ? spindle.hz * spindle.toothOrder() : 4.0 * scene.spectrum().binHz;
    values.set(Order, std::log(tone.line->hz / toothHz));
    values.set(Bandwidth, std::log(0.5 * scene.spectrum().rateHz / toothHz));
}

} // namespace chatter::tones
