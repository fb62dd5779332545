// Advice without a chart: the speeds that follow from the tone, or else the feed.
#pragma once

#include "core/detect/advice.h"

#include <span>

namespace chatter {

/// What both allow; with no speed in common, the lowest is above the highest.
SpeedLimits intersection(const SpeedLimits& first, const SpeedLimits& second);

/// Speeds 60 f_c / (k teeth) within the limits, nearest to the present speed first. At these each tooth
/// meets the wave of the one before in phase. The present speed and those in `triedRpm` are left out,
/// and so are those with too many waves k to be held. Of listed speeds it takes those that come close enough.
Advice adviseSpeeds(double chatterHz, std::optional<double> presentRpm, std::optional<int> teeth,
                    const SpeedLimits& limits, std::span<const double> triedRpm = {});

/// The listed speeds that are within the cut's limits and have not chattered, nearest to the present first.
std::vector<double> untriedListedSpeeds(const ChatteringCut& cut);

/// Those that the cut can be changed to, less the ones that have chattered: the listed or reachable ones, or
/// else round ones all over its limits.
std::vector<double> settableSpeeds(const ChatteringCut& cut);
/// `advice` of a belief or, where that has little hope of any speed, the reason why from the tone.
Advice withRuleWhereUnlikely(Advice advice, const ChatteringCut& cut);
/// For a cut that none of those speeds helps.
Advice adviseNoListedSpeed(const ChatteringCut& cut);

/// The method's own advice, with no chart: the feed, the published rule for grinding, or adviseSpeeds().
Advice adviseWithoutChart(const ChatteringCut& cut);

/// By `adviser`, or if that is null by adviseWithoutChart().
Advice adviceFor(const ChatteringCut& cut, const Adviser* adviser, const std::stop_token& stop = {});

} // namespace chatter
