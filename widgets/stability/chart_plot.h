// A stability chart over speed and depth, with its boundary, other boundaries, test cuts and the chosen
// point.
#pragma once

#include "core/process/machine_load.h"
#include "core/stability/judge_cuts.h"
#include "core/stability/planning/uncertainty.h"
#include "widgets/look/units.h"
#include "widgets/plot/plot.h"

#include <QImage>

namespace chatter {

enum class DepthUnit { Millimetre, Inch };

struct NamedBoundary {
    QString name;
    Boundary boundary;
};

/// Takes and gives depths in m. A click, a drag or the arrow keys move the point; with Shift they pan.
/// On Plot::viewChanged() the owner solves gridInView() anew.
class ChartPlot : public Plot {
    Q_OBJECT

public:
    /// In cells. Keeps the grid within maxGridCells on any screen.
    static constexpr int longestSide = 4000;

    explicit ChartPlot(const QString& name = tr("Stability chart"));

    /// The name of the depth, and whether there are two kinds of instability.
    void setTraits(const ModelTraits& traits);
    /// The range shown until the user zooms. Nothing but this and the user moves the view.
    void setRange(const Interval& speedsRpm, const Interval& depths);
    /// The range along an axis that the user has zoomed to, if any.
    [[nodiscard]] std::optional<Interval> zoomed(Qt::Orientation axis) const;
    /// However far that is from the first range. Nothing goes back to that.
    void zoomTo(Qt::Orientation axis, std::optional<Interval> range);
    void setDepthUnit(DepthUnit unit);
    /// No cells are drawn, so that a figure of it is all vectors.
    void setInLines(bool inLines);
    using Plot::setSubtitle;

    /// Drawn where its grid lies, whatever the view. Null empties the plot.
    void setChart(std::shared_ptr<const Chart> chart, Boundary boundary);
    void setOverlays(std::vector<NamedBoundary> overlays);
    void setMeasuredCuts(std::vector<JudgedCut> cuts);
    void setSimulatedCuts(std::vector<JudgedCut> cuts);
    /// Null takes it away. In lines it is drawn only if it is set after setInLines().
    void setUncertainty(const UncertaintyBand* band);
    /// Speeds outside the range, and depths above the lines, are veiled.
    void setLimits(MachineEnvelope envelope);
    /// Marked with their ranks, from 1.
    void setBestCuts(std::vector<OperatingPoint> points);
    /// A belief's best cut, and the one to try next.
    void setProposal(std::optional<OperatingPoint> best, std::optional<OperatingPoint> next);
    /// Says in a corner how the chart was solved.
    void setNote(const QString& note);
    /// Veils the chart behind these words, until they are empty.
    void setWarning(const QString& warning);
    /// Says in the other corner that more is to come.
    void setBusy(bool busy);
    /// Does not emit pointMoved().
    void setPoint(std::optional<OperatingPoint> point);

    [[nodiscard]] const std::shared_ptr<const Chart>& chart() const { return chart_; }
    [[nodiscard]] const std::vector<NamedBoundary>& overlays() const { return overlays_; }
    [[nodiscard]] const QString& note() const { return note_; }
    [[nodiscard]] std::optional<OperatingPoint> point() const { return point_; }
    /// The range in view, with a cell for every `coarseness` pixels of the screen each way.
    [[nodiscard]] ChartGrid gridInView(double coarseness = 1.0) const;
    /// On canvas().
    [[nodiscard]] QPointF positionOf(const OperatingPoint& point) const;

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;

Q_SIGNALS:
    /// By the user, also during a drag. Speed and depth are above 0.
    void pointMoved(const chatter::OperatingPoint& point);
    /// A click on one of the measured cuts, which does not move the point.
    void cutClicked(std::size_t index);

private:
    void drawContent(const Canvas& canvas) const override;
    void drawCells(const Canvas& canvas, const ChartGrid& grid, const QImage& cells) const;
    void drawInLines(const Canvas& canvas) const;
    void drawMap(const Canvas& canvas) const;
    void drawOnScreen(const Canvas& canvas) const;
    void addCellKeys(std::vector<LegendEntry>& entries) const;
    // These four are in chart_planning.cpp.
    void drawLimits(const Canvas& canvas) const;
    void drawBestCuts(const Canvas& canvas) const;
    void drawProposal(const Canvas& canvas) const;
    void addPlanningKeys(std::vector<LegendEntry>& entries) const;
    void drawBoundary(const Canvas& canvas, const Boundary& boundary, const QPen& pen) const;
    void drawCuts(const Canvas& canvas) const;
    void drawPoint(const Canvas& canvas) const;
    void restyle() override;

    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void choose(QPointF position);

    void showAxes();
    void paintCells();
    [[nodiscard]] QString className(Stability stability) const;
    /// These two take a point in the axes' units, and may give null.
    [[nodiscard]] const Cell* cellAt(QPointF point) const;
    [[nodiscard]] const JudgedCut* cutAt(QPointF point) const;
    [[nodiscard]] bool inView(const OperatingPoint& point) const;
    /// That of the layer, and its size in the unit of the cells.
    [[nodiscard]] SizedUnit layerUnit() const;
    [[nodiscard]] QString cutReadOut(QPointF point) const;
    [[nodiscard]] double depthScale() const;
    [[nodiscard]] QString depthUnitName() const;
    [[nodiscard]] QPointF place(const Canvas& canvas, const OperatingPoint& point) const;

    QString depthName_;
    bool banded_ = false;
    double deepest_ = 0.0;
    Interval speedsRpm_;
    Interval depths_;
    DepthUnit unit_ = DepthUnit::Millimetre;
    std::shared_ptr<const Chart> chart_;
    QImage cells_;                  ///< a pixel a cell
    bool someMissing_ = false;      ///< of the layer's values
    bool someHopeless_ = false;     ///< a value is −∞
    std::array<bool, 4> classes_{}; ///< which of Stability its cells have
    bool inLines_ = false;
    ChartGrid doubtGrid_;
    QImage doubt_; ///< the uncertainty band, a pixel a cell
    Boundary doubtOutline_;
    Interval allowedRpm_{0.0, INFINITY};
    std::array<std::vector<OperatingPoint>, 2> limits_; ///< by power and by torque
    std::vector<OperatingPoint> best_;
    std::array<std::optional<OperatingPoint>, 2> proposal_;
    QString note_;
    QString warning_;
    std::optional<QPointF> pressedOnCut_;
    bool busy_ = false;
    Boundary boundary_;
    std::vector<NamedBoundary> overlays_;
    std::vector<JudgedCut> measured_;
    std::vector<JudgedCut> simulated_;
    std::optional<OperatingPoint> point_;
};

} // namespace chatter
