#include "widgets/plot/plot_picture.h"

#include "widgets/look/theme.h"
#include "widgets/plot/plot.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>
#include <qwt_plot_renderer.h>

namespace chatter {

std::optional<PictureFormat> pictureFormat(std::string_view ending) {
    using enum PictureFormat;
    for (const auto& [name, format] : {std::pair{"png", Png}, {"svg", Svg}, {"pdf", Pdf}}) {
        if (ending == name) {
            return format;
        }
    }
    return std::nullopt;
}

QByteArray plotPicture(Plot& plot, PictureFormat format) {
    const QRect page(0, 0, 960, 540);
    const auto paint = [&](QPaintDevice& device) {
        QPainter painter(&device);
        painter.fillRect(page, theme().panel);
        QwtPlotRenderer renderer;
        renderer.setDiscardFlags(QwtPlotRenderer::DiscardBackground | QwtPlotRenderer::DiscardCanvasFrame |
                                 QwtPlotRenderer::DiscardCanvasBackground);
        constexpr int margin = 12;
        renderer.render(&plot, &painter, page.adjusted(margin, margin, -margin, -margin));
    };
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    if (format == PictureFormat::Png) {
        constexpr int sharpness = 2;
        QImage image(page.size() * sharpness, QImage::Format_RGB32);
        image.setDevicePixelRatio(sharpness);
        paint(image);
        image.save(&file, "PNG");
    } else if (format == PictureFormat::Svg) {
        QSvgGenerator svg;
        svg.setOutputDevice(&file);
        svg.setResolution(plot.logicalDpiX());
        svg.setSize(page.size());
        svg.setViewBox(page);
        paint(svg);
        // XML forbids these even as entities, and Qt copies them from a name as they are.
        static const QRegularExpression forbidden(
            QStringLiteral(R"([\x{0}-\x{8}\x{B}\x{C}\x{E}-\x{1F}\x{FFFE}\x{FFFF}])"));
        return QString::fromUtf8(file.data()).replace(forbidden, QStringLiteral(" ")).toUtf8();
    } else {
        QPdfWriter pdf(&file);
        pdf.setResolution(plot.logicalDpiX());
        pdf.setPageSize(
            QPageSize(QSizeF(page.size()) / plot.logicalDpiX(), QPageSize::Inch, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        paint(pdf);
    }
    return file.data();
}

} // namespace chatter
