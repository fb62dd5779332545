// The Tools workspace: the shop's machines and tools, and what each tool has taught.
#pragma once

#include "app/gui/workspaces/base/workspace.h"
#include "app/gui/workspaces/tools/shop_commands.h"
#include "app/gui/workspaces/tools/tool_chart.h"

class QLabel;
class QPushButton;
class QStackedWidget;
class QTabWidget;

namespace chatter {

class ChartPlot;
class CutChoice;
class GuidePane;

class ToolsWorkspace : public Workspace {
public:
    explicit ToolsWorkspace(const Workbench& bench);

    [[nodiscard]] QString title() const override;
    [[nodiscard]] std::optional<bool> modified() const override { return std::nullopt; }
    [[nodiscard]] bool showsSetup() const override { return false; }
    [[nodiscard]] QUndoStack& history() override { return edits_.history(); }
    [[nodiscard]] QMenu* menu() override { return menu_; }
    [[nodiscard]] Claim claim(const QString& file, bool inView) const override;
    void open(const QStringList& files, const CutConditions& given) override;

    [[nodiscard]] const ToolChart& chart() const { return chart_; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* createBeginning();
    QWidget* createToolPage();
    void createMenu();
    void showShop();
    void showTool();
    void showChart();
    [[nodiscard]] QString remarkText() const;
    void outputCard(bool print);

    ShopEdits edits_;
    ShopCommands commands_;
    ToolChart chart_;
    QMenu* menu_;
    QList<QAction*> ofMachine_;
    QList<QAction*> ofTool_;
    QList<QAction*> ofLesson_;
    QStackedWidget* pages_;
    QLabel* beginning_;
    QPushButton* begin_ = nullptr;
    QLabel* heading_;
    QLabel* summary_;
    QLabel* remark_;
    QPushButton* print_ = nullptr;
    CutChoice* cut_;
    QTabWidget* tabs_;
    GuidePane* guide_;
    ChartPlot* plot_;
    ShopTool plotted_; ///< its chart stays while a new cut is learnt
};

} // namespace chatter
