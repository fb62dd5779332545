// One parameter in a form: its label, a field or a choice, its unit and a slider.
#pragma once

#include "widgets/form/slider_scale.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QSlider;

namespace chatter {

class ValueField;

/// "Mode 2" or "Milling", for the table of this parameter.
QString sectionTitle(const ParameterPath& path);
/// "x", or "x of the workpiece".
QString placeText(TapPlace place);

/// A whole sentence, for a user who sees lengths in inches or not.
QString problemText(const Setup& setup, const SetupProblem& problem, bool inches);

/// Named `table/index/key`.
class ParameterRow : public QWidget {
    Q_OBJECT

public:
    ParameterRow(const Parameter& parameter, bool inches);

    [[nodiscard]] const Parameter& parameter() const { return parameter_; }
    void setParameter(const Parameter& parameter);
    void setProblem(const QString& text);

Q_SIGNALS:
    /// In the key's unit; none to unset it. All values of one drag have the same `gesture`, others 0.
    void requested(const std::vector<double>& values, int gesture);

private:
    QWidget* createChoice();
    QWidget* createNextButton();
    void createSlider();
    void placeSlider();

    Parameter parameter_;
    ValueField* field_;
    QComboBox* choice_ = nullptr;
    QSlider* slider_ = nullptr;
    SliderScale scale_;
    int gesture_ = 0;
};

} // namespace chatter
