// How a chart looks.
#include "widgets/look/theme.h"
#include "widgets/stability/chart_plot.h"
#include "widgets/stability/layer_scale.h"

#include <QPainter>

#include <algorithm>
#include <cmath>
#include <set>

namespace chatter {
namespace {

/// For −∞: darker than the red end of the colour bar.
constexpr QRgb bottomless = qRgb(0x5e, 0x14, 0x28);
/// A grey that is in no colour map and like neither theme's background.
constexpr QRgb undecidedColour = qRgb(0x85, 0x85, 0x85);
constexpr Symbol wrongMark{Glyph::Ring, QColor(255, 255, 255)};

QColor classColour(Stability stability) {
    switch (stability) {
    case Stability::Stable:
        return theme().stableArea;
    case Stability::Unstable:
        return theme().unstableArea;
    case Stability::InfinitelyUnstable:
        return theme().hopelessArea;
    case Stability::Undecided:
        break;
    }
    return undecidedColour;
}

LegendEntry cutKey(Outcome outcome, bool simulated) {
    const QString kind = simulated ? ChartPlot::tr("simulated %1") : ChartPlot::tr("measured %1");
    switch (outcome) {
    case Outcome::Stable:
        return {{Glyph::Circle, Qt::white, simulated}, kind.arg(ChartPlot::tr("stable"))};
    case Outcome::Transitional:
        return {{Glyph::Diamond, QColor(0xf0, 0xe4, 0x42), simulated},
                kind.arg(ChartPlot::tr("transitional"))};
    default:
        break;
    }
    return {{Glyph::Triangle, QColor(0xff, 0x45, 0x3a), simulated}, kind.arg(ChartPlot::tr("chatter"))};
}

bool isSimulated(const JudgedCut& cut) {
    return cut.cut.judge == Judge::Simulation;
}

bool isWrong(const JudgedCut& cut) {
    return !cut.right.value_or(true);
}

/// Bare lines have no dark rim to show by, and may be printed in grey.
Symbol overlaySymbol(std::size_t index, bool inLines) {
    if (!inLines) {
        return {Glyph::Line, seriesColour(index), true};
    }
    const bool onLight = theme().panel.lightness() > theme().text.lightness();
    return {index % 2 == 0 ? Glyph::Dashes : Glyph::Line, seriesColour(index).darker(onLight ? 150 : 100)};
}

} // namespace

void ChartPlot::restyle() {
    Plot::restyle();
    paintCells();
    replot();
}

void ChartPlot::paintCells() {
    if (!chart_) {
        cells_ = {};
        return;
    }
    std::optional<LayerScale> scale;
    if (chart_->layer == Layer::Class || inLines_) {
        setAxisVisible(QwtAxis::YRight, false);
    } else {
        scale.emplace(*chart_, layerUnit().size);
        const LayerInfo& layer = layerInfo(chart_->layer);
        setColourBar(scale->colourMap(), scale->labels());
        setAxisLabel(QwtAxis::YRight, QString::fromUtf8(layer.label), layerUnit().name);
    }
    const std::array classColours{
        classColour(Stability::Stable).rgb(), classColour(Stability::Unstable).rgb(),
        classColour(Stability::InfinitelyUnstable).rgb(), classColour(Stability::Undecided).rgb()};
    someMissing_ = false;
    someHopeless_ = false;
    classes_ = {};
    const QRgb blank = theme().grid.rgb();
    const auto colour = [&](const Cell& cell) {
        classes_[static_cast<std::size_t>(cell.stability)] = true;
        if (!scale || cell.stability == Stability::Undecided) {
            return classColours[static_cast<std::size_t>(cell.stability)];
        }
        if (std::isnan(cell.value)) {
            someMissing_ = true;
            return blank;
        }
        if (std::isinf(cell.value) && cell.value < 0.0F) {
            someHopeless_ = true;
            return bottomless;
        }
        return scale->colourMap()(scale->level(cell.value));
    };
    const std::size_t columns = chart_->grid.speedsRpm.count;
    const std::size_t rows = chart_->grid.depths.count;
    cells_ = QImage(static_cast<int>(columns), static_cast<int>(rows), QImage::Format_RGB32);
    for (std::size_t row = 0; row < rows; ++row) {
        auto* line = reinterpret_cast<QRgb*>(cells_.scanLine(static_cast<int>(rows - 1 - row)));
        // No cut has no figures, which is not worth a key in the legend.
        const bool uncut = scale && row == 0 && rows > 1 && chart_->grid.depths.first == 0.0;
        for (std::size_t column = 0; column < columns; ++column) {
            line[column] = colour(chart_->at(column, uncut ? 1 : row));
        }
    }
}

void ChartPlot::addCellKeys(std::vector<LegendEntry>& entries) const {
    using enum Stability;
    const bool valued = chart_->layer != Layer::Class;
    if (valued && !boundary_.empty()) {
        entries.push_back({{Glyph::Line, Qt::white, true},
                           chart_->layer == Layer::Chance ? tr("90 % safe") : tr("boundary")});
    }
    for (const Stability stability : {Stable, Unstable, InfinitelyUnstable, Undecided}) {
        if (classes_.at(static_cast<std::size_t>(stability)) && (!valued || stability == Undecided)) {
            entries.push_back({{Glyph::Patch, classColour(stability)}, className(stability)});
        }
    }
    if (someHopeless_) {
        entries.push_back({{Glyph::Patch, bottomless}, QStringLiteral("−∞")});
    }
    if (someMissing_) {
        entries.push_back({{Glyph::Patch, theme().grid}, tr("no value")});
    }
}

std::vector<LegendEntry> ChartPlot::legendEntries() const {
    std::vector<LegendEntry> entries;
    if (!inLines_) {
        addCellKeys(entries);
    } else if (!boundary_.empty()) {
        entries.push_back({{Glyph::Line, theme().text},
                           chart_->layer == Layer::Chance ? tr("90 % safe") : tr("stability limit")});
    }
    addPlanningKeys(entries);
    for (std::size_t index = 0; index < overlays_.size(); ++index) {
        entries.push_back({overlaySymbol(index, inLines_), overlays_[index].name});
    }
    std::set<std::pair<bool, Outcome>> kinds;
    bool someWrong = false;
    for (const auto* cuts : {&measured_, &simulated_}) {
        for (const JudgedCut& cut : *cuts) {
            if (inView(pointOf(cut.cut))) {
                kinds.emplace(cuts == &simulated_ || isSimulated(cut), cut.cut.outcome);
                someWrong = someWrong || isWrong(cut);
            }
        }
    }
    for (const auto& [simulated, outcome] : kinds) {
        entries.push_back(cutKey(outcome, simulated));
    }
    if (someWrong) {
        entries.push_back({wrongMark, tr("model disagrees")});
    }
    return entries;
}

QPointF ChartPlot::place(const Canvas& canvas, const OperatingPoint& point) const {
    return canvas.place({point.speedRpm, point.depth / depthScale()});
}

void ChartPlot::drawContent(const Canvas& canvas) const {
    if (inLines_) {
        drawInLines(canvas);
    } else {
        drawMap(canvas);
    }
    for (std::size_t index = 0; index < overlays_.size(); ++index) {
        if (!inLines_) {
            drawBoundary(canvas, overlays_[index].boundary, QPen(Qt::black, 2.4));
        }
        const Symbol symbol = overlaySymbol(index, inLines_);
        drawBoundary(canvas, overlays_[index].boundary,
                     QPen(symbol.colour, inLines_ ? 1.1 : 1.5,
                          symbol.glyph == Glyph::Dashes ? Qt::DashLine : Qt::SolidLine));
    }
    drawLimits(canvas);
    drawProposal(canvas);
    drawCuts(canvas);
    if (!canvas.figure) {
        drawOnScreen(canvas);
    }
}

void ChartPlot::drawMap(const Canvas& canvas) const {
    canvas.painter.fillRect(canvas.rect, theme().grid);
    drawCells(canvas, chart_->grid, cells_);
    if (!doubt_.isNull()) {
        drawCells(canvas, doubtGrid_, doubt_);
    }
    if (!overlays_.empty()) {
        // The family of curves is the subject now.
        canvas.painter.fillRect(canvas.rect, withAlpha(theme().panel, 150));
    }
    if (chart_->layer == Layer::Class) {
        drawBoundary(canvas, boundary_, QPen(theme().text, 1.0));
    } else {
        drawBoundary(canvas, boundary_, QPen(Qt::black, 2.2));
        drawBoundary(canvas, boundary_, QPen(Qt::white, 1.0));
    }
}

void ChartPlot::drawOnScreen(const Canvas& canvas) const {
    drawBestCuts(canvas);
    if (!note_.isEmpty()) {
        canvas.drawTag(note_, canvas.rect.topLeft(), withAlpha(theme().panel, 225), theme().text);
    }
    if (busy_ && !note_.endsWith(u'…')) {
        canvas.drawTag(tr("Computing…"), {canvas.rect.center().x(), canvas.rect.top()},
                       withAlpha(theme().panel, 225), theme().text);
    }
    drawPoint(canvas);
    if (!warning_.isEmpty()) {
        canvas.painter.fillRect(canvas.rect, withAlpha(theme().panel, 170));
        canvas.drawTag(warning_, canvas.rect.center(), theme().caution, Qt::black);
    }
}

void ChartPlot::drawCells(const Canvas& canvas, const ChartGrid& grid, const QImage& cells) const {
    const GridAxis& speeds = grid.speedsRpm;
    const GridAxis& depths = grid.depths;
    const QRectF whole(place(canvas, {speeds.first - speeds.step() / 2, depths.last + depths.step() / 2}),
                       place(canvas, {speeds.last + speeds.step() / 2, depths.first - depths.step() / 2}));
    const QRectF seen = whole & canvas.rect;
    if (seen.isEmpty()) {
        return;
    }
    const QTransform toCells =
        QTransform::fromTranslate(-whole.left(), -whole.top()) *
        QTransform::fromScale(cells.width() / whole.width(), cells.height() / whole.height());
    const QRect part = toCells.mapRect(seen).toAlignedRect() & cells.rect();
    canvas.painter.drawImage(toCells.inverted().mapRect(QRectF(part)), cells, part);
}

void ChartPlot::drawBoundary(const Canvas& canvas, const Boundary& boundary, const QPen& pen) const {
    for (const std::vector<OperatingPoint>& line : boundary) {
        QPolygonF curve;
        for (const OperatingPoint& point : line) {
            curve << place(canvas, point);
        }
        canvas.drawCurve(curve, pen);
    }
}

void ChartPlot::drawCuts(const Canvas& canvas) const {
    for (const auto* cuts : {&simulated_, &measured_}) {
        for (const JudgedCut& cut : *cuts) {
            if (!inView(pointOf(cut.cut))) {
                continue;
            }
            const QPointF centre = place(canvas, pointOf(cut.cut));
            if (isWrong(cut)) {
                drawMark(canvas.painter, wrongMark, centre);
            }
            drawMark(canvas.painter, cutKey(cut.cut.outcome, cuts == &simulated_ || isSimulated(cut)).mark,
                     centre);
        }
    }
}

QString ChartPlot::cutReadOut(QPointF point) const {
    const JudgedCut* judged = cutAt(point);
    if (judged == nullptr) {
        return {};
    }
    const bool simulated =
        isSimulated(*judged) ||
        std::ranges::any_of(simulated_, [&](const JudgedCut& each) { return &each == judged; });
    return u'\n' +
           QStringLiteral("%1 %2; %3 %4")
               .arg(QString::fromStdString(judged->cut.name), cutKey(judged->cut.outcome, simulated).text,
                    judged->cut.settings.empty() ? tr("predicted") : tr("with its own values predicted"),
                    className(judged->predicted.stability))
               .simplified();
}

void ChartPlot::drawPoint(const Canvas& canvas) const {
    const QPointF centre = point_ ? place(canvas, *point_) : QPointF();
    if (!point_) {
        return;
    }
    if (!canvas.rect.adjusted(-8, -8, 8, 8).contains(centre)) {
        canvas.drawTag(tr("this cut is out of view"), centre, withAlpha(theme().panel, 225), theme().text);
        return;
    }
    canvas.painter.setRenderHint(QPainter::Antialiasing);
    canvas.painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(Qt::black, 4), QPen(Qt::white, 2)}) {
        canvas.painter.setPen(pen);
        canvas.painter.drawEllipse(centre, 6, 6);
        for (const QPointF arm : {QPointF(1, 0), QPointF(-1, 0), QPointF(0, 1), QPointF(0, -1)}) {
            canvas.painter.drawLine(centre + 7 * arm, centre + 13 * arm);
        }
    }
}

} // namespace chatter
