#include "app/cli/chart_picture.h"

#include "widgets/stability/chart_plot.h"
#include "widgets/theme.h"

#include <QApplication>
#include <QLoggingCategory>

namespace chatter {

std::string chartPicture(Chart chart, const ModelTraits& traits, const std::string& name,
                         std::vector<JudgedCut> cuts, PictureFormat format) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    // A desktop's theme would look for a display of its own.
    qunsetenv("QT_QPA_PLATFORMTHEME");
    QApplication::setDesktopSettingsAware(false);
    // Qt warns of what a desktop would have, such as a runtime folder.
    QLoggingCategory::setFilterRules(QStringLiteral("*.warning=false"));
    std::string program = "chatterscope-cli";
    std::array<char*, 2> argv{program.data(), nullptr};
    int argc = 1;
    const QApplication application(argc, argv.data());
    QLocale::setDefault(QLocale::c());
    applyTheme(ThemeKind::Light);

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
}

} // namespace chatter
