#include "core/detect/auto/tone_tracks.h"

namespace chatter::tones {
namespace {

// Chatter wanders with the tool's position and its own amplitude by up to this much in a hop.
constexpr double wanderPerHop = 0.008;
constexpr double wanderBins = 1.5;
// A motor's or a beeper's tone stays within these, beyond what noise adds.
constexpr double heldWithinDb = 2.0;
constexpr double heldWithinBins = 0.05;
// Flicker and wander are means over about four windows.
constexpr std::size_t meanHops = 4 * hopsPerWindow;

void pushFront(std::span<double> history, double value) {
    std::shift_right(history.begin(), history.end(), 1);
    history.front() = value;
}

double bend(std::span<const double> history, std::size_t lag) {
    return std::abs(history[0] - 2.0 * history[lag] + history[2 * lag]);
}

Track* nearestFree(std::vector<Track>& tracks, const Line& line, double binHz) {
    Track* nearest = nullptr;
    double least = std::max(wanderBins * binHz, wanderPerHop * line.hz);
    for (Track& track : tracks) {
        const double distance = std::abs(track.hz - line.hz);
        if (distance < least && track.line == nullptr) {
            nearest = &track;
            least = distance;
        }
    }
    return nearest;
}

} // namespace

void LevelCourse::add(const Levels& now, double waverDb) {
    const double weight = 1.0 / static_cast<double>(std::min(++hops_, hopsPerWindow / 2 + 1));
    for (double Levels::* level : {&Levels::tone, &Levels::rest, &Levels::forced, &Levels::breadth}) {
        smooth_.*level += weight * (now.*level - smooth_.*level);
    }
    const Levels over{smooth_.tone, smooth_.tone - smooth_.rest, smooth_.tone - smooth_.forced,
                      smooth_.tone - smooth_.breadth};
    for (double Levels::* level : {&Levels::tone, &Levels::rest, &Levels::forced, &Levels::breadth}) {
        lowest_.*level = hops_ == 1 ? over.*level : std::min(lowest_.*level, over.*level);
    }
    highestOverBreadth_ = hops_ == 1 ? over.breadth : std::max(highestOverBreadth_, over.breadth);
    if (hops_ == 1 || std::abs(smooth_.tone - heldDb_) > heldWithinDb + waverDb) {
        heldDb_ = smooth_.tone;
        heldHops_ = 0;
        restLow_ = restHigh_ = smooth_.rest;
    }
    ++heldHops_;
    restLow_ = std::min(restLow_, smooth_.rest);
    restHigh_ = std::max(restHigh_, smooth_.rest);
}

double Track::waverDb() const {
    constexpr double perNeper = 20.0 / std::numbers::ln10;
    return perNeper * std::min(1.0, std::sqrt(0.5 * line->floor / line->power));
}

void Track::note(const Levels& levels, double binHz, const Spindle& spindle) {
    if (!settled()) {
        return;
    }
    course.add(levels, waverDb());
    const double noise = binHz * (0.002 + 0.5 * std::sqrt(line->floor / line->power));
    if (settledHops == 0 || std::abs(hz - heldHz) > heldWithinBins * binHz + 3.0 * noise) {
        heldHz = hz;
        pitchHeldHops = 0;
    }
    ++pitchHeldHops;
    ++settledHops;
    const double lasting = 1.0 / static_cast<double>(std::min(settledHops, lastingHops));
    levelSpread.add(levels.tone, lasting);
    pitchSpread.add(hz, lasting);
    noiseHz += lasting * (noise - noiseHz);
    pushFront(pastOrder, spindle.measured ? hz / spindle.hz : 0.0);
    pushFront(pastOverRestDb, levels.tone - levels.rest);

    constexpr std::size_t lag = hopsPerWindow / 2;
    if (settledHops > 2 * lag) {
        const double weight = 1.0 / static_cast<double>(std::min(settledHops - 2 * lag, meanHops));
        flickerDb += weight * (bend(pastDb, lag) - flickerDb);
        ratioFlickerDb += weight * (bend(pastOverRestDb, lag) - ratioFlickerDb);
        const double movedHz = std::abs(pastHz[0] - pastHz[2 * lag]);
        wander += weight * (movedHz / noise - wander);
        driftHz += weight * (std::max(0.0, movedHz - 1.5 * noise) - driftHz);
        roughness += weight * (bend(pastHz, lag) / noise - roughness);
        // A high harmonic magnifies the error of the measured speed.
        const double offSpindleHz =
            std::abs(pastOrder[0] - pastOrder[2 * lag]) * spindle.hz - pastOrder[0] * spindle.errorHz;
        const double freeHz = spindle.measured ? std::clamp(offSpindleHz, 0.0, movedHz) : movedHz;
        orderWander += weight * (freeHz / noise - orderWander);
    }
}

void followLines(std::vector<Track>& tracks, std::span<const Line> lines, double binHz, bool firstWindow) {
    for (Track& track : tracks) {
        track.line = nullptr;
    }
    for (const Line& line : lines) {
        Track* track = nearestFree(tracks, line, binHz);
        if (track == nullptr) {
            track = &tracks.emplace_back();
            track->fromStart = firstWindow;
            track->pastHz.fill(line.hz);
            track->pastDb.fill(levelDb(firstWindow ? line.power : line.floor));
        }
        track->line = &line;
        track->hz = line.hz;
    }
    for (Track& track : tracks) {
        ++track.age;
        track.missed = track.line != nullptr ? 0 : track.missed + 1;
        track.duty += ((track.line != nullptr ? 1.0 : 0.0) - track.duty) /
                      static_cast<double>(std::min(track.age, Track::lastingHops));
        pushFront(track.pastDb, track.line != nullptr ? levelDb(track.line->power) : track.pastDb.front());
        pushFront(track.pastHz, track.hz);
    }
    // A peak of noise is dropped as soon as it has been gone for as long as it was there.
    std::erase_if(tracks, [](const Track& track) {
        return track.missed > hopsPerWindow || 2 * track.missed > track.age;
    });
}

} // namespace chatter::tones
