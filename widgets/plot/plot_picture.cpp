#include "widgets/plot/plot_picture.h"

#include "widgets/look/paper_theme.h"
#include "widgets/plot/plot.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>
#include <qwt_text.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr double mmPerInch = 25.4;
constexpr double pointsPerInch = 72.0;
/// A figure is drawn in units of which a letter is this many high, whatever its size.
constexpr int letterUnits = 12;

QRectF pageOf(const FigureStyle& style) {
    return {QPointF(), style.sizeMm / mmPerInch * pointsPerInch / style.fontPoints * letterUnits};
}

/// Onto a device that is `width` wide in its own units.
void paintFigure(Plot& plot, const FigureStyle& style, QPaintDevice& device, double width) {
    const QRectF page = pageOf(style);
    QFont font(style.font);
    font.setPixelSize(letterUnits);
    font.setHintingPreference(QFont::PreferNoHinting);
    font.setStyleStrategy(QFont::NoSubpixelAntialias);
    QPainter painter(&device);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(width / page.width(), width / page.width());
    painter.setFont(font);
    {
        const PaperTheme paper(style.dark ? ThemeKind::Dark : ThemeKind::Light);
        plot.restyle();
        plot.drawFigure(painter, page, style.title.value_or(plot.heading()), style.caption);
    }
    plot.restyle();
}

} // namespace

std::optional<PictureFormat> pictureFormat(std::string_view ending) {
    using enum PictureFormat;
    for (const auto& [name, format] : {std::pair{"png", Png}, {"svg", Svg}, {"pdf", Pdf}}) {
        if (ending == name) {
            return format;
        }
    }
    return std::nullopt;
}

double largestFontPoints(QSizeF sizeMm) {
    constexpr QSizeF leastLetters(20.0, 15.0);
    const QSizeF points = sizeMm / mmPerInch * pointsPerInch;
    const double largest = std::min({points.width() / leastLetters.width(),
                                     points.height() / leastLetters.height(), figureFontPoints.high});
    return std::floor(2.0 * largest) / 2.0;
}

QImage plotImage(Plot& plot, const FigureStyle& style, double pixelsPerMm) {
    QImage image((style.sizeMm * pixelsPerMm).toSize(), QImage::Format_RGB32);
    image.fill(style.dark ? Qt::black : Qt::white);
    paintFigure(plot, style, image, image.width());
    image.setDotsPerMeterX(qRound(1e3 * pixelsPerMm));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

QByteArray plotPicture(Plot& plot, PictureFormat format, const FigureStyle& style) {
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    if (format == PictureFormat::Png) {
        // 300 dpi, while that stays within 150 MB.
        constexpr double sharp = 12.0;
        constexpr double longestSide = 6000.0;
        plotImage(plot, style,
                  std::min(sharp, longestSide / std::max(style.sizeMm.width(), style.sizeMm.height())))
            .save(&file, "PNG");
    } else if (format == PictureFormat::Svg) {
        constexpr int perMm = 10;
        QSvgGenerator svg;
        svg.setOutputDevice(&file);
        svg.setResolution(qRound(perMm * mmPerInch));
        svg.setSize((style.sizeMm * perMm).toSize());
        svg.setViewBox(pageOf(style));
        svg.setTitle(QString());
        svg.setDescription(QString());
        paintFigure(plot, style, svg, pageOf(style).width());
        // XML forbids these even as entities, and Qt copies them from a name as they are.
        static const QRegularExpression forbidden(
            QStringLiteral(R"([\x{0}-\x{8}\x{B}\x{C}\x{E}-\x{1F}\x{FFFE}\x{FFFF}])"));
        return QString::fromUtf8(file.data()).replace(forbidden, QStringLiteral(" ")).toUtf8();
    } else {
        constexpr int dotsPerInch = 300;
        QPdfWriter pdf(&file);
        pdf.setResolution(dotsPerInch);
        pdf.setPageSize(QPageSize(style.sizeMm, QPageSize::Millimeter, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        paintFigure(plot, style, pdf, pdf.width());
    }
    return file.data();
}

} // namespace chatter
