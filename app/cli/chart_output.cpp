#include "app/cli/chart_output.h"

#include "app/cli/headless.h"
#include "app/report/chart_tables.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <fmt/core.h>

namespace chatter {

std::optional<PictureFormat> chartFormatOf(const std::filesystem::path& file) {
    const std::optional<PictureFormat> format = pictureFormatOf(file);
    if (!format && lowerCase(file.extension().string()) != ".csv") {
        throw UsageError(fmt::format("--out {}: end the name with .png, .svg, .pdf or .csv", file.string()));
    }
    return format;
}

void writeChart(OutputFile& file, const ChartFigure& figure, std::optional<PictureFormat> format,
                const PictureLook& look, bool withLayer) {
    if (format) {
        file.write(drawHeadless([&] {
            ChartPlot plot;
            showFigure(plot, figure, look.inLines, look.inches);
            return plotPicture(plot, *format, withWordsOf(figure, look.style, look.inches)).toStdString();
        }));
    } else {
        writeChartCsv(*figure.chart, withLayer, figure.request.atDepth.has_value(),
                      [&](std::string_view text) { file.write(text); });
    }
    file.commit();
}

} // namespace chatter
