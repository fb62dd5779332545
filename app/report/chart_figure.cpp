#include "app/report/chart_figure.h"

#include "core/learn/chance_chart.h"
#include "core/process/values.h"
#include "core/stability/planning/width.h"
#include "core/wording/learn.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/sentence_text.h"

namespace chatter {
namespace {

std::unique_ptr<Model> figureModel(const ChartRequest& request, const Setup& setup) {
    return request.atDepth ? makeWidthModel(setup, *request.atDepth, request.solver)
                           : makeModel(setup, request.solver);
}

} // namespace

ChartGrid learntGrid(const Belief& belief, const Proposal& proposal, std::optional<double> givenDepth) {
    constexpr double room = 1.6;
    double deepest =
        std::max(proposal.best.value().point.depth, proposal.next.value_or(ProposedCut()).point.depth);
    // A cut that was far too deep would flatten all that matters.
    const double most = 2.0 * deepest;
    for (const Observation& cut : belief.cuts()) {
        deepest = std::max(deepest, std::min(cut.depth.value_or(0.0), most));
    }
    deepest = givenDepth.value_or(roundedToDigits(room * deepest, 2));
    return gridForScreen(belief,
                         {{proposal.speedsRpm.low, proposal.speedsRpm.high, 401}, {0.0, deepest, 201}});
}

std::optional<ChartFigure> learntFigure(const Belief& belief, const Proposal& proposal, const ChartGrid& grid,
                                        std::optional<double> atDepth, const std::stop_token& stop) {
    ChartFigure figure;
    figure.request.setup = belief.setup();
    figure.request.grid = grid;
    figure.request.layer = Layer::Chance;
    figure.request.atDepth = atDepth;
    figure.traits = figureModel(figure.request, belief.setup())->traits();
    std::optional<Chart> chart = chanceChart(belief, grid, atDepth, stop);
    if (!chart) {
        return std::nullopt;
    }
    figure.chart = std::make_shared<const Chart>(std::move(*chart));
    figure.boundary = boundaryOf(*figure.chart);
    figure.learntCuts = belief.learntCount();
    if (!atDepth) {
        figure.cuts = cutsAsBelieved(belief);
        figure.envelope = envelopeOver(belief.setup(), {grid.speedsRpm.first, grid.speedsRpm.last});
        figure.best = proposal.best ? std::optional(proposal.best->point) : std::nullopt;
        figure.next = proposal.next ? std::optional(proposal.next->point) : std::nullopt;
    }
    return figure;
}

std::optional<ChartFigure> solveFigure(const ChartRequest& request, const std::stop_token& stop) {
    if (request.layer == Layer::Chance) {
        const Belief belief(request.setup, request.cuts, {}, stop);
        return learntFigure(belief, propose(belief, {}, stop), request.grid, request.atDepth, stop);
    }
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
    plot.setProposal(figure.best, figure.next);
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
    if (request.layer == Layer::Chance) {
        style.caption =
            QObject::tr("%1 Learnt from %2; the line is where a cut is 90 % likely to be stable.")
                .arg(setupSummary(request.setup, inches), inWords(say::countOfCuts(figure.learntCuts)));
    }
    if (style.title != name) {
        style.caption = QObject::tr("Setup: %1. %2").arg(name, style.caption);
    }
    return style;
}

} // namespace chatter
