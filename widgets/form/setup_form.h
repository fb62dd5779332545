// A form for any setup, built from its list of parameters.
#pragma once

#include "core/process/materials.h"
#include "core/process/parameters.h"

#include <QScrollArea>

class QComboBox;
class QLineEdit;
class QVBoxLayout;

namespace chatter {

class ParameterRow;

/// It proposes changes, and shows only what it is given. An impossible value is marked and goes no further.
class SetupForm : public QScrollArea {
    Q_OBJECT

public:
    explicit SetupForm(QWidget* parent = nullptr);

    /// Builds the form anew.
    void open(const Setup& setup, bool inches);
    /// Shows the same setup after a change.
    void follow(const Setup& setup);
    /// They are listed ahead of the typical ones.
    void setOwnMaterials(std::vector<Material> materials);

Q_SIGNALS:
    /// All changes of one drag have the same `gesture`, others 0.
    void edited(const chatter::Setup& setup, const QString& what, int gesture);

private:
    void addSection(QVBoxLayout& column, std::span<const Parameter> parameters);
    void addResponse(QVBoxLayout& column, std::size_t index);
    void addMaterials(QVBoxLayout& column);
    void listMaterials();
    void showMaterial();
    void addName(QVBoxLayout& column);
    void change(ParameterRow& row, const std::vector<double>& values, int gesture);
    /// Removes this mode, or with none adds one.
    void changeModes(std::optional<std::size_t> removed, QWidget& button);

    Setup setup_;
    bool inches_ = false;
    std::vector<Material> own_;
    std::vector<Material> listed_;
    std::vector<ParameterRow*> rows_;
    QLineEdit* name_ = nullptr;
    QComboBox* material_ = nullptr; ///< null for a process without cutting coefficients
};

} // namespace chatter
