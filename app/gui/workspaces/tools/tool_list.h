// The left side of Tools: the machine, and its tools.
#pragma once

#include "app/gui/workspaces/base/workbench.h"

#include <QWidget>

class QComboBox;
class QLineEdit;
class QPushButton;
class QSortFilterProxyModel;
class QTreeView;

namespace chatter {

class ShopCommands;
class ToolListModel;

class ToolListPane : public QWidget {
public:
    ToolListPane(const Workbench& bench, ShopCommands& commands);

private:
    void showMachines();
    void showChosen();

    ShopLink& shop_;
    QComboBox* machines_;
    QPushButton* editMachine_ = nullptr;
    QLineEdit* search_;
    ToolListModel* model_;
    QSortFilterProxyModel* found_;
    QTreeView* view_;
    bool showing_ = false; ///< the selection is not the user's doing
};

} // namespace chatter
