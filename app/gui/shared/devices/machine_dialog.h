// Chooses the machine's control, shows its link, and sets the limits of advice and commands.
#pragma once

#include "app/gui/shared/state/machine_link.h"

#include <QDialog>

class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace chatter {

class NumberField;
class ValueField;

class MachineDialog : public QDialog {
public:
    MachineDialog(MachineLink& link, const QAction& inches, QWidget* parent);

private:
    using Limit = std::optional<double> TypedLimits::*;
    struct Field {
        NumberField* field = nullptr;
        Limit limit = nullptr;
        double unit = 1.0;
    };

    void addAddress(QFormLayout& form);
    void addPasswordChoice(QFormLayout& form);
    void addRange(QFormLayout& form, const QString& name, Limit least, Limit most, bool speeds);
    void addSpeedList(QFormLayout& form);
    void connectMachine();
    void connectTo(const QString& address);
    void readLimits();
    void showLimits();
    void showState();

    MachineLink& link_;
    const QAction& inches_;
    QComboBox* kind_;
    QLineEdit* address_;
    QLabel* state_;
    QLabel* heading_;
    QLabel* problem_;
    ValueField* speedList_;
    std::vector<Field> fields_;
    bool simulated_ = false; ///< whose limits the fields hold
};

} // namespace chatter
