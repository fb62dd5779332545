#include "app/gui/workspaces/tools/tool_chart.h"

#include <utility>

namespace chatter {
namespace {

bool sameSetup(const std::shared_ptr<const ChosenTool>& first,
               const std::shared_ptr<const ChosenTool>& second) {
    return first && second && first->setup && second->setup && *first->setup == *second->setup;
}

} // namespace

ToolChart::ToolChart()
    : runner_(JobRunner::Overtaken::Cancelled, [this](const Message& message) {
          lesson_.reset();
          failure_ = message;
          Q_EMIT changed();
      }) {}

void ToolChart::learn(const std::shared_ptr<const ChosenTool>& tool, bool inches) {
    const bool sameUnit = std::exchange(inches_, inches) == inches;
    if (sameUnit && sameSetup(tool, asked_) && tool->tool == asked_->tool && tool->taught == asked_->taught &&
        tool->machine == asked_->machine) {
        return;
    }
    asked_ = tool;
    failure_ = {};
    if (!tool || !tool->setup) {
        runner_.cancel();
        lesson_.reset();
        Q_EMIT changed();
        return;
    }
    const std::optional<ProposedCut> known =
        sameUnit && lesson_ && sameSetup(tool, lesson_->tool) ? lesson_->firstBest : std::nullopt;
    runner_.run([this, tool, inches, known](const std::stop_token& stop) -> JobRunner::Delivery {
        // The shop learns nothing more from a cut that is repeated.
        const ProposalRange range{.lengthUnit = inches ? inch : millimetre, .repeats = false};
        const Belief belief(*tool->setup, tool->cuts(), {}, stop);
        if (stop.stop_requested()) {
            return {};
        }
        const Proposal proposal = propose(belief, range, stop);
        std::optional<ProposedCut> first = tool->taught.empty() ? proposal.best : known;
        if (!first && !stop.stop_requested()) {
            first = propose(Belief(*tool->setup, {}), range, stop).best;
        }
        std::optional<CardContents> card = gatherCard(
            belief, proposal, {tool->title(), tool->machine.name, tool->material.name}, inches, stop);
        if (!card) {
            return {};
        }
        std::optional<ChartFigure> figure = card->figure;
        if (card->figure.chart) {
            ChartGrid grid = learntGrid(belief, proposal);
            grid.speedsRpm = card->figure.chart->grid.speedsRpm;
            figure = learntFigure(belief, proposal, grid, std::nullopt, stop);
        }
        if (!figure) {
            return {};
        }
        const auto lesson = std::make_shared<const ToolLesson>(
            ToolLesson{tool, proposal, first, std::move(*card), std::move(*figure)});
        return [this, lesson] {
            lesson_ = lesson;
            Q_EMIT changed();
        };
    });
    Q_EMIT changed();
}

} // namespace chatter
