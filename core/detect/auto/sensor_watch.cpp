#include "core/detect/auto/sensor_watch.h"

#include <algorithm>

namespace chatter::tones {
namespace {

// A knock stays in view for one window, so even the clearest tone must outlast that. One that barely
// passes must last three times as long, which a syllable or a burst of ringing does not.
constexpr double clearHops = hopsPerWindow + 1.0;
constexpr double marginalHops = 3.0 * hopsPerWindow;
constexpr double clearMarginDb = 6.0;
// The alarm bridges a beat or a dropout of this length.
constexpr std::size_t releaseHops = 2 * hopsPerWindow;

// Where forced vibration does not dominate, noise through a mode can rival it in bursts of a window or two.
constexpr double burstProminenceDb = 22.0;

void gatherEvidence(Track& track, double marginDb, const Scene& scene, double time) {
    const bool noisy = !scene.forcedDominates();
    const bool clean = track.line != nullptr && track.line->prominenceDb >= burstProminenceDb;
    if ((noisy || clean) && track.fades()) {
        track.evidence /= 2.0;
    }
    if (marginDb >= 0.0 && clean && track.falls()) {
        return;
    }
    if (marginDb < 0.0) {
        // Slowly, because wandering chatter beats, and crosses harmonics.
        track.evidence = std::max(0.0, track.evidence - 1.0 / marginalHops);
        return;
    }
    if (track.evidence == 0.0) {
        track.onset = time;
    }
    const double clearByDb =
        noisy ? std::min(marginDb, track.line->prominenceDb - burstProminenceDb) : marginDb;
    const double clarity = std::clamp(clearByDb / clearMarginDb, 0.0, 1.0);
    constexpr double rounding = 1e-9;
    track.evidence =
        std::min(1.0, track.evidence + std::lerp(1.0 / marginalHops, 1.0 / clearHops, clarity) + rounding);
}

// A tone with most of the power leaves no room for an all-clear unless the spindle is seen to force it.
bool toneUnexplained(const Scene& scene) {
    constexpr double lowestChatterHz = 100.0;
    constexpr double toweringDb = 12.0;
    const Spindle& spindle = scene.spindle;
    if (scene.spectrum.lines.empty() || (spindle.given && (spindle.measured || spindle.teeth == 1))) {
        return false;
    }
    const Line& strongest = scene.spectrum.lines.front();
    if (strongest.power < 0.5 * scene.spectrum.total || strongest.hz < lowestChatterHz) {
        return false;
    }
    // With no speed given, the first member of a series is a tooth frequency or chatter with its overtones,
    // and some series fits any high tone.
    const double order = spindle.measured ? strongest.hz / spindle.hz : 0.0;
    return scene.place(strongest) != Place::Harmonic || order < 1.5 ||
           (order > 8.5 && scene.overHarmonicsDb(strongest) > toweringDb);
}

bool atAnotherSpeed(const Scene& scene) {
    return scene.spindle.given && scene.spindle.teeth != 1 && !scene.spectrum.lines.empty() &&
           scene.place(scene.spectrum.lines.front()) == Place::Off &&
           inOtherSeries(scene.spectrum.lines.front(), scene.spindle, scene.spectrum) &&
           scene.spectrum.lines.front().power > 0.15 * scene.spectrum.total;
}

SensorVerdict describeQuiet(Presence presence, const Scene& scene) {
    if (presence == Presence::Air) {
        return {.state = CutState::NoCut};
    }
    if (!scene.spindle.given && toneUnexplained(scene)) {
        return {.reason = "One strong tone: the teeth, or chatter. Give the spindle speed to tell which."};
    }
    if (!scene.spindle.teeth && toneUnexplained(scene)) {
        return {.reason = "One strong tone: the teeth, or chatter. Give the number of teeth (1 for turning), "
                          "and check the speed."};
    }
    if (atAnotherSpeed(scene) || toneUnexplained(scene)) {
        return {.reason = "The signal does not repeat at the given spindle speed. Check the speed."};
    }
    if (presence == Presence::Unexplained) {
        return {.reason = "Strong vibration from the start, and no sign that the cut causes it. Begin "
                          "recording before the cut."};
    }
    return {.state = CutState::Stable};
}

} // namespace

void SensorWatch::startOver() {
    alarmHops_ = 0;
    memory_.forgetCut();
    for (Track& track : tracks_) {
        track.evidence = 0.0;
        track.lowest.reset();
        track.grownPower = 0.0;
        track.alarmPower = 0.0;
    }
}

// Growth is growth only while the cut stays the same: another speed moves harmonics into a resonance,
// and another engagement moves all levels.
void SensorWatch::noticeChangedCut(const Scene& scene) {
    constexpr double otherLevelDb = 6.0;
    if (scene.spindle.measured && scene.spindle.given &&
        scene.spindle.errorHz < 0.25 * otherSpeed * scene.spindle.hz) {
        if (cutSpindleHz_ > 0.0 && std::abs(scene.spindle.hz / cutSpindleHz_ - 1.0) > otherSpeed) {
            memory_.forgetCut();
        }
        if (cutSpindleHz_ == 0.0 || !memory_.knowsCut()) {
            cutSpindleHz_ = scene.spindle.hz;
        }
    }
    if (memory_.knowsCut() && !scene.harmonics.empty() &&
        std::abs(scene.cutRiseDb(scene.spectrum.lines.front())) > otherLevelDb) {
        memory_.forgetCut();
    }
}

SensorVerdict SensorWatch::weighTones(const Scene& scene, double time) {
    SensorVerdict verdict;
    std::optional<Suspect> chatter;
    for (Track& track : tracks_) {
        remember(track, scene);
        const Margins margins = track.line != nullptr ? judgeTone(track, scene) : Margins{};
        gatherEvidence(track, margins.best(), scene, time);
        if (track.line == nullptr) {
            continue;
        }
        if (margins.growth >= 0.0 && track.grownPower == 0.0) {
            track.grownPower = track.line->power;
        }
        const bool raises =
            margins.best() >= 0.0 &&
            (alarmHops_ > 0 ? track.evidence >= 0.25 : track.evidence >= 1.0 && !track.decays());
        if (raises && track.alarmPower == 0.0) {
            track.alarmPower = track.line->power;
        }
        const Suspect suspect{*track.line, margins.best(), scene.overHarmonicsDb(*track.line),
                              track.evidence};
        const bool chatters = raises || (track.alarmPower > 0.0 && keepsAlarm(track, scene));
        if (chatters && (!chatter || suspect.line.power > chatter->line.power)) {
            chatter = suspect;
            verdict.onset = track.onset;
        }
        if (suspect.marginDb > (verdict.suspect ? verdict.suspect->marginDb : noMargin)) {
            verdict.suspect = suspect;
        }
    }
    if (chatter) {
        alarmHops_ = releaseHops;
    } else if (alarmHops_ > 0 && --alarmHops_ == 0) {
        startOver();
    }
    if (alarmHops_ > 0) {
        verdict.state = CutState::Chatter;
        verdict.suspect = chatter;
    }
    return verdict;
}

SensorVerdict SensorWatch::update(const Spectrum& spectrum, const Spindle& spindle, double time) {
    if (spectrum.silent) {
        startOver();
        return {};
    }
    followLines(tracks_, spectrum, memory_);
    const Scene scene(spectrum, spindle, memory_, tracks_);
    const Presence presence = presence_.update(scene);
    const SensorVerdict tones = weighTones(scene, time);
    const bool chattering = tones.state == CutState::Chatter;
    if (!chattering) {
        noticeChangedCut(scene);
    }
    memory_.add(spectrum, presence != Presence::Air, chattering);
    if (chattering) {
        return tones;
    }
    SensorVerdict verdict = describeQuiet(presence, scene);
    verdict.suspect = tones.suspect;
    return verdict;
}

} // namespace chatter::tones
