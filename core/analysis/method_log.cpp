#include "core/analysis/method_log.h"

#include "core/advise/speed_rule.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

// Advice outlasts the pass that chattered, and goes once a cut has been stable for this long.
constexpr double adviceQuietTime = 1.0;
// A speed that chatters all day is listed as tried once. Advice tells no speeds apart that are this close.
constexpr double sameSpeed = 1e-4;

/// The latest of those that are not this cut itself. A quiet stretch counts only at a depth that is known,
/// and the user's word goes before the detector's.
std::vector<Observation> earlierCuts(const ChatteringCut& cut, const std::vector<Observation>& heard,
                                     const std::vector<Observation>& told) {
    constexpr std::size_t most = 24;
    const Observation present{.speedRpm = cut.speedRpm.value_or(0.0), .depth = cut.depth};
    std::vector<Observation> cuts = overruled(heard, told);
    std::erase_if(cuts, [&](const Observation& other) {
        return other.judge == Judge::Detector &&
               (samePlace({.speedRpm = other.speedRpm, .depth = other.depth ? other.depth : cut.depth},
                          present) ||
                (other.outcome == Outcome::Stable && !other.depth));
    });
    cuts.erase(cuts.begin(), cuts.end() - static_cast<std::ptrdiff_t>(std::min(cuts.size(), most)));
    return cuts;
}

} // namespace

CutConditions knownConditions(const AnalysisSettings& settings) {
    CutConditions known = settings.conditions;
    if (!known.teeth && settings.guidance.adviser) {
        known.teeth = settings.guidance.adviser->teeth();
    }
    if (!known.swing && settings.guidance.adviser) {
        known.swing = settings.guidance.adviser->swing();
    }
    return known;
}

void MethodLog::add(const Reading& reading, std::optional<double> givenRpm, std::optional<double> depth) {
    stretches_.add(reading, givenRpm, depth);
    const bool wasChattering = log_.chattering();
    log_.add(reading);
    if (!log_.chattering()) {
        return;
    }
    chatterRpm_ = givenRpm;
    const std::optional<double> speedRpm = reading.speedRpm ? reading.speedRpm : chatterRpm_;
    const auto repeats = [&](double tried) { return std::abs(tried / *speedRpm - 1.0) < sameSpeed; };
    if (!wasChattering && speedRpm && std::ranges::none_of(triedRpm_, repeats)) {
        triedRpm_.push_back(*speedRpm);
    }
}

void MethodLog::forgetCuts() {
    stretches_ = {};
    triedRpm_.clear();
    // A tool that is chosen in mid-chatter is the one that chatters.
    formerEpisodes_ = log_.episodes().size() - (log_.chattering() ? 1 : 0);
}

std::optional<ChatteringCut> MethodLog::cutToAdvise(const AnalysisSettings& settings) const {
    if (log_.episodes().size() == formerEpisodes_ || log_.quietTime() >= adviceQuietTime) {
        return std::nullopt;
    }
    return cutOf(log_.episodes().back(), settings);
}

AnalysisSummary MethodLog::summary(const AnalysisSettings& settings, const std::stop_token& stop) const {
    AnalysisSummary summary = log_.summary();
    const LoggedEpisode* advised = log_.longestEpisode();
    // The present tool's chart and teeth say nothing of a former tool's chatter.
    if (advised != nullptr && advised < log_.episodes().data() + formerEpisodes_) {
        advised = log_.episodes().size() > formerEpisodes_ ? &log_.episodes().back() : nullptr;
    }
    if (advised != nullptr) {
        summary.advice = adviceFor(cutOf(*advised, settings), settings.guidance.adviser.get(), stop);
    }
    return summary;
}

ChatteringCut MethodLog::cutOf(const LoggedEpisode& logged, const AnalysisSettings& settings) const {
    const CutConditions known = knownConditions(settings);
    const std::optional<double> givenRpm = chatterRpm_ ? chatterRpm_ : known.speedRpm;
    ChatteringCut cut{.chatterHz = logged.episode.chatterHz.value_or(0.0),
                      .speedRpm = logged.speedRpm ? logged.speedRpm : givenRpm,
                      .teeth = known.teeth ? known.teeth : method_->teeth,
                      .depth = settings.guidance.depth,
                      .limits = settings.limits,
                      .triedRpm = triedRpm_,
                      .feedFactor =
                          method_->adviceKind == AdviceKind::Feed ? logged.feedFactor : std::nullopt,
                      .grinding = method_->adviceKind == AdviceKind::Grinding};
    cut.earlier = earlierCuts(cut, stretches_.stretches(), settings.guidance.told);
    return cut;
}

} // namespace chatter
