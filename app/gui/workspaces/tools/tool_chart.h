// Keeps what is learnt of the chosen tool up to date, off the window's thread.
#pragma once

#include "app/report/card.h"
#include "core/jobs/runner/job_runner.h"
#include "core/shop/chosen_tool.h"

#include <QObject>

namespace chatter {

struct ToolLesson {
    std::shared_ptr<const ChosenTool> tool;
    Proposal proposal;
    std::optional<ProposedCut> firstBest; ///< as it was before any cut
    CardContents card;
    ChartFigure figure; ///< for the screen: with the next cut, and nothing laid over it
};

class ToolChart : public QObject {
    Q_OBJECT

public:
    ToolChart();

    /// Does nothing if this is what it has. A tool that is null, or has no setup, has no lesson.
    void learn(const std::shared_ptr<const ChosenTool>& tool, bool inches);

    /// Null while it is outdated, and if it has failed.
    [[nodiscard]] const ToolLesson* lesson() const { return runner_.busy() ? nullptr : lesson_.get(); }
    [[nodiscard]] const Message& failure() const { return failure_; }

Q_SIGNALS:
    void changed();

private:
    std::shared_ptr<const ChosenTool> asked_;
    bool inches_ = false;
    std::shared_ptr<const ToolLesson> lesson_;
    Message failure_;
    JobRunner runner_;
};

} // namespace chatter
