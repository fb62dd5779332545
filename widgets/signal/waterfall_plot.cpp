#include "widgets/signal/waterfall_plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>
#include <ranges>

namespace chatter {
namespace {

constexpr double ridgeDepthDb = 50.0;
/// As shares of the canvas: the height of a full peak in front, and how far up the floor reaches.
constexpr double peakHeight = 0.46;
constexpr double floorHeight = 0.66;
/// The size of the farthest ridge against the nearest.
constexpr double farScale = 0.68;
/// The vanishing point lies off to the right, so that a steady tone's peaks do not hide each other.
constexpr double vanishingAt = 0.9;

/// Where a ridge of some age stands, in shares of the canvas from its lower left corner.
struct Stand {
    Stand(double age, double span)
        : scale(1.0 / std::lerp(1.0, 1.0 / farScale, age / span)),
          left(vanishingAt * (1.0 - scale)),
          floor(floorHeight * (1.0 - scale) / (1.0 - farScale)) {}

    double scale;
    double left;
    double floor;
};

QRgb dimmed(QRgb colour, double share) {
    const auto keep = static_cast<QRgb>(share * 256);
    return 0xff000000U | (((colour & 0xff00ffU) * keep >> 8) & 0xff00ffU) |
           (((colour & 0xff00U) * keep >> 8) & 0xff00U);
}

/// Ridges are drawn from front to back, each only above the skyline so far, so no pixel is painted twice.
void drawRidge(QImage& image, std::vector<int>& skyline, const Stand& stand, std::span<const float> peaks,
               const QwtInterval& levels) {
    auto* pixels = reinterpret_cast<QRgb*>(image.bits());
    const std::ptrdiff_t width = image.width();
    const double floor = (image.height() - 2) * (1.0 - stand.floor);
    const double height = image.height() * peakHeight * stand.scale;
    const int stroke = std::max(1, image.height() / 200);
    // The map's darkest colours would vanish against the background.
    const auto colourAt = [&](int y) { return levelColour(std::lerp(0.2, 1.0, (floor - y) / height)); };
    int x = static_cast<int>(stand.left * image.width());
    int previous = -1;
    for (const float peak : peaks) {
        const int crest = std::max(0, static_cast<int>(floor - height * levelShare(peak, levels)));
        const int top = previous < 0 ? crest : std::min(crest, previous);
        const int lineEnd = std::max(crest, previous) + stroke;
        int& hidden = skyline[static_cast<std::size_t>(x)];
        for (int y = top, end = std::min(hidden, static_cast<int>(floor) + stroke); y < end; ++y) {
            pixels[y * width + x] = dimmed(colourAt(y), y < lineEnd ? std::sqrt(stand.scale) : 0.35);
        }
        hidden = std::min(hidden, top);
        previous = crest;
        ++x;
    }
}

} // namespace

WaterfallPlot::WaterfallPlot(const Scene& scene, const Depth& depth)
    : ScenePlot(tr("Waterfall"), scene), depth_(depth) {
    setAxisLabel(QwtAxis::XBottom, tr("Frequency"), tr("Hz"));
    setAxisVisible(QwtAxis::YLeft, false);
    WaterfallPlot::refresh();
}

void WaterfallPlot::refresh() {
    followFrequency(Qt::Horizontal);
    setColourBar(levels(ridgeDepthDb));
    setAxisLabel(QwtAxis::YRight, tr("Level"), levelUnit());
    replot();
}

PlotTable WaterfallPlot::table() const {
    return levelTable({scene().moment - depth_.span, scene().moment}, view(Qt::Horizontal));
}

bool WaterfallPlot::isEmpty() const {
    return traces().columns.empty();
}

QString WaterfallPlot::readOut(QPointF point) const {
    // Of the floor beneath the cursor; y runs from 0 to 1 up the canvas.
    const double scale = 1.0 - std::clamp(point.y() / floorHeight, 0.0, 1.0) * (1.0 - farScale);
    const double age = depth_.span * (1.0 / scale - 1.0) / (1.0 / farScale - 1.0);
    const QwtInterval band = view(Qt::Horizontal);
    const double across =
        ((point.x() - band.minValue()) / band.width() - Stand(age, depth_.span).left) / scale;
    return tr("%1   %2 Hz")
        .arg(momentText(scene().moment - age),
             fixedText(band.minValue() + std::clamp(across, 0.0, 1.0) * band.width()));
}

QString WaterfallPlot::ageText(double age) const {
    return tr("−%1 s").arg(shortText(age, 4));
}

QString WaterfallPlot::momentText(double moment) const {
    return tr("%1 s").arg(fixedText(moment, 1));
}

QImage WaterfallPlot::ridges(QSize size) const {
    QImage image(size, QImage::Format_RGB32);
    image.fill(levelColour(0.0));
    std::vector<int> skyline(static_cast<std::size_t>(size.width()), size.height());
    std::vector<float> peaks;
    std::optional<double> frontTime;
    for (const auto& column : traces().columns | std::views::reverse) {
        if (column->time > scene().moment || (frontTime && column->number % depth_.columnsPerRidge != 0)) {
            continue;
        }
        frontTime = frontTime.value_or(column->time);
        if (*frontTime - column->time > depth_.span) {
            break;
        }
        const Stand stand(*frontTime - column->time, depth_.span);
        peaks.resize(static_cast<std::size_t>(stand.scale * size.width()));
        poolPeaks(*column, view(Qt::Horizontal), peaks);
        drawRidge(image, skyline, stand, peaks, levels(ridgeDepthDb));
    }
    return image;
}

void WaterfallPlot::drawContent(const Canvas& canvas) const {
    const QRectF& rect = canvas.rect;
    canvas.painter.drawImage(
        rect, ridges({canvas.pixels(rect.width()), std::max(4, canvas.pixels(rect.height()))}));
    for (const double age : {depth_.span / 2, depth_.span}) {
        const Stand stand(age, depth_.span);
        const QString label = ageText(age);
        if (label.isEmpty()) {
            continue;
        }
        const QPointF corner(rect.left() + stand.left * rect.width(),
                             rect.bottom() - stand.floor * rect.height());
        canvas.drawTag(label, corner - QPointF(fontMetrics().horizontalAdvance(label), 0),
                       withAlpha(levelColour(0.0), 190), Qt::lightGray);
    }
}

} // namespace chatter
