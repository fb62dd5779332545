#include "core/detect/auto/chatter_rules.h"

#include "core/base/statistics.h"

#include <algorithm>

namespace chatter::tones {
namespace {

// Random forces in a stable cut are a few percent of the periodic ones. A tone with a quarter of the
// strongest harmonic's amplitude is therefore not forced.
constexpr double rivalDb = -12.0;
// The stronger of the two must stand this far above the noise at the tone, or both may be that noise.
constexpr double rivalProminenceDb = 16.0;
constexpr double modulatedProminenceDb = 17.0;
// Each sign of chatter that is missing (a beginning, side bands) doubles the amplitude demanded.
constexpr double missingSignDb = 6.0;
// A tone with less of the sensor's power than this is not what shakes the machine.
constexpr double leastShareDb = -17.0;
constexpr double sideBandsShareDb = 6.0; // short blows spread chatter over many side bands
constexpr double dominantShareDb = -4.0;

// Noise through a mode near the stability limit makes a peak too, but a peak with skirts: it stays below
// this prominence. An overtone needs the tool to leave the cut, so with one a far lower peak is enough.
constexpr double pureDb = 36.0;
constexpr double pureWithOvertoneDb = 24.0;
// Where a tooth harmonic lies on a resonance, it dwarfs even saturated chatter.
constexpr double faintDb = -24.0;
constexpr double faintWithOvertoneDb = 30.0;

// A noise-driven peak exceeds its mean power by 12 dB once in ten million windows. The rest allows
// for a mean that was taken while the cut was still building up.
constexpr double growthDb = 15.0;
// Run-out forces in step with the teeth. Regeneration amplifies it, by 14 dB at 80 % of the limit.
constexpr double runoutGrowthDb = 18.0;
constexpr double growthProminenceDb = 20.0;

double shareDb(const Line& line, const Scene& scene) {
    return decibels(line.power, scene.spectrum.total);
}

// Forced vibration is a yardstick only where the same modes carry it, within about an octave, and only if
// the teeth force much: in a slot their forces nearly cancel, and noise alone rivals what is left.
bool forcedNearby(const Line& tone, const Scene& scene) {
    constexpr double octave = 2.5;
    constexpr double clearDb = 18.0;
    constexpr double belowStrongestDb = -12.0;
    return std::ranges::any_of(scene.harmonics, [&](const Line* harmonic) {
        return harmonic->hz > tone.hz / octave && harmonic->hz < tone.hz * octave &&
               harmonic->prominenceDb >= clearDb && nearToothHarmonic(*harmonic, scene.spindle) &&
               scene.overHarmonicsDb(*harmonic) >= belowStrongestDb;
    });
}

struct Signs {
    bool isNew = false;
    bool swelled = false;
    bool sideBand = false;
};

double rivalMargin(const Line& tone, const Signs& signs, const Scene& scene) {
    // Side bands show just as well that the teeth force much.
    const bool modulated =
        signs.sideBand && scene.spindle.measured && tone.prominenceDb >= modulatedProminenceDb;
    if (scene.place(tone) != Place::Off || !(modulated || forcedNearby(tone, scene))) {
        return noMargin;
    }
    const double unheardDb = signs.isNew ? 0.0 : missingSignDb;
    // A narrow-band sensor may miss the side bands, so on a new tone their lack counts half.
    const double demandedDb = unheardDb + (signs.sideBand ? 0.0 : (missingSignDb + unheardDb) / 2.0);
    const double overDb = scene.overHarmonicsDb(tone);
    return std::min(
        {overDb - rivalDb - demandedDb,
         tone.prominenceDb + (signs.isNew ? std::max(0.0, -overDb) : 0.0) - rivalProminenceDb -
             unheardDb / 2.0,
         shareDb(tone, scene) - leastShareDb - demandedDb + (modulated ? sideBandsShareDb : 0.0)});
}

double pureMargin(const Line& tone, const Signs& signs, const Scene& scene) {
    if (scene.place(tone) != Place::Off && !standsAlone(tone, scene.spindle, scene.spectrum)) {
        return noMargin;
    }
    const bool overtone = hasOvertone(tone, scene.spectrum) && !onMains(tone);
    const bool dominant = shareDb(tone, scene) >= dominantShareDb;
    // A pump or a drive makes a pure tone as well, so something must tie this one to a cut.
    const bool milling = scene.spindle.teeth > 1;
    const bool ofACut = signs.sideBand || (dominant && (scene.spindle.measured || signs.swelled)) ||
                        (!milling && dominant && (overtone || signs.isNew));
    if (!ofACut) {
        return noMargin;
    }
    const double overDb = scene.overHarmonicsDb(tone);
    const double loud = std::min({tone.prominenceDb - (overtone ? pureWithOvertoneDb : pureDb),
                                  overDb - rivalDb - missingSignDb, shareDb(tone, scene) - leastShareDb});
    const bool everySign = signs.isNew && signs.sideBand && scene.spindle.measured && scene.spindle.given &&
                           scene.place(tone) == Place::Off;
    return everySign ? std::max(loud, std::min(tone.prominenceDb - (overtone ? faintWithOvertoneDb : pureDb),
                                               overDb - faintDb))
                     : loud;
}

// A tooth harmonic, or one of the first of a workpiece, swells whenever the engagement changes.
bool mayGrowIntoChatter(const Line& tone, const Scene& scene) {
    constexpr double lowOrders = 4.5;
    const Spindle& spindle = scene.spindle;
    if (scene.place(tone) == Place::Off || spindle.hz == 0.0) {
        return true;
    }
    if (!spindle.given) {
        return false;
    }
    // Teeth would force a series of harmonics. Without one, a cut of unknown kind is taken to be continuous.
    if (spindle.teeth == 1 || (!spindle.teeth && !spindle.measured)) {
        return tone.hz > lowOrders * spindle.hz;
    }
    return !nearToothHarmonic(tone, spindle) || standsAlone(tone, spindle, scene.spectrum);
}

// Chatter may grow before the cut's level can be learnt. The tooth harmonics are a yardstick from the start.
std::optional<Standing> standingOf(const Line& tone, const Scene& scene) {
    const auto tooth = std::ranges::find_if(scene.harmonics, [&](const Line* harmonic) {
        return harmonic != &tone && nearToothHarmonic(*harmonic, scene.spindle);
    });
    if (tooth == scene.harmonics.end() || !scene.spindle.given || !(scene.spindle.teeth > 1)) {
        return std::nullopt;
    }
    return Standing{decibels(tone.power, (*tooth)->power), (*tooth)->power, scene.spindle.hz};
}

double growthMargin(const Track& track, const Scene& scene) {
    const Line& tone = *track.line;
    const double loudDb =
        std::min({scene.overHarmonicsDb(tone) - rivalDb - missingSignDb,
                  tone.prominenceDb - growthProminenceDb, shareDb(tone, scene) - leastShareDb});
    if (!mayGrowIntoChatter(tone, scene)) {
        return noMargin;
    }
    if (track.grownPower > 0.0) {
        return std::min(loudDb, decibels(tone.power, track.grownPower) + missingSignDb);
    }
    double grownDb = noMargin;
    if (scene.memory.knowsCut()) {
        grownDb = decibels(tone.power, scene.memory.cutPowerBound(tone.hz)) -
                  std::max(0.0, scene.cutRiseDb(tone)) - growthDb;
    }
    if (const std::optional<Standing> now = standingOf(tone, scene); now && track.lowest) {
        grownDb = std::max(grownDb, now->overTeethDb - track.lowest->overTeethDb - runoutGrowthDb);
    }
    return std::min(loudDb, grownDb);
}

} // namespace

Scene::Scene(const Spectrum& heard, const Spindle& turning, const SpectrumMemory& past,
             std::span<const Track> tracks)
    : spectrum(heard), spindle(turning), memory(past) {
    for (const Line& line : spectrum.lines) {
        places.push_back(placeOf(line, spindle, spectrum));
        if (places.back() == Place::Harmonic) {
            harmonics.push_back(&line);
        }
    }
    // A single edge that mills, unlike one that turns, forces a long series of harmonics.
    constexpr std::size_t longSeries = 6;
    interrupted = spindle.teeth != 1 || harmonics.size() >= longSeries;
    if (!harmonics.empty()) {
        harmonicsAreNew = std::ranges::find(tracks, harmonics.front(), &Track::line)->isNew();
    }
}

Place Scene::place(const Line& line) const {
    return places[static_cast<std::size_t>(&line - spectrum.lines.data())];
}

double Scene::overHarmonicsDb(const Line& line) const {
    const auto other =
        std::ranges::find_if(harmonics, [&](const Line* harmonic) { return harmonic != &line; });
    if (other != harmonics.end()) {
        return decibels(line.power, (*other)->power);
    }
    const Line& strongest = spectrum.lines.front();
    return decibels(line.power, &strongest == &line ? line.floor : strongest.power);
}

bool Scene::forcedDominates() const {
    return !harmonics.empty() && nearToothHarmonic(*harmonics.front(), spindle) &&
           shareDb(*harmonics.front(), *this) >= dominantShareDb;
}

double Scene::cutRiseDb(const Line& tone) const {
    constexpr std::size_t witnesses = 7;
    constexpr double toneReach = 0.2; // in a continuous cut, chatter spreads over the width of its mode
    std::vector<double> rises;
    for (const Line* harmonic : harmonics) {
        const double ratio = harmonic->hz / tone.hz;
        const bool ofTheTone = ratio > 0.5 && std::abs(ratio - std::round(ratio)) < toneReach;
        const bool witness =
            spindle.given && spindle.teeth > 1 ? nearToothHarmonic(*harmonic, spindle) : !ofTheTone;
        if (witness && rises.size() < witnesses) {
            rises.push_back(decibels(harmonic->power, memory.cutPower(harmonic->hz)));
        }
    }
    return rises.empty() ? memory.broadRiseDb(spectrum) : median(rises);
}

double Margins::best() const {
    return std::max({rival, pure, growth});
}

void remember(Track& track, const Scene& scene) {
    // A side band is weaker than its tone, and dips into the noise now and then.
    track.sideBandHops -= std::min<std::size_t>(track.sideBandHops, 1);
    if (track.line == nullptr) {
        return;
    }
    if (hasSideBand(*track.line, scene.spindle, scene.spectrum)) {
        track.sideBandHops = hopsPerWindow / 2 + 1;
    }
    constexpr double otherForcingDb = 9.0;
    const std::optional<Standing> now = standingOf(*track.line, scene);
    if (now && (!track.lowest || now->overTeethDb < track.lowest->overTeethDb ||
                std::abs(decibels(now->toothPower, track.lowest->toothPower)) > otherForcingDb ||
                std::abs(now->spindleHz / track.lowest->spindleHz - 1.0) > otherSpeed)) {
        track.lowest = now;
    }
}

Margins judgeTone(const Track& track, const Scene& scene) {
    const Line& tone = *track.line;
    if (shareDb(tone, scene) < 2.0 * leastShareDb || track.glides(scene.spectrum.binHz)) {
        return {};
    }
    // Where the cut was under way from the start, a tone that wanders is as surely the cut's as a new one.
    const bool unheard = !scene.harmonicsAreNew;
    const Signs signs{.isNew = track.isNew() || (unheard && track.wandered && scene.forcedDominates()),
                      .swelled = track.swelled && track.isNew(),
                      .sideBand = scene.interrupted && track.sideBandHops > 0};
    // A tone that was there before the cut began is not the cut's.
    if (!signs.isNew && scene.harmonicsAreNew) {
        return {};
    }
    const Margins margins{rivalMargin(tone, signs, scene), pureMargin(tone, signs, scene),
                          growthMargin(track, scene)};
    return margins.best() >= 0.0 && inOtherSeries(tone, scene.spindle, scene.spectrum) ? Margins{} : margins;
}

bool keepsAlarm(const Track& track, const Scene& scene) {
    constexpr double hysteresisDb = 3.0;
    constexpr double fadedDb = 10.0;
    const Line& tone = *track.line;
    // At the advised speed a tooth harmonic lies where the chatter was.
    if (scene.place(tone) == Place::Harmonic && scene.spindle.given && !mayGrowIntoChatter(tone, scene)) {
        return false;
    }
    return scene.overHarmonicsDb(tone) >= rivalDb - hysteresisDb &&
           shareDb(tone, scene) >= leastShareDb - hysteresisDb &&
           decibels(tone.power, track.alarmPower) >= -fadedDb;
}

} // namespace chatter::tones
