// The base of every plot: theme, titled axes, zoom, pan, cursor read-out, empty hint and linked axes.
#pragma once

#include "widgets/plot/legend.h"

#include <qwt_interval.h>
#include <qwt_plot.h>
#include <qwt_scale_map.h>

#include <array>
#include <optional>
#include <tuple>
#include <vector>

class QMenu;

namespace chatter {

/// A plot's numbers, for export.
struct PlotTable {
    QStringList headers;
    std::vector<std::vector<double>> rows;
};

/// Where a plot draws its content: on the screen, or in an export.
struct Canvas {
    QPainter& painter;
    const QwtScaleMap& x;
    const QwtScaleMap& y;
    QRectF rect;
    bool figure = false; ///< what belongs to the screen alone is left out

    /// How many pixels of the device a length covers; at least 1.
    [[nodiscard]] int pixels(double length) const;
    /// A label on a rounded patch, centred on `centre` as far as the canvas allows.
    void drawTag(const QString& text, QPointF centre, const QColor& fill, const QColor& ink) const;
    /// Smooth, and quick also with a wide pen, many points or points far outside. Give an opaque pen.
    void drawCurve(const QPolygonF& curve, const QPen& pen) const;
    /// Part of a circle about the origin, for drawCurve(); the angles are in radians.
    [[nodiscard]] QPolygonF arc(double radius, double from, double to) const;
    /// Where a point in the axes' units lies.
    [[nodiscard]] QPointF place(QPointF value) const {
        return {x.transform(value.x()), y.transform(value.y())};
    }
};

/// All text is shown as it is, never as rich text.
class Plot : public QwtPlot {
    Q_OBJECT

public:
    explicit Plot(const QString& name, QWidget* parent = nullptr);

    [[nodiscard]] QString name() const { return accessibleName(); }

    /// Shown in place of the content while there is none.
    void setHint(const QString& hint);

    enum class Align { No, Yes };
    /// Zooming or panning any of these along x moves all. Aligned, their canvases line up when stacked.
    static void linkX(const std::vector<Plot*>& plots, Align align = Align::Yes);

    /// The range in view.
    [[nodiscard]] QwtInterval view(Qt::Orientation axis) const;
    /// As if the user had zoomed there.
    void setView(Qt::Orientation axis, const QwtInterval& range);
    void resetView();
    /// Whether the user has left the range that the plot chooses.
    [[nodiscard]] bool isZoomed(Qt::Orientation axis) const;

    /// Its name, with what is shown after that.
    [[nodiscard]] QString heading() const {
        return subtitle_.isEmpty() ? name() : QStringLiteral("%1 · %2").arg(name(), subtitle_);
    }
    /// Takes the colours of the theme.
    virtual void restyle();
    /// With the painter's font, which is sized in pixels.
    void drawFigure(QPainter& painter, const QRectF& page, const QString& heading,
                    const QString& caption) const;

    /// The numbers in view.
    [[nodiscard]] virtual PlotTable table() const = 0;
    [[nodiscard]] virtual bool isEmpty() const = 0;
    /// What the cursor shows at a point given in the axes' units.
    [[nodiscard]] virtual QString readOut(QPointF point) const = 0;

    void replot() override;
    [[nodiscard]] QwtScaleMap canvasMap(QwtAxisId axis) const override;
    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

Q_SIGNALS:
    void exportRequested();
    /// It should fill the window, or cease to.
    void fillRequested();
    /// The range in view or the size of the canvas.
    void viewChanged();

protected:
    virtual void drawContent(const Canvas& canvas) const = 0;
    /// Asked for at each replot().
    [[nodiscard]] virtual std::vector<LegendEntry> legendEntries() const { return {}; }
    /// Adds the plot's own choices to its context menu.
    virtual void addActions(QMenu& /*menu*/) {}
    /// The place that readOut() speaks of, in the axes' units, if it is not the cursor's.
    [[nodiscard]] virtual std::optional<QPointF> cursorMark(QPointF /*point*/) const { return std::nullopt; }

    /// Shown after the plot's name.
    void setSubtitle(const QString& subtitle);
    void setAxisLabel(int axis, const QString& quantity, const QString& unit);
    /// Writes the unit after each number, which saves the line of a label.
    void setTickUnit(int axis, const QString& unit);
    /// The range shown until the user zooms, and again after a reset. Takes effect at the next replot().
    void setHome(Qt::Orientation axis, const QwtInterval& range);
    /// The same, but a zoomed view moves along with the range's end.
    void scrollHome(Qt::Orientation axis, const QwtInterval& range);
    /// As setView(), but also beyond the reach and the closest view. Nothing is the home range.
    void placeView(Qt::Orientation axis, std::optional<QwtInterval> wanted);
    /// How far the user can zoom out and pan.
    void setReach(Qt::Orientation axis, const QwtInterval& range);
    /// The narrowest view, in the axis's unit. Without it that is a thousandth of the home range.
    void setClosest(Qt::Orientation axis, double width);
    /// Shows the colour map of levelColour() on the right, over this range.
    void setColourBar(const QwtInterval& range);
    /// Shows any colour map for 0 to 1, with these labels spread evenly from the bottom up.
    void setColourBar(QRgb (*colour)(double), const QStringList& labels);

    enum class Axes {
        Separate, ///< the wheel zooms x, and with Ctrl y
        Joint,    ///< it zooms both; with Shift x alone, with Ctrl y alone
        Equal,    ///< a plane without scales, in which circles stay round
    };
    void setAxes(Axes axes);
    [[nodiscard]] QPointF valueAt(QPointF position) const;
    void drawGrid(const Canvas& canvas) const;

    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void drawCanvas(QPainter* painter) override;
    void drawItems(QPainter* painter, const QRectF& rect,
                   const QwtScaleMap maps[QwtAxis::AxisPositions]) const override;

private:
    struct Range {
        QwtInterval home{0.0, 1.0};
        std::optional<QwtInterval> reach;
        std::optional<QwtInterval> zoomed;
        std::optional<double> closest;
    };

    Range& range(Qt::Orientation axis) { return ranges_[axis == Qt::Horizontal ? 0 : 1]; }
    void showView(Qt::Orientation axis);
    void moveView(Qt::Orientation axis, std::optional<QwtInterval> wanted);
    void zoom(double factor, QPointF about, Qt::KeyboardModifiers modifiers);
    void pan(Qt::Orientation axis, double shareOfView);
    void followMouse(const QMouseEvent& event);
    void fitLabel(int axis);
    void announceView();
    void drawOn(QPainter& painter, const QRectF& rect, const QwtScaleMap* maps, bool figure) const;

    // In plot_figure.cpp. `length` is that of the axis there.
    [[nodiscard]] QwtScaleDiv figureScale(int axis, double length) const;
    [[nodiscard]] QString figureLabel(int axis, const QFontMetricsF& metrics, double length) const;
    [[nodiscard]] double figureExtent(int axis, const QFontMetricsF& metrics, double length) const;
    void drawFigureAxis(QPainter& painter, int axis, const QwtScaleMap& map, const QRectF& beside) const;
    void drawFigureColourBar(QPainter& painter, const QRectF& beside) const;

    std::array<Range, 2> ranges_;
    Axes axes_ = Axes::Separate;
    Legend* legend_ = new Legend(this);
    std::tuple<QwtInterval, QwtInterval, QSize> announced_;
    std::vector<Plot*> linked_{this};
    std::optional<QPointF> cursor_;
    QString hint_;
    QString subtitle_;
    std::array<QStringList, QwtAxis::AxisPositions> labels_; ///< of each axis, the longest form first
};

} // namespace chatter
