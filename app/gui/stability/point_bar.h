// The row above the chart: its layer, the chosen point in numbers, and the way to Live.
#pragma once

#ifndef Q_MOC_RUN // Qt 6.4's moc cannot parse <numbers>
#include "core/stability/model.h"
#endif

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

    /// Keeps the chosen layer if the model has it. Null for no model.
    void setTraits(const ModelTraits* traits);
    void setInches(bool inches);
    void setPoint(const OperatingPoint& point);
    void setProgress(const QString& text);
    [[nodiscard]] Layer layer() const;

Q_SIGNALS:
    void layerChosen();
    void pointTyped(const chatter::OperatingPoint& point);
    /// A typed value is not taken; with an empty cause, that is mended.
    void refused(const QString& cause);
    void runRequested();

private:
    QLabel* addControl(const QString& caption, QWidget* control);
    void take(ValueField& field, const std::vector<double>& values, double OperatingPoint::* part,
              double most);

    OperatingPoint point_;
    double deepest_ = 0.0;
    std::vector<Layer> listed_;
    QComboBox* layers_;
    ValueField* speed_;
    ValueField* depth_;
    QLabel* depthCaption_ = nullptr;
    QLabel* progress_;
    QPushButton* run_;
};

} // namespace chatter
