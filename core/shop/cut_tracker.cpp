#include "core/shop/cut_tracker.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

/// In seconds. A tone has come to rest by then,
constexpr double chatterSettles = 3.0;
/// and a quiet cut that goes on for longer need not wait for its end to be kept.
constexpr double stableSettles = 30.0;
/// A measured speed this close to the one that was set is that speed.
constexpr double sameAsSet = 0.003;
/// Between two readings, unless samples were lost.
constexpr double longestStep = 1.0;
/// Of a quiet cut's length. With more doubt than this it was on the verge of chatter, and proves nothing.
constexpr double mostDoubt = 0.25;

} // namespace

std::vector<Observation> CutTracker::add(const Reading& reading, std::optional<double> givenRpm,
                                         std::optional<double> depth) {
    const double step = std::clamp(reading.time - std::exchange(lastTime_, reading.time), 0.0, longestStep);
    if (reading.state == CutState::NoCut) {
        return close();
    }
    // Other teeth than the tool's are another tool's cut.
    const bool otherTool = reading.misfit && reading.misfit->teeth;
    if (reading.state == CutState::Unknown || otherTool) {
        pass_.add({.time = reading.time}, givenRpm, depth);
        doubtful_ += reading.reasonCode == "tone-unexplained" ? step : 0.0;
        return {};
    }
    if (std::exchange(state_, reading.state) != reading.state) {
        stateSince_ = reading.time;
    }
    pass_.add(reading, givenRpm, depth);
    const Observation now{.outcome = reading.state == CutState::Chatter ? Outcome::Chatter : Outcome::Stable,
                          .speedRpm = reading.speedRpm ? reading.speedRpm : givenRpm,
                          .depth = depth};
    const auto isNow = [&](const Observation& cut) {
        return now.speedRpm && cut.outcome == now.outcome && samePlace(cut, now);
    };
    auto present = std::ranges::find_if(heard_, isNow, &Heard::cut);
    if (present == heard_.end()) {
        const auto listed = std::ranges::find_if(pass_.stretches(), isNow);
        if (listed == pass_.stretches().end()) {
            return {};
        }
        const double after = heard_.empty() ? 0.0 : heard_.back().cut.to.value_or(0.0);
        present = heard_.insert(heard_.end(), Heard{*listed, givenRpm});
        present->cut.from = std::max(after, reading.onset.value_or(stateSince_.value_or(reading.time)));
    }
    present->cut.to = reading.time;
    if (reading.chatterHz > 0.0) {
        present->tone.add(*reading.chatterHz);
    }
    const double needed = now.outcome == Outcome::Chatter ? chatterSettles : stableSettles;
    if (present->settled || reading.time - present->cut.from.value() < needed) {
        return {};
    }
    const std::optional<Observation> result = resultOf(*present);
    present->settled = true;
    return result ? std::vector{*result} : std::vector<Observation>();
}

std::vector<Observation> CutTracker::close() {
    std::vector<Observation> cuts = unsettled();
    pass_ = {};
    heard_.clear();
    doubtful_ = 0.0;
    state_ = CutState::Unknown;
    return cuts;
}

std::vector<Observation> CutTracker::unsettled() const {
    std::vector<Observation> cuts;
    for (const Heard& heard : heard_) {
        if (const std::optional<Observation> result = heard.settled ? std::nullopt : resultOf(heard)) {
            cuts.push_back(*result);
        }
    }
    return cuts;
}

std::optional<Observation> CutTracker::resultOf(const Heard& heard) const {
    Observation cut = heard.cut;
    // The entry into a cut that chatters is quiet, and so is the way out.
    const auto chatteredThere = [&](const Heard& other) {
        return other.cut.outcome == Outcome::Chatter && samePlace(other.cut, cut);
    };
    const bool doubted = doubtful_ > mostDoubt * (cut.to.value() - cut.from.value());
    if (cut.outcome == Outcome::Stable && (doubted || std::ranges::any_of(heard_, chatteredThere))) {
        return std::nullopt;
    }
    const bool asSet = heard.givenRpm && std::abs(*cut.speedRpm / *heard.givenRpm - 1.0) < sameAsSet;
    cut.speedRpm = std::max(1.0, std::round(asSet ? *heard.givenRpm : *cut.speedRpm));
    const std::optional<double> tone = heard.tone.value();
    cut.chatterHz = cut.outcome != Outcome::Chatter ? std::nullopt : tone ? tone : cut.chatterHz;
    return cut;
}

} // namespace chatter
