// What the Shop menu does: its dialogs, and the files that go into the shop and come out of it.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "app/gui/workspaces/tools/shop_edits.h"

namespace chatter {

class ShopCommands : public QObject {
public:
    ShopCommands(const Workbench& bench, ShopEdits& edits, QWidget* window);

    /// `then` follows once it is stored.
    void addMachine(const std::function<void()>& then = {});
    void editMachine();
    void deleteMachine();
    /// It first asks for a machine if there is none.
    void addTool();
    void copyTool();
    void editTool();
    void deleteTool();

    /// A list of tools or a setup. An empty name is asked for.
    void importFile(QString file = {});
    void exportTools();
    void exportSetup();
    void chooseShopFile();
    /// Fills it with what was deleted, each entry restoring that.
    void listDeleted(QMenu& menu);

private:
    void openMachineEditor(const ShopMachine& machine, const std::function<void()>& then);
    void openToolEditor(const ShopTool& tool);
    void importList(const QString& file, double unit);
    void importSetupFile(const QString& file);
    [[nodiscard]] int nextNumber() const;
    [[nodiscard]] Material lastMaterial() const;
    void offerUndo(const QString& text);

    const Workbench bench_;
    ShopEdits& edits_;
    QWidget* window_;
};

} // namespace chatter
