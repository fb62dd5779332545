// The speeds and depths that remove the most, and what the chosen point asks of the machine.
#pragma once

#include "core/stability/planning/cut_plan.h"

#include <QWidget>

class QLabel;
class QSlider;
class QTreeWidget;

namespace chatter {

class ChartPlot;
class SetupDocument;
class StabilityJobs;

class BestCutsPanel : public QWidget {
    Q_OBJECT

public:
    BestCutsPanel(StabilityJobs& jobs, ChartPlot& chart, const SetupDocument& document);

    void setInches(bool inches);
    [[nodiscard]] double margin() const;
    void setMargin(double margin);

Q_SIGNALS:
    void chosen(const chatter::OperatingPoint& point);
    void marginChanged();

private:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    /// Their numbers on the chart mean nothing without the table.
    void markCuts(bool shown);
    QLayout* createMarginRow();
    void followJobs();
    /// `remarks` stand below the table.
    void take(std::vector<BestCut> cuts, std::vector<Message> remarks);
    void showCuts();
    void showLoad();

    StabilityJobs& jobs_;
    ChartPlot& chart_;
    const SetupDocument& document_;
    bool inches_ = false;
    std::vector<BestCut> cuts_;
    std::optional<OperatingPoint> point_; ///< the chosen one, while its load is known
    MachineLoad load_;
    std::vector<Message> remarks_;
    QSlider* margin_;
    QTreeWidget* table_;
    QLabel* remark_;
    QLabel* loadLabel_;
    QLabel* excess_;
};

} // namespace chatter
