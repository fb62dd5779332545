// The speeds and depths that remove the most, and what the chosen point asks of the machine.
#pragma once

#include "core/stability/planning/best_cuts.h"

#include <QWidget>

class QLabel;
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

Q_SIGNALS:
    void chosen(const chatter::OperatingPoint& point);

private:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    /// Their numbers on the chart mean nothing without the table.
    void markCuts(bool shown);
    QLayout* createMarginRow();
    void followJobs();
    /// `remark` stands below the table.
    void take(std::vector<BestCut> cuts, const QString& remark);
    void showCuts();
    void showLoad();
    [[nodiscard]] QString rateText(const MachineLoad& load) const;
    [[nodiscard]] QString rateUnit() const;

    StabilityJobs& jobs_;
    ChartPlot& chart_;
    const SetupDocument& document_;
    bool inches_ = false;
    std::vector<BestCut> cuts_;
    std::optional<OperatingPoint> point_; ///< the chosen one, while its load is known
    MachineLoad load_;
    QTreeWidget* table_;
    QLabel* remark_;
    QLabel* loadLabel_;
    QLabel* excess_;
};

} // namespace chatter
