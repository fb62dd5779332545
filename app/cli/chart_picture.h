// A chart as a picture file, drawn with no display. The only part of the command line that uses widgets.
#pragma once

#include "core/stability/chart.h"
#include "core/stability/test_cuts.h"
#include "widgets/plot_picture.h"

namespace chatter {

std::string chartPicture(Chart chart, const ModelTraits& traits, const std::string& name,
                         std::vector<JudgedCut> cuts, PictureFormat format);

} // namespace chatter
