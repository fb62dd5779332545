// Simulates a grid of cuts over the chart, and counts how many the model gets right.
#pragma once

#include "core/stability/judge_cuts.h"

#include <QString>

class QWidget;

namespace chatter {

class ChartPlot;
class StabilityJobs;

/// "The model gets 22 of 30 right."
QString tallyOf(const std::vector<JudgedCut>& cuts);

QWidget* createSurveyPanel(StabilityJobs& jobs, ChartPlot& chart);

} // namespace chatter
