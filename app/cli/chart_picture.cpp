#include "app/cli/chart_picture.h"

#include "app/cli/headless.h"
#include "core/base/text.h"
#include "widgets/stability/chart_plot.h"
#include "widgets/stability/cut_series.h"

namespace chatter {
namespace {

std::string bytesOf(Plot& plot, PictureFormat format) {
    // Showing it fits the ticks and labels to its size.
    plot.resize(2 * plot.sizeHint());
    plot.setAttribute(Qt::WA_DontShowOnScreen);
    plot.show();
    return plotPicture(plot, format).toStdString();
}

} // namespace

std::optional<PictureFormat> pictureFormatOf(const std::filesystem::path& file) {
    const std::string ending = lowerCase(file.extension().string());
    return ending.empty() ? std::nullopt : pictureFormat(ending.substr(1));
}

std::string chartPicture(ChartPicture picture, PictureFormat format) {
    return drawHeadless([&] {
        const ChartGrid grid = picture.chart.grid;
        ChartPlot plot;
        plot.setSubtitle(QString::fromStdString(picture.name));
        plot.setTraits(picture.traits);
        plot.setRange({grid.speedsRpm.first, grid.speedsRpm.last}, {grid.depths.first, grid.depths.last});
        plot.setMeasuredCuts(std::move(picture.cuts));
        if (picture.atConstantSpeed) {
            plot.setOverlays({{QObject::tr("Constant speed"), *picture.atConstantSpeed}});
        }
        Boundary boundary = boundaryOf(picture.chart);
        plot.setChart(std::make_shared<const Chart>(std::move(picture.chart)), std::move(boundary));
        return bytesOf(plot, format);
    });
}

std::string coefficientPicture(const CoefficientFit& fit, const std::string& name, PictureFormat format) {
    return drawHeadless([&] {
        SeriesPlot plot(QObject::tr("Cutting coefficients"));
        plot.setSubtitle(QString::fromStdString(name));
        showCoefficientFit(plot, fit, false);
        return bytesOf(plot, format);
    });
}

} // namespace chatter
