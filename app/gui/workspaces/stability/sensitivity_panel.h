// Lays other boundaries over the chart: of the other solvers, or of several values of a parameter.
#pragma once

#include "core/process/parameters.h"

#include <QWidget>

class QComboBox;

namespace chatter {

struct ChartView;
class ChartPlot;
class StabilityJobs;
class ValueField;

class SensitivityPanel : public QWidget {
public:
    SensitivityPanel(StabilityJobs& jobs, ChartPlot& chart);

    /// Compares nothing.
    void clear();
    /// Goes on with the chosen parameter and its values, if this setup has it.
    void follow(const Setup& setup, bool inches);
    /// After follow(). What the setup does not have is passed over.
    void restore(const ChartView& view);
    void store(ChartView& view) const;

private:
    [[nodiscard]] const Parameter* chosen() const;
    [[nodiscard]] bool comparesSolvers() const;
    void listChoices(const Setup& setup, const std::vector<Parameter>& parameters, bool inches);
    void propose();
    void request();

    StabilityJobs& jobs_;
    Setup setup_;
    bool inches_ = false;
    std::vector<Parameter> parameters_; ///< an entry's data is its place in these
    std::vector<double> values_;
    bool typed_ = false; ///< else they are proposed anew whenever the setup changes
    QStringList names_;  ///< of the variants asked for
    QComboBox* choice_;
    ValueField* field_;
};

} // namespace chatter
