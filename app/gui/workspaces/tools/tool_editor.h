// Asks what a caliper and a catalogue tell of a tool.
#pragma once

#include "app/gui/workspaces/tools/entry_dialog.h"
#include "core/process/materials.h"
#include "core/shop/shop_items.h"

namespace chatter {

class ToolEditor : public EntryDialog {
public:
    /// It must call stored(), or show a problem.
    using Store = std::function<void(ToolEditor&, const ShopTool&, const Material&)>;

    ToolEditor(ShopTool tool, bool lathe, std::vector<Material> materials, bool inches, Store store,
               QWidget* parent);

    /// Closes it or, if the user wants to add another, empties it for the tool with this number.
    void stored(int nextNumber);

private:
    void addRows(bool lathe);
    void showEntry();
    void showKind();
    void showUsual();
    [[nodiscard]] ToolKind kind() const;
    [[nodiscard]] ToolEntry entered() const;
    [[nodiscard]] const Material& material() const;
    void submit(bool another);

    ShopTool tool_;
    std::vector<Material> materials_;
    bool inches_;
    Store store_;
    bool another_ = false;
    QComboBox* kind_ = nullptr;
    QComboBox* madeOf_ = nullptr;
    QComboBox* holder_ = nullptr;
    QComboBox* material_ = nullptr;
    QLineEdit* name_;
    Field number_, diameter_, teeth_, stickOut_, flutes_, bore_, feed_, topSpeed_, shank_, corner_, helix_,
        holderLength_;
};

} // namespace chatter
