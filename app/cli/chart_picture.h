// Pictures of results, drawn with no display.
#pragma once

#include "core/coefficients/coefficient_fit.h"
#include "core/stability/chart.h"
#include "core/stability/judge_cuts.h"
#include "widgets/plot/plot_picture.h"

#include <filesystem>

namespace chatter {

/// By its ending.
std::optional<PictureFormat> pictureFormatOf(const std::filesystem::path& file);

struct ChartPicture {
    Chart chart;
    ModelTraits traits;
    std::string name;
    std::vector<JudgedCut> cuts;
    std::optional<Boundary> atConstantSpeed; ///< beside the chart of a varying one
};

std::string chartPicture(ChartPicture picture, PictureFormat format);
std::string coefficientPicture(const CoefficientFit& fit, const std::string& name, PictureFormat format);

} // namespace chatter
