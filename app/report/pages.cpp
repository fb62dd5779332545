#include "app/report/pages.h"

#include "widgets/look/theme.h"
#include "widgets/plot/plot.h"

#include <QTextLayout>
#include <qwt_plot_renderer.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr double marginMm = 17.0;
constexpr double textPoints = 9.0;
// In lines of text.
constexpr double footerLines = 2.0;
constexpr double cellPadding = 0.2;
/// A row this short is not parted.
constexpr double keptTogether = 6.0;

QFont fontOf(double scale = 1.0, bool bold = false) {
    QFont font;
    font.setPointSizeF(scale * textPoints);
    font.setBold(bold);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

} // namespace

QStringList wrappedLines(QString text, const QFont& font, double width) {
    text.remove(u'\r').replace(u'\t', u' ').replace(u'\n', QChar::LineSeparator);
    QTextLayout layout(text, font);
    QTextOption option;
    option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    layout.setTextOption(option);
    QStringList lines;
    layout.beginLayout();
    for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
        line.setLineWidth(width);
        lines << text.mid(line.textStart(), line.textLength()).remove(QChar::LineSeparator);
    }
    layout.endLayout();
    return lines;
}

Pages::Pages(QIODevice& file, const QString& title, QString footer)
    : pdf_(&file), footer_(std::move(footer)) {
    // That of the plots, whose lengths are in pixels.
    pdf_.setResolution(QWidget().logicalDpiX());
    pdf_.setPageSize(QPageSize(QPageSize::A4));
    pdf_.setPageMargins({marginMm, marginMm, marginMm, marginMm / 2}, QPageLayout::Millimeter);
    pdf_.setTitle(title);
    pdf_.setCreator(QStringLiteral("ChatterScope"));
    painter_.begin(&pdf_);
    line_ = QFontMetricsF(fontOf()).height();
    drawFooter();
}

void Pages::title(const QString& text) {
    write(text, fontOf(1.8, true), theme().text);
    y_ += line_ / 2;
}

void Pages::banner(const QString& text, const QColor& fill, const QColor& ink) {
    const QFont font = fontOf(1.25, true);
    const auto lines = static_cast<double>(wrappedLines(text, font, pdf_.width() - 2 * line_).size());
    const double height = lines * QFontMetricsF(font).height() + line_;
    need(height / line_);
    painter_.fillRect(QRectF(0, y_, pdf_.width(), height), fill);
    y_ += line_ / 2;
    write(text, font, ink, line_);
    y_ += line_;
}

void Pages::heading(const QString& text, double lines) {
    y_ += line_;
    need(lines + 2);
    write(text, fontOf(1.25, true), theme().text);
    y_ += cellPadding * line_;
}

void Pages::table(const std::vector<double>& shares, const QStringList& heads,
                  const QList<QStringList>& rows) {
    drawHeads(shares, heads);
    for (const QStringList& row : rows) {
        const std::vector<QStringList> cells = wrapRow(shares, row, fontOf());
        const qsizetype lines = std::ranges::max(cells, {}, &QStringList::size).size();
        for (qsizetype line = 0; line < lines; ++line) {
            const double wanted = line == 0 ? std::min(static_cast<double>(lines), keptTogether) : 1.0;
            if (!fits(wanted)) {
                need(wanted);
                drawHeads(shares, heads);
            }
            painter_.setFont(fontOf());
            drawLine(shares, cells, line);
        }
        drawRule(theme().grid);
    }
}

void Pages::plot(Plot& plot, double height, const QMargins& inset) {
    y_ += line_ / 2;
    need(height);
    const QRectF place = QRectF(0, y_, pdf_.width(), height * line_) - inset;
    // Showing it fits the ticks and labels to its size.
    plot.resize(place.size().toSize());
    plot.setAttribute(Qt::WA_DontShowOnScreen);
    plot.setAttribute(Qt::WA_QuitOnClose, false);
    plot.show();
    QwtPlotRenderer renderer;
    renderer.setDiscardFlags(QwtPlotRenderer::DiscardBackground | QwtPlotRenderer::DiscardCanvasFrame |
                             QwtPlotRenderer::DiscardCanvasBackground);
    renderer.render(&plot, &painter_, place);
    y_ = place.bottom();
}

bool Pages::fits(double lines) const {
    return y_ + (lines + footerLines) * line_ <= pdf_.height();
}

void Pages::need(double lines) {
    if (!fits(lines)) {
        pdf_.newPage();
        ++page_;
        y_ = 0.0;
        drawFooter();
    }
}

void Pages::drawFooter() {
    const QFont font = fontOf(0.85);
    const QRectF place(0, pdf_.height() - line_, pdf_.width(), line_);
    painter_.setFont(font);
    painter_.setPen(theme().mutedText);
    painter_.drawText(place, Qt::AlignLeft | Qt::TextSingleLine,
                      QFontMetricsF(font).elidedText(footer_, Qt::ElideRight, place.width() - 6 * line_));
    painter_.drawText(place, Qt::AlignRight, QObject::tr("Page %1").arg(page_));
}

void Pages::write(const QString& text, const QFont& font, const QColor& ink, double inset) {
    const QFontMetricsF metrics(font);
    for (const QString& line : wrappedLines(text, font, pdf_.width() - 2 * inset)) {
        need(metrics.height() / line_);
        painter_.setFont(font);
        painter_.setPen(ink);
        painter_.drawText(QPointF(inset, y_ + metrics.ascent()), line);
        y_ += metrics.height();
    }
}

std::vector<QStringList> Pages::wrapRow(const std::vector<double>& shares, const QStringList& cells,
                                        const QFont& font) const {
    std::vector<QStringList> lines;
    for (qsizetype column = 0; const double share : shares) {
        lines.push_back(wrappedLines(cells.value(column++), font, share * pdf_.width() - line_ / 2));
    }
    return lines;
}

void Pages::drawLine(const std::vector<double>& shares, const std::vector<QStringList>& cells,
                     qsizetype line) {
    painter_.setPen(theme().text);
    const double base = y_ + QFontMetricsF(painter_.font()).ascent();
    double x = 0.0;
    for (std::size_t column = 0; column < shares.size(); ++column) {
        painter_.drawText(QPointF(x, base), cells[column].value(line));
        x += shares[column] * pdf_.width();
    }
    y_ += line_;
}

void Pages::drawHeads(const std::vector<double>& shares, const QStringList& heads) {
    if (!heads.isEmpty()) {
        painter_.setFont(fontOf(1.0, true));
        drawLine(shares, wrapRow(shares, heads, painter_.font()), 0);
        drawRule(theme().border);
    }
}

void Pages::drawRule(const QColor& colour) {
    y_ += cellPadding * line_;
    painter_.setPen(QPen(colour, 1));
    painter_.drawLine(QLineF(0, y_, pdf_.width(), y_));
    y_ += cellPadding * line_;
}

} // namespace chatter
