#include "core/detect/stretch_log.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Above the sag of a spindle under load.
constexpr double speedTolerance = 0.015;
/// In seconds. Shorter than this, a quiet cut may only not have had the time to chatter.
constexpr double shortestStable = 1.0;
/// The alarm outlasts a change of speed or depth that cures it, by less than this.
constexpr double longestEcho = 2.5;

bool same(const Observation& first, const Observation& second) {
    return first.outcome == second.outcome && samePlace(first, second);
}

} // namespace

bool samePlace(const Observation& first, const Observation& second) {
    // A file keeps a depth to twelve digits.
    constexpr double noise = 1e-9;
    return std::abs(first.depth.value_or(0.0) - second.depth.value_or(0.0)) <=
               noise * first.depth.value_or(0.0) &&
           std::abs(*first.speedRpm / *second.speedRpm - 1.0) <= speedTolerance;
}

std::vector<Observation> withoutRepeats(std::vector<Observation> cuts, const std::vector<Observation>& kept) {
    std::erase_if(cuts, [&](const Observation& cut) {
        return std::ranges::any_of(kept, [&](const Observation& other) { return same(cut, other); });
    });
    return cuts;
}

std::vector<Observation> overruled(std::vector<Observation> heard, const std::vector<Observation>& told) {
    for (const Observation& word : told) {
        std::erase_if(heard, [&](const Observation& cut) { return samePlace(cut, word); });
        heard.push_back(word);
    }
    return heard;
}

void StretchLog::add(const Reading& reading, std::optional<double> givenRpm, std::optional<double> depth) {
    const std::optional<double> speedRpm = reading.speedRpm ? reading.speedRpm : givenRpm;
    const bool chatter = reading.state == CutState::Chatter;
    // A moment of doubt, as during a change of speed, does not part what came before it from what follows.
    if (reading.state == CutState::Unknown && open_) {
        if (!open_->added && open_->stretch.outcome == Outcome::Stable) {
            open_->countsAt = reading.time + shortestStable;
        }
        return;
    }
    if (!speedRpm || (!chatter && reading.state != CutState::Stable)) {
        open_.reset();
        return;
    }
    const Observation now{.outcome = chatter ? Outcome::Chatter : Outcome::Stable,
                          .judge = Judge::Detector,
                          .speedRpm = speedRpm,
                          .depth = depth,
                          .chatterHz = reading.chatterHz};
    if (!open_ || !same(open_->stretch, now)) {
        // A quiet start that runs into chatter was the entry, or chatter still growing.
        if (chatter && open_ && open_->added && samePlace(open_->stretch, now)) {
            stretches_.pop_back();
        }
        const double forChatter = open_ && open_->stretch.outcome == Outcome::Chatter ? longestEcho : 0.0;
        open_ = Open{now, reading.time + (chatter ? forChatter : shortestStable)};
    }
    const auto repeats = [&](const Observation& listed) { return same(listed, open_->stretch); };
    if (reading.time >= open_->countsAt && std::ranges::none_of(stretches_, repeats)) {
        stretches_.push_back(now);
        open_->added = true;
    }
}

void StretchLog::replaceDepth(std::optional<double> from, std::optional<double> to) {
    for (Observation& stretch : stretches_) {
        if (stretch.depth == from) {
            stretch.depth = to;
        }
    }
    if (open_ && open_->stretch.depth == from) {
        open_->stretch.depth = to;
    }
}

} // namespace chatter
