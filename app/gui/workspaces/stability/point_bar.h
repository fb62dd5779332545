// The row above the chart: the chosen point in numbers, the solver and layer, and the way to Live.
#pragma once

#include "core/setup_file/setup_notes.h"
#include "core/stability/model.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QPushButton;

namespace chatter {

class ValueField;

class PointBar : public QWidget {
    Q_OBJECT

public:
    PointBar();

    /// Keeps the chosen solver if it is among them. One alone is no choice, and is not shown.
    void setSolvers(const std::vector<Solver>& solvers);
    /// Keeps the chosen layer if the model has it. Null for no model. Until the user chooses one, it is the
    /// chance if the setup `restsOnBelief`.
    void setTraits(const ModelTraits* traits, bool restsOnBelief);
    void setInches(bool inches);
    /// With it, the speed can be typed as a cutting speed.
    void setCuttingSpeedAtOneRpm(std::optional<double> speed) { cuttingSpeedAtOneRpm_ = speed; }
    /// The solver and the layer, which hold from the next setSolvers() and setTraits() on.
    void restore(const ChartView& view);
    void store(ChartView& view) const;
    void setPoint(const OperatingPoint& point);
    [[nodiscard]] Layer layer() const;
    [[nodiscard]] SolverChoice solver() const;

Q_SIGNALS:
    void layerChosen();
    void solverChosen();
    void pointTyped(const chatter::OperatingPoint& point);
    /// A typed value is not taken; with an empty cause, that is mended.
    void refused(const QString& cause);
    void runRequested();

private:
    QLabel* addControl(const QString& caption, QWidget* control);
    void resizeEvent(QResizeEvent* event) override;
    void addSolverControls();
    void showSolverControls();
    void showDepthCaption();
    void take(ValueField& field, const std::vector<double>& values, double OperatingPoint::* part,
              double most);

    OperatingPoint point_;
    double deepest_ = 0.0;
    std::optional<double> cuttingSpeedAtOneRpm_;
    std::vector<Layer> listed_;
    std::vector<Solver> listedSolvers_;
    std::optional<Solver> wanted_;     ///< by the user
    std::optional<Layer> wantedLayer_; ///< by the user, unless it is the usual one
    Layer usualLayer_ = Layer::Class;
    QString depthWord_;
    QString depthUnit_;
    QComboBox* solvers_;
    QLabel* solverCaption_ = nullptr;
    QComboBox* harmonics_;
    QComboBox* layers_;
    QLabel* layerCaption_ = nullptr;
    bool narrow_ = false;
    ValueField* speed_;
    ValueField* depth_;
    QLabel* depthCaption_ = nullptr;
    QPushButton* run_;
};

} // namespace chatter
