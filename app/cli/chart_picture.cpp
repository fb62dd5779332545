#include "app/cli/chart_picture.h"

#include "app/cli/headless.h"
#include "widgets/stability/chart_plot.h"

namespace chatter {

std::string chartPicture(Chart chart, const ModelTraits& traits, const std::string& name,
                         std::vector<JudgedCut> cuts, PictureFormat format) {
    return drawHeadless([&] {
        ChartPlot plot;
        plot.setSubtitle(QString::fromStdString(name));
        plot.setTraits(traits);
        plot.setRange({chart.grid.speedsRpm.first, chart.grid.speedsRpm.last},
                      {chart.grid.depths.first, chart.grid.depths.last});
        plot.setMeasuredCuts(std::move(cuts));
        Boundary boundary = boundaryOf(chart);
        plot.setChart(std::make_shared<const Chart>(std::move(chart)), std::move(boundary));
        // Showing it fits the ticks and labels to its size.
        plot.resize(2 * plot.sizeHint());
        plot.setAttribute(Qt::WA_DontShowOnScreen);
        plot.show();
        return plotPicture(plot, format).toStdString();
    });
}

} // namespace chatter
