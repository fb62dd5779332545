#include "widgets/stability/cut_series.h"

#include "widgets/look/label_text.h"

#include <algorithm>

namespace chatter {
namespace {

SeriesAxis axisIn(const QString& quantity, const char* column, const SizedUnit& unit) {
    return {quantity, unit.name, QString::fromLatin1(column) + u'_' + unit.inColumn};
}

QString axisLetter(std::size_t axis) {
    return QString::fromUtf8(directionNames.at(axis));
}

} // namespace

void showForces(SeriesPlot& plot, const SteadyCut& cut, bool inches) {
    const SizedUnit unit = forceUnit(inches);
    std::vector<Series> series;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        Series own{.name = axisLetter(axis),
                   .column = u'f' + axisLetter(axis) + u'_' + unit.inColumn,
                   .colour = axis};
        for (const SteadyCut::Force& sample : cut.forces) {
            own.points << QPointF(sample.angle / degree, sample.force.at(axis) / unit.size);
        }
        series.push_back(std::move(own));
    }
    plot.setSeries({QObject::tr("Spindle angle"), QStringLiteral("°"), QStringLiteral("angle_deg")},
                   {QObject::tr("Force"), unit.name}, std::move(series));
}

void showWall(SeriesPlot& plot, const SteadyCut& cut, bool inches) {
    if (cut.wall.empty()) {
        plot.clear();
        return;
    }
    const SizedUnit length = lengthUnit(inches);
    const SizedUnit error = smallLengthUnit(inches);
    Series wall{.column = QStringLiteral("wall_error_") + error.inColumn};
    for (const SteadyCut::WallPoint& point : cut.wall) {
        wall.points << QPointF(point.height / length.size, point.error / error.size);
    }
    plot.setSeries(axisIn(QObject::tr("Height above the tip"), "height", length),
                   {QObject::tr("Left on"), error.name}, {wall});
}

QString showLimitsOverWidth(SeriesPlot& plot, std::span<const WidthLimit> limits, double feed,
                            QPointF present, bool inches) {
    const SizedUnit length = lengthUnit(inches);
    const SizedUnit removal = removalUnit(inches);
    const double most = std::ranges::max(limits, {}, &WidthLimit::removalRate).removalRate / removal.size;
    std::vector<Series> series;
    QStringList rates;
    for (const double share : {0.25, 0.5, 1.0}) {
        const double decade = std::pow(10.0, std::floor(std::log10(share * most)));
        const double rate = std::round(2.0 * share * most / decade) / 2.0 * decade * removal.size;
        Series guide{.style = Series::Style::Guide};
        for (const WidthLimit& limit : limits) {
            guide.points << QPointF(limit.width, rate / (feed * limit.width)) / length.size;
        }
        if (most > 0.0) {
            series.push_back(std::move(guide));
            rates << removal.text(rate);
        }
    }
    Series limit{.name = QObject::tr("stable up to"), .column = QStringLiteral("depth_") + length.inColumn};
    for (const WidthLimit& each : limits) {
        limit.points << QPointF(each.width, each.depth) / length.size;
    }
    series.push_back(std::move(limit));
    series.push_back({.name = QObject::tr("this cut"),
                      .points = QPolygonF{present / length.size},
                      .style = Series::Style::Dots,
                      .colour = 1});
    plot.setSeries(axisIn(QObject::tr("Width of cut"), "width", length), {QObject::tr("Depth"), length.name},
                   std::move(series));
    return rates.isEmpty() ? QString()
                           : QObject::tr("Grey lines remove %1.").arg(rates.join(QStringLiteral("; ")));
}

void showCoefficientFit(SeriesPlot& plot, const CoefficientFit& fit, bool inches) {
    const SizedUnit length = lengthUnit(inches);
    const SizedUnit force = forceUnit(inches);
    const double perDepth = length.size / force.size;
    std::vector<Series> series;
    for (std::size_t axis = 0; axis < fit.axisCount; ++axis) {
        const QString column =
            u'f' + axisLetter(axis) + u'_' + force.inColumn + QStringLiteral("_per_") + length.inColumn;
        Series line{.column = QStringLiteral("fitted_") + column, .colour = axis};
        Series dots{.name = axisLetter(axis), .column = column, .style = Series::Style::Dots, .colour = axis};
        for (const CoefficientFit::Point& point : fit.points) {
            line.points << QPointF(point.feed / length.size, point.fitted.at(axis) * perDepth);
            dots.points << QPointF(point.feed / length.size, point.measured.at(axis) * perDepth);
        }
        series.insert(series.end(), {line, dots});
    }
    plot.setSeries(axisIn(QObject::tr("Feed"), "feed", length),
                   {QObject::tr("Mean force over depth"), force.name + u'/' + length.name},
                   std::move(series));
}

} // namespace chatter
