// Asks what the plate of a machine tells.
#pragma once

#include "app/gui/workspaces/tools/entry_dialog.h"
#include "core/shop/shop_items.h"

class QCheckBox;

namespace chatter {

class MachineEditor : public EntryDialog {
public:
    /// `control` is the address that Live has, to be offered. `store` must close the dialog or show a
    /// problem.
    MachineEditor(ShopMachine machine, bool inches, const QString& control,
                  std::function<void(MachineEditor&, const ShopMachine&)> store, QWidget* parent);

private:
    void addLimits(bool inches);
    void addDevices(const QString& control);
    [[nodiscard]] ShopMachine entered() const;
    [[nodiscard]] std::optional<Interval> range(const Field& field) const;

    ShopMachine machine_;
    QLineEdit* name_;
    QComboBox* spindle_ = nullptr;
    QCheckBox* simulated_;
    QComboBox* control_ = nullptr;
    QComboBox* sensor_ = nullptr;
    Field top_, gears_, power_, lowest_, torque_, curveSpeeds_, curvePowers_;
    Field spindleRange_, spindleStep_, feedRange_, feedStep_;
};

} // namespace chatter
