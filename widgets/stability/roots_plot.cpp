#include "widgets/stability/roots_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// In pixels: the true detours are far too small to see.
constexpr double detourRadius = 6.0;
/// With hundreds of poles, the view starts with about this many around the rightmost root.
constexpr double polesInView = 16.0;

QPointF valueOf(std::complex<double> s) {
    return {s.imag() / twoPi, s.real()};
}

Symbol rootMark(bool unstable) {
    return unstable ? Symbol{Glyph::Triangle, theme().danger} : Symbol{Glyph::Dot, theme().harmonic};
}

} // namespace

RootsPlot::RootsPlot(QWidget* parent) : Plot(tr("Roots"), parent) {
    setTickUnit(QwtAxis::XBottom, tr("Hz"));
    setAxisLabel(QwtAxis::YLeft, tr("Growth"), tr("1/s"));
}

void RootsPlot::setLoop(const NyquistPlot& loop) {
    poles_ = loop.poles;
    roots_ = loop.roots;
    detoursHz_.clear();
    highestHz_ = 0.0;
    if (loop.loci.empty() || loop.loci.front().empty()) {
        return replot();
    }
    highestHz_ = valueOf(loop.loci.front().back().s).x();
    double deepest = 0.0;
    for (const std::complex<double> pole : poles_) {
        if (pole.real() == 0.0 && pole.imag() >= 0.0) {
            detoursHz_.push_back(valueOf(pole).x());
        }
        deepest = std::min(deepest, pole.real());
    }
    std::ranges::sort(detoursHz_);

    const double width = std::min(highestHz_, polesInView * poleSpacingHz());
    const double start =
        std::clamp((roots_.empty() ? 0.0 : valueOf(roots_.front()).x()) - width / 2, 0.0, highestHz_ - width);
    setHome(Qt::Horizontal, {start - 0.03 * width, start + 1.03 * width});
    setReach(Qt::Horizontal, {0.0, highestHz_});

    // Roots that the structure damps lie far below, and would flatten those that decide.
    std::vector<double> sizes;
    for (const std::complex<double> root : roots_) {
        sizes.push_back(std::abs(root.real()));
        deepest = std::min(deepest, root.real());
    }
    std::ranges::sort(sizes);
    const double extent = sizes.empty()
                              ? -deepest
                              : std::max(sizes[(sizes.size() - 1) * 3 / 4], std::abs(roots_.front().real()));
    setHome(Qt::Vertical, {-1.4 * extent, 1.4 * extent});
    setReach(Qt::Vertical, {1.2 * deepest, -1.2 * deepest});
    replot();
}

double RootsPlot::poleSpacingHz() const {
    double least = highestHz_;
    for (std::size_t index = 1; index < detoursHz_.size(); ++index) {
        least = std::min(least, detoursHz_[index] - detoursHz_[index - 1]);
    }
    return least;
}

bool RootsPlot::isEmpty() const {
    return highestHz_ <= 0.0;
}

PlotTable RootsPlot::table() const {
    PlotTable table{.headers = {QStringLiteral("root_hz"), QStringLiteral("growth_rate_per_s")}};
    for (const std::complex<double> root : roots_) {
        table.rows.push_back({valueOf(root).x(), root.real()});
    }
    return table;
}

QString RootsPlot::readOut(QPointF point) const {
    if (roots_.empty()) {
        return tr("%1 Hz").arg(fixedText(point.x()));
    }
    const QPointF root = valueOf(std::ranges::min(
        roots_, {}, [&](std::complex<double> s) { return std::abs(valueOf(s).x() - point.x()); }));
    return tr("root at %1 Hz   %2 /s").arg(fixedText(root.x(), 2), shortText(root.y(), 3));
}

std::vector<LegendEntry> RootsPlot::legendEntries() const {
    return {{{Glyph::Cross, theme().mutedText}, tr("pole")},
            {rootMark(false), tr("root")},
            {rootMark(true), tr("unstable")}};
}

void RootsPlot::drawContour(const Canvas& canvas) const {
    const double level = canvas.y.transform(0.0);
    const double spacing = canvas.x.transform(poleSpacingHz()) - canvas.x.transform(0.0);
    const double radius = std::min(detourRadius, 0.4 * spacing);
    QPolygonF contour({canvas.place({})});
    for (const double hz : detoursHz_) {
        constexpr int steps = 10;
        if (hz == 0.0) {
            contour.clear();
        }
        for (int step = hz == 0.0 ? steps / 2 : 0; step <= steps; ++step) {
            const double angle = pi * step / steps;
            contour << QPointF(canvas.x.transform(hz) - radius * std::cos(angle),
                               level - radius * std::sin(angle));
        }
    }
    contour << canvas.place({highestHz_, 0.0});
    canvas.drawCurve(contour, QPen(theme().accent, 1.2));
}

void RootsPlot::drawContent(const Canvas& canvas) const {
    const double level = std::clamp(canvas.y.transform(0.0), canvas.rect.top(), canvas.rect.bottom());
    canvas.painter.fillRect(QRectF(canvas.rect.topLeft(), QPointF(canvas.rect.right(), level)),
                            withAlpha(theme().danger, 20));
    drawGrid(canvas);
    drawContour(canvas);
    const auto draw = [&](std::complex<double> s, const Symbol& mark) {
        if (const QPointF centre = canvas.place(valueOf(s)); canvas.rect.contains(centre)) {
            drawMark(canvas.painter, mark, centre);
        }
    };
    for (const std::complex<double> pole : poles_) {
        draw(pole, {Glyph::Cross, theme().mutedText});
    }
    std::for_each(roots_.rbegin(), roots_.rend(),
                  [&](std::complex<double> root) { draw(root, rootMark(root.real() > 0.0)); });
}

} // namespace chatter
