#include "core/detect/auto/channel_history.h"

#include <numeric>
#include <utility>

namespace chatter::tones {
namespace {

using enum Feature;

constexpr std::size_t smoothingHops = hopsPerWindow + 2;
// The noise of a cut varies by this much by itself.
constexpr double settledDb = 6.0;

double inWindows(std::size_t hops) {
    return static_cast<double>(hops) / hopsPerWindow;
}

void describeCourse(const Track& track, FeatureValues& values) {
    values.set(Age, inWindows(track.age));
    values.set(FromStart, track.fromStart ? 1.0 : 0.0);
    values.set(WasForced, track.forced ? 1.0 : 0.0);
    values.set(Swell, track.course.swellDb());
    values.set(SwellOverForced, track.course.swellOverForcedDb());
    values.set(SwellOverBreadth, track.course.swellOverBreadthDb());
    values.set(SwellOverAll, std::min({track.course.swellDb(), track.course.swellOverForcedDb(),
                                       track.course.swellOverBreadthDb(), track.course.swellOverRestDb()}));
    values.set(Slope, track.pastDb[0] - track.pastDb[hopsPerWindow / 2]);
    values.set(BelowPeak, std::ranges::max(track.pastDb) - track.pastDb[0]);
    values.set(Flicker, track.flickerDb);
    constexpr double leastWaverDb = 0.05;
    values.set(Waver, std::log1p(track.flickerDb / (leastWaverDb + track.waverDb())));
    values.set(Wander, std::log1p(track.wander));
    values.set(Drift, std::log(track.driftHz / track.hz));
    values.set(Glide, std::abs(track.hz - track.pastHz[hopsPerWindow]) / track.hz);
    values.set(LevelHeld, inWindows(track.course.heldHops()));
    values.set(PitchHeld, inWindows(track.pitchHeldHops));
    values.set(Indifference, track.course.indifferenceDb());
    values.set(LongAge, std::log(inWindows(track.age)));
    values.set(Duty, track.duty);
    values.set(LevelRange, std::log1p(track.levelSpread.deviation() / (leastWaverDb + track.waverDb())));
    values.set(PitchRange,
               track.noiseHz > 0.0 ? std::log1p(track.pitchSpread.deviation() / track.noiseHz) : 0.0);
    values.set(Roughness, std::log1p(track.roughness));
    values.set(OrderWander, std::log1p(track.orderWander));
    values.set(RatioWaver, std::log1p(std::min(track.flickerDb, track.ratioFlickerDb) /
                                      (leastWaverDb + track.waverDb())));
    values.set(Drowned, track.course.drownedDb());
}

} // namespace

void ChannelHistory::noteQuiet(const Spectrum& spectrum) {
    smooth_.resize(spectrum.power.size());
    quiet_.resize(spectrum.power.size());
    const double weight = 1.0 / static_cast<double>(std::min(hops_, smoothingHops));
    // A tone that grows from the start is not to raise its own reference.
    const bool first = hops_ == 1;
    for (std::size_t bin = 0; bin < smooth_.size(); ++bin) {
        const double level = smooth_[bin] + weight * (spectrum.power[bin] - smooth_[bin]);
        smooth_[bin] = level;
        quiet_[bin] = first ? level : std::min(quiet_[bin], level);
    }
}

double ChannelHistory::quietPower(std::size_t bin) const {
    const std::size_t first = bin - 2;
    const std::span bins = std::span(quiet_).subspan(first, std::min(bin + 3, quiet_.size()) - first);
    return std::reduce(bins.begin(), bins.end());
}

void ChannelHistory::add(const Scene& scene, bool cutting) {
    ++hops_;
    noteQuiet(scene.spectrum());
    const double totalDb = levelDb(scene.total());
    if (hops_ == 1) {
        pastTotalDb_.fill(totalDb);
        totalDb_ = leastTotalDb_ = totalDb;
        breadthDb_ = leastBreadthDb_ = mostBreadthDb_ = scene.breadthDb();
    }
    std::shift_right(pastTotalDb_.begin(), pastTotalDb_.end(), 1);
    pastTotalDb_.front() = totalDb;
    totalDb_ += (totalDb - totalDb_) / hopsPerWindow;
    breadthDb_ += (scene.breadthDb() - breadthDb_) / hopsPerWindow;
    leastTotalDb_ = std::min(leastTotalDb_, totalDb_);
    leastBreadthDb_ = std::min(leastBreadthDb_, breadthDb_);
    // A knock hardly counts, and a blast of air is forgotten in some tens of windows.
    constexpr double learntPerHopDb = 0.5;
    constexpr double forgottenPerHopDb = 0.12;
    mostBreadthDb_ += std::clamp(breadthDb_ - mostBreadthDb_, -forgottenPerHopDb, learntPerHopDb);

    hopsInCut_ = cutting ? hopsInCut_ + 1 : 0;
    // Noise that was over when the first cut began, as from handling a phone, was no earlier cut.
    if (hopsInCut_ == hopsPerWindow && !std::exchange(hasCut_, true)) {
        breadthDb_ = std::min(breadthDb_, scene.breadthDb() + settledDb);
        mostBreadthDb_ = std::min(mostBreadthDb_, scene.breadthDb() + settledDb);
    }
    if (hopsInCut_ <= hopsPerWindow) {
        aperiodic_ = {};
    }
    // A signal that shows no sign of a cut still has a history.
    bands_.add(scene, cutting && hopsInCut_ < hopsPerWindow);
    constexpr double leakage = 0.01;
    aperiodic_.add({.tone = levelDb(std::max(scene.total() - scene.forced(), leakage * scene.total())),
                    .breadth = scene.breadthDb()},
                   0.0);

    for (const PlacedLine& placed : scene.lines()) {
        Track& track = *placed.track;
        if (track.age == 1) {
            track.restBeforeDb = track.fromStart ? levelDb(scene.rest(placed)) : pastTotalDb_.back();
        }
        if (track.settled()) {
            track.note({.tone = track.pastDb.front(),
                        .rest = levelDb(scene.rest(placed)),
                        .forced = levelDb(scene.strongestForced(placed, true)),
                        .breadth = scene.breadthDb()},
                       scene.spectrum().binHz, scene.spindle());
        }
    }
}

void ChannelHistory::describe(const PlacedLine& tone, const Scene& scene, FeatureValues& values) const {
    describeCourse(*tone.track, values);
    bands_.describe(tone, values);
    const double restDb = levelDb(scene.rest(tone));
    const double overQuietDb = decibels(tone.line->power, quietPower(tone.bin));
    const double breadthRiseDb = scene.breadthDb() - leastBreadthDb_;
    values.set(OverQuiet, overQuietDb);
    values.set(Predates, std::max(restDb - leastTotalDb_, breadthRiseDb) - overQuietDb);
    values.set(RestFollowed, restDb - tone.track->restBeforeDb);
    values.set(AperiodicSwell, aperiodic_.swellOverBreadthDb());
    values.set(RestRise, restDb - leastTotalDb_);
    values.set(BreadthRise, breadthRiseDb);
    values.set(Seconds, inWindows(tone.track->age) / scene.spectrum().binHz);
    values.set(CutAge, inWindows(hopsInCut_));
    values.set(Lateness, inWindows(hopsInCut_) - inWindows(tone.track->age));
    values.set(RestFall, mostBreadthDb_ - scene.breadthDb());
}

} // namespace chatter::tones
