// A chart as the file that --out names: a picture, or a table of its cells.
#pragma once

#include "app/cli/picture_options.h"
#include "app/report/chart_figure.h"
#include "core/formats/output_file.h"

#include <filesystem>
#include <optional>

namespace chatter {

/// Nothing for a table. Throws UsageError for any other ending.
std::optional<PictureFormat> chartFormatOf(const std::filesystem::path& file);

/// And commits the file. A table has a column for the layer's values if it is `withLayer`.
void writeChart(OutputFile& file, const ChartFigure& figure, std::optional<PictureFormat> format,
                const PictureLook& look, bool withLayer);

} // namespace chatter
