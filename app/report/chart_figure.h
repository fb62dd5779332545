// A stability chart as a figure, solved and drawn in the same way for the window and the command line.
#pragma once

#include "core/learn/proposal.h"
#include "widgets/plot/plot_picture.h"
#include "widgets/stability/chart_plot.h"

namespace chatter {

struct ChartRequest {
    Setup setup;
    SolverChoice solver;
    ChartGrid grid;
    Layer layer = Layer::Class;
    std::optional<double> atDepth; ///< the chart is then over the radial depth
    std::vector<Observation> cuts;
    bool cellsAlone = false; ///< for a table, which has nothing laid over it
};

struct ChartFigure {
    ChartRequest request;
    ModelTraits traits;
    std::shared_ptr<const Chart> chart;
    Boundary boundary;
    std::vector<JudgedCut> cuts;
    std::vector<NamedBoundary> overlays;
    std::optional<UncertaintyBand> band;
    MachineEnvelope envelope;
    // Of a belief.
    std::size_t learntCuts = 0;
    std::optional<OperatingPoint> best;
    std::optional<OperatingPoint> next;
};

/// On any thread. Nothing if it was stopped. Throws Error.
std::optional<ChartFigure> solveFigure(const ChartRequest& request, const std::stop_token& stop = {});

/// For a proposal that has a best cut. It holds the proposals and the cuts near them, unless its depth is
/// given.
ChartGrid learntGrid(const Belief& belief, const Proposal& proposal, std::optional<double> givenDepth = {});

/// Of Layer::Chance. Nothing if it was stopped.
std::optional<ChartFigure> learntFigure(const Belief& belief, const Proposal& proposal, const ChartGrid& grid,
                                        std::optional<double> atDepth = {}, const std::stop_token& stop = {});

void showFigure(ChartPlot& plot, const ChartFigure& figure, bool inLines, bool inches);

/// The setup's name is the title, unless `style` has one. The caption says what the chart is of.
FigureStyle withWordsOf(const ChartFigure& figure, FigureStyle style, bool inches);

} // namespace chatter
