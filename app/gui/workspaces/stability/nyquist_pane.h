// Why the chosen point is stable or not: its Nyquist plot in words, the response that it is linked to, and a
// depth to drag.
#pragma once

#include "core/jobs/stability/stability_jobs.h"

#include <QTimer>
#include <QWidget>

class QLabel;
class QSlider;
class QSplitter;
class QTabWidget;

namespace chatter {

class MultiplierPlot;
class NyquistView;
class ResponsePlot;
class RootsPlot;
class ValueField;

class NyquistPane : public QWidget {
    Q_OBJECT

public:
    explicit NyquistPane(const StabilityJobs& jobs);

    /// Another setup.
    void open();
    void follow(const Setup& setup, bool inches);
    /// The slider reaches from 0 to `deepest`.
    void setPoint(const OperatingPoint& point, double deepest);

Q_SIGNALS:
    void depthDragged(double depth);

private:
    QLayout* createControls();
    void followJobs();
    void resizeEvent(QResizeEvent* event) override;
    void showLoop(const SolvedPoint& solved);
    /// While the solver is behind: the last loci, scaled with the depth, or else nothing.
    void showMeanwhile();
    void clear(const QString& hint);
    void showReading();
    void brush(std::optional<Interval> rangeHz);

    const StabilityJobs& jobs_;
    std::optional<SolvedPoint> solved_; ///< of the setup as it stands
    bool behind_ = false;
    OperatingPoint point_;
    double deepest_ = 0.0;
    bool inches_ = false;
    QLabel* sentence_;
    NyquistView* nyquist_;
    ResponsePlot* response_;
    MultiplierPlot* multipliers_;
    RootsPlot* roots_;
    QTabWidget* others_;
    QSplitter* split_;
    QSlider* depth_;
    QLabel* depthName_;
    ValueField* range_;
    QTimer expiry_;
};

} // namespace chatter
