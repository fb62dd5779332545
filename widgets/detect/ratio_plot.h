// The feature space of a ratio method: the threshold box, the cut's last windows and labelled cuts.
#pragma once

#include "core/detect/ratio/ratio_rule.h"
#include "widgets/detect/method_pane.h"
#include "widgets/plot/plot.h"

#include <deque>

namespace chatter {

class RatioPlot : public Plot {
    Q_OBJECT

public:
    /// A quantity is one of the three ratios, by its index, or one of these.
    enum Setting : std::size_t { Speed = 3, Feed, Depth, QuantityCount };

    struct Plane {
        std::size_t across = 0; ///< a quantity
        std::size_t up = 0;     ///< a ratio
    };

    RatioPlot(const RatioRule& rule, Tuning tuning);

    /// Without a plane it shows all three ratios, in a view that can be turned.
    void setPlane(std::optional<Plane> plane);
    void setTuning(const Tuning& tuning);
    void setKnownCuts(const std::vector<KnownCut>& cuts);
    void setInches(bool inches);
    void add(std::span<const Reading> readings, const PresentCut& cut);
    void clearTrail();

    [[nodiscard]] QString quantityName(std::size_t quantity) const;
    /// Where on the canvas a ratio's threshold can be grabbed, if it is in view.
    [[nodiscard]] std::optional<QPointF> handlePosition(std::size_t ratio) const;

    [[nodiscard]] PlotTable table() const override;
    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] QString readOut(QPointF point) const override;

Q_SIGNALS:
    /// When a dragged threshold is let go.
    void tuningEdited(const chatter::Tuning& tuning);

private:
    struct Point {
        QString name; ///< empty for a window of the present cut
        bool chatter = false;
        Triple ratios{};
        std::array<std::optional<double>, 3> settings; ///< speed in rpm, feed and depth in SI
    };

    struct Drag {
        QPointF from;                     ///< on the canvas
        std::optional<std::size_t> ratio; ///< whose threshold it moves; none if it turns the view
        double threshold = 0.0;           ///< at its start
    };

    /// In radians: about the upright axis, and the eye's height over the floor.
    struct Turn {
        double yaw = 0.55;
        double pitch = 0.35;
    };

    // ratio_plot.cpp: values, ranges and gestures
    void refresh();
    void fitReach();
    [[nodiscard]] QwtInterval rangeOf(std::size_t quantity) const;
    [[nodiscard]] QString unitOf(std::size_t quantity) const;
    /// In the unit that is shown.
    [[nodiscard]] std::optional<double> valueOf(const Point& point, std::size_t quantity) const;
    [[nodiscard]] std::vector<const Point*> points() const;
    [[nodiscard]] const Point* pointNear(QPointF value) const;
    [[nodiscard]] QString limitText(std::size_t ratio) const;
    [[nodiscard]] QPointF pixelOf(QPointF value) const;
    [[nodiscard]] std::optional<std::size_t> thresholdAt(QPointF position) const;
    void turnBy(double yaw, double pitch);
    void dragTo(QPointF position);
    bool followDrag(const QMouseEvent& event);
    [[nodiscard]] std::optional<QPointF> cursorMark(QPointF point) const override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

    // ratio_drawing.cpp: where things lie, in the axes' units, and how they look
    [[nodiscard]] QPointF project(const Triple& ratios) const;
    [[nodiscard]] std::optional<QPointF> placeOf(const Point& point) const;
    [[nodiscard]] std::optional<QPointF> handleOf(std::size_t ratio) const;
    /// The box's corner at the thresholds, and the opposite one at the end of the ranges.
    [[nodiscard]] std::pair<Triple, Triple> box() const;
    [[nodiscard]] QPolygonF face(const Canvas& canvas, Triple from, const Triple& to,
                                 std::size_t normal) const;
    void drawContent(const Canvas& canvas) const override;
    void drawRoom(const Canvas& canvas) const;
    void drawScale(const Canvas& canvas, Triple edge, std::size_t ratio, QPointF outwards) const;
    void drawSolidBox(const Canvas& canvas) const;
    void drawFlatBox(const Canvas& canvas) const;
    void drawPoints(const Canvas& canvas) const;
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const override;

    const RatioRule& rule_;
    Tuning tuning_;
    std::optional<Plane> plane_;
    Turn turn_;
    std::optional<Drag> drag_;
    std::vector<Point> known_;
    std::deque<Point> trail_; ///< the newest last
    bool cutting_ = false;    ///< the newest point is of the last reading
    bool inches_ = false;
    Triple highest_{}; ///< of the present cut, so that the ranges do not breathe with the trail
    Triple reach_{};   ///< each ratio is shown from 0 to this
};

} // namespace chatter
