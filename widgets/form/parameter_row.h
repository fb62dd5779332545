// One parameter in a form: its label, a field or a choice, its unit and a slider.
#pragma once

#include "widgets/form/slider_scale.h"

#include <QWidget>

class QComboBox;
class QGridLayout;
class QSlider;

namespace chatter {

class ValueField;

/// What was typed for a parameter, and is not in the setup.
struct UntakenEntry {
    QString text;
    std::optional<std::vector<double>> values; ///< nothing if the text is no number
    QString problem;
};

/// Named `table/index/key`.
class ParameterRow : public QWidget {
    Q_OBJECT

public:
    enum class Look {
        Whole,
        NoSlider,
        Cell, ///< of a table: the field alone
        SliderAlone,
    };

    ParameterRow(const Parameter& parameter, bool inches, Look look);

    [[nodiscard]] const Parameter& parameter() const { return parameter_; }
    /// An entry that was not taken stays, unless the parameter has changed.
    void setParameter(const Parameter& parameter);
    [[nodiscard]] ValueField& field() { return *field_; }

    [[nodiscard]] const std::optional<UntakenEntry>& untaken() const { return untaken_; }
    /// Nothing shows the parameter again.
    void setUntaken(std::optional<UntakenEntry> entry);
    /// Marks a value that stands in the way of another. Empty takes that mark away.
    void setRemark(const QString& text);

Q_SIGNALS:
    /// In the key's unit; none to unset it.
    void typed(const std::vector<double>& values);
    /// By a slider, a choice or a button. All values of one drag have the same `gesture`, others 0.
    void moved(double value, int gesture);
    void untakenChanged();

private:
    void placeControls(QGridLayout& grid, Look look);
    QWidget* createChoice();
    QWidget* createNextButton();
    QWidget* createSlider();
    void placeSlider();

    Parameter parameter_;
    ValueField* field_;
    QComboBox* choice_ = nullptr;
    QSlider* slider_ = nullptr;
    SliderScale scale_;
    double unitSize_ = 1.0; ///< of the shown unit, in the key's
    int gesture_ = 0;
    bool cell_ = false;
    std::optional<UntakenEntry> untaken_;
};

} // namespace chatter
