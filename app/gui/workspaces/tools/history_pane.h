// A tool's cuts, the newest first, with the ways to correct them and to open their recordings.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/shop/chosen_tool.h"

#include <QWidget>

class QLabel;
class QPushButton;
class QTreeWidget;

namespace chatter {

class ShopEdits;

class HistoryPane : public QWidget {
public:
    HistoryPane(const Workbench& bench, ShopEdits& edits);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void load();
    void showCuts();
    void showButtons();
    [[nodiscard]] std::vector<ShopCut> selected() const;
    void change(const QString& what, const std::function<void(ShopCut&)>& edit);
    void openRecording();
    void askDepth();

    const Workbench bench_;
    ShopEdits& edits_;
    std::shared_ptr<const ChosenTool> tool_;
    std::vector<ShopCut> cuts_;
    std::size_t wanted_ = 0;
    QTreeWidget* table_;
    QLabel* none_;
    QPushButton* open_ = nullptr;
    QPushButton* overrule_ = nullptr;
    QPushButton* depth_ = nullptr;
    QPushButton* count_ = nullptr;
    QPushButton* delete_ = nullptr;
    QPushButton* older_ = nullptr;
};

} // namespace chatter
