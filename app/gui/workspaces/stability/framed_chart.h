// The chart with its ranges in numbers beneath it. An axis that the user has not set follows the lobes.
#pragma once

#include "core/setup_file/setup_notes.h"
#include "core/stability/planning/chart_frame.h"

#include <QTimer>
#include <QWidget>

class QLabel;

namespace chatter {

class ChartPlot;
class StabilityJobs;
class ValueField;

class FramedChart : public QWidget {
    Q_OBJECT

public:
    FramedChart(StabilityJobs& jobs, ChartPlot& chart);

    /// For another setup. Nothing is in view until its frame is known.
    void restore(const ChartView& view);
    void store(ChartView& view) const;
    [[nodiscard]] bool isFramed() const { return frame_.has_value(); }
    void setInches(bool inches);

    /// Widens the view until it holds this point.
    void reveal(const OperatingPoint& point);
    /// An axis that follows the lobes holds these too.
    void setMarks(std::vector<OperatingPoint> marks);

Q_SIGNALS:
    /// A typed range is not taken; with an empty cause, that is mended.
    void refused(const QString& cause);

private:
    ValueField* addField(const QString& name, Qt::Orientation axis, double Interval::* end);
    void take(ValueField& field, const std::vector<double>& values, Qt::Orientation axis,
              double Interval::* end);
    void consider(const ChartFrame& frame);
    void showFrame();
    void followView();
    [[nodiscard]] Interval inView(Qt::Orientation axis) const;

    StabilityJobs& jobs_;
    ChartPlot& chart_;
    std::optional<ChartFrame> frame_;
    ChartFrame newest_;
    bool takesNext_ = false; ///< however little that differs
    std::vector<OperatingPoint> marks_;
    std::optional<OperatingPoint> revealed_;
    std::array<ValueField*, 4> fields_{};
    QLabel* depthUnit_;
    QTimer held_;
};

} // namespace chatter
