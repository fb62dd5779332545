#include "core/detect/auto/tone_tracks.h"

#include <algorithm>

namespace chatter::tones {
namespace {

constexpr double newRiseDb = 10.0;
// Chatter wanders with the tool's position and its own amplitude by up to this much in a window.
constexpr double wander = 0.04;
constexpr double wanderBins = 1.5;
constexpr double swellDb = 2.0;

template <std::size_t Size>
void pushFront(std::array<double, Size>& history, double value) {
    std::shift_right(history.begin(), history.end(), 1);
    history.front() = value;
}

/// What the noise under a line makes its level waver by, in dB.
double waverOf(const Line& line) {
    return decibels(std::pow(1.0 + std::sqrt(line.floor / line.power), 2.0), 1.0);
}

Track* nearestFree(std::vector<Track>& tracks, const Line& line, double binHz) {
    Track* nearest = nullptr;
    double least = std::max(wanderBins * binHz, 0.2 * wander * line.hz);
    for (Track& track : tracks) {
        const double distance = std::abs(track.hz - line.hz);
        if (track.line == nullptr && distance < least) {
            nearest = &track;
            least = distance;
        }
    }
    return nearest;
}

} // namespace

bool Track::isNew() const {
    return powerBefore && decibels(power.front(), *powerBefore) >= newRiseDb;
}

bool Track::decays() const {
    constexpr std::size_t halfWindow = (hopsPerWindow + 1) / 2;
    constexpr double steadyDb = 0.1;
    constexpr double belowPeakDb = 3.0;
    const double waverDb = waverOf(*line);
    // A tone that has held its level for several windows may well dip a little.
    const bool young = power.back() == 0.0;
    return (young && decibels(power[halfWindow], power.front()) > steadyDb + waverDb / 2.0) ||
           decibels(std::ranges::max(power), power.front()) > belowPeakDb + waverDb;
}

bool Track::falls() const {
    constexpr double steadyDb = 0.15;
    return decibels(power[1], power[0]) > steadyDb + waverOf(*line) / 2.0;
}

bool Track::fades() const {
    constexpr double fadeDb = 4.0;
    return decibels(std::ranges::max(std::span(power).first(2 * hopsPerWindow)), power.front()) > fadeDb;
}

bool Track::glides(double binHz) const {
    return std::abs(hz - pastHz.back()) > std::max(wanderBins * binHz, wander * hz);
}

void followLines(std::vector<Track>& tracks, const Spectrum& spectrum, const SpectrumMemory& memory) {
    for (Track& track : tracks) {
        track.line = nullptr;
    }
    for (const Line& line : spectrum.lines) {
        Track* track = nearestFree(tracks, line, spectrum.binHz);
        if (track == nullptr) {
            track = &tracks.emplace_back();
            track->pastHz.fill(line.hz);
        }
        track->line = &line;
        track->hz = line.hz;
        if (const std::optional<double> before = memory.backgroundPower(line.hz)) {
            track->powerBefore = std::min(*before, track->powerBefore.value_or(*before));
        }
    }
    for (Track& track : tracks) {
        ++track.age;
        track.missed = track.line != nullptr ? 0 : track.missed + 1;
        pushFront(track.power, track.line != nullptr ? track.line->power : 0.0);
        pushFront(track.pastHz, track.hz);
        track.wandered = track.wandered || std::abs(track.hz - track.pastHz.back()) > 0.7 * spectrum.binHz;
        // Any tone swells while the window slides onto it.
        track.swelled = track.swelled || (track.age > hopsPerWindow + 1 && track.power[2] > 0.0 &&
                                          decibels(track.power[0], track.power[2]) > swellDb);
    }
    // A peak of noise is dropped as soon as it has been gone for as long as it was there.
    std::erase_if(tracks, [](const Track& track) {
        return track.missed > hopsPerWindow || 2 * track.missed > track.age;
    });
}

} // namespace chatter::tones
