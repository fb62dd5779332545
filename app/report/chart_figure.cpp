#include "app/report/chart_figure.h"

#include "core/stability/planning/width.h"
#include "widgets/form/setup_text.h"

namespace chatter {
namespace {

std::unique_ptr<Model> figureModel(const ChartRequest& request, const Setup& setup) {
    return request.atDepth ? makeWidthModel(setup, *request.atDepth, request.solver)
                           : makeModel(setup, request.solver);
}

} // namespace

std::optional<ChartFigure> solveFigure(const ChartRequest& request, const std::stop_token& stop) {
    const std::unique_ptr<Model> model = figureModel(request, request.setup);
    ChartFigure figure;
    figure.request = request;
    figure.traits = model->traits();
    figure.cuts = judgeCuts(request.setup, request.cuts, request.solver);
    std::optional<Chart> chart = solveChart(*model, request.grid, request.layer, stop);
    if (!chart) {
        return std::nullopt;
    }
    figure.chart = std::make_shared<const Chart>(std::move(*chart));
    if (request.cellsAlone) {
        return figure;
    }
    figure.boundary = boundaryOf(*figure.chart);
    if (Setup steady = request.setup; std::exchange(steady.variation, {}).active()) {
        if (const std::optional<Chart> other =
                solveChart(*figureModel(request, steady), request.grid, Layer::Class, stop)) {
            figure.overlays.push_back({QObject::tr("Constant speed"), boundaryOf(*other)});
        }
    }
    if (!request.atDepth) {
        figure.envelope =
            envelopeOver(request.setup, {request.grid.speedsRpm.first, request.grid.speedsRpm.last});
        if (request.setup.uncertainty != Uncertainty()) {
            figure.band = solveUncertainty(request.setup, request.solver, request.grid, stop);
        }
    }
    return stop.stop_requested() ? std::nullopt : std::optional(std::move(figure));
}

void showFigure(ChartPlot& plot, const ChartFigure& figure, bool inLines, bool inches) {
    const ChartGrid& grid = figure.chart->grid;
    plot.setInLines(inLines);
    plot.setDepthUnit(inches ? DepthUnit::Inch : DepthUnit::Millimetre);
    plot.setTraits(figure.traits);
    plot.setRange({grid.speedsRpm.first, grid.speedsRpm.last}, {grid.depths.first, grid.depths.last});
    plot.setMeasuredCuts(figure.cuts);
    plot.setOverlays(figure.overlays);
    plot.setUncertainty(figure.band ? &*figure.band : nullptr);
    plot.setLimits(figure.envelope);
    plot.setChart(figure.chart, figure.boundary);
}

FigureStyle withWordsOf(const ChartFigure& figure, FigureStyle style, bool inches) {
    const ChartRequest& request = figure.request;
    QString name = QString::fromStdString(request.setup.name).simplified();
    if (request.atDepth) {
        name = QObject::tr("%1, %2 deep")
                   .arg(name, lengthUnit(inches).text(*request.atDepth).replace(u'\u00A0', u' '));
    }
    style.title = style.title.value_or(name);
    style.caption = QObject::tr("%1 Solver: %2.")
                        .arg(setupSummary(request.setup, inches),
                             QString::fromUtf8(solverInfo(figure.traits.solver).label).toLower());
    if (style.title != name) {
        style.caption = QObject::tr("Setup: %1. %2").arg(name, style.caption);
    }
    return style;
}

} // namespace chatter
