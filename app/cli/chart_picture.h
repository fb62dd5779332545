// A chart as a picture file, drawn with no display.
#pragma once

#include "core/stability/chart.h"
#include "core/stability/judge_cuts.h"
#include "widgets/plot/plot_picture.h"

namespace chatter {

std::string chartPicture(Chart chart, const ModelTraits& traits, const std::string& name,
                         std::vector<JudgedCut> cuts, PictureFormat format);

} // namespace chatter
