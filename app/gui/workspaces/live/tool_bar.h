// The row in which Live's tool is chosen. It is there only if the shop has tools.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/shop/shop_items.h"

#include <QWidget>

class QComboBox;
class QPushButton;

namespace chatter {

class CutChoice;

class ToolBar : public QWidget {
public:
    ToolBar(const Workbench& bench, QWidget* parent);

    /// Whether the tool in use is one of a simulated machine.
    [[nodiscard]] bool canSimulate() const;
    [[nodiscard]] bool simulating() const;
    /// What is not given is as typed, or else as the last time.
    void simulate(std::optional<double> speedRpm = {}, std::optional<double> depth = {});

protected:
    void showEvent(QShowEvent* event) override;

private:
    void followTyping();
    void listTools();
    void showTool();
    void showJob();

    const Workbench bench_;
    QComboBox* machines_;
    QComboBox* tools_;
    CutChoice* cut_;
    QPushButton* simulate_;
    QPushButton* job_;
    QStringList listed_;
    ShopId simulatedTool_ = 0;
    OperatingPoint simulated_;
};

} // namespace chatter
