// Lays the setter's card out on one page. Every part has a greatest height, and the chart takes what is left.
#include "app/report/card.h"
#include "app/report/pages.h"
#include "core/base/version.h"
#include "core/process/engagement.h"
#include "widgets/look/paper_theme.h"

#include <QBuffer>

#include <algorithm>
#include <numeric>

namespace chatter {
namespace {

// Lengths are in units of about 0.26 mm, in which a letter of 9 points is 12 high, as in a figure.
constexpr QSizeF leastCardSize(720.0, 940.0);
constexpr double cardGap = 10.0;
constexpr double cardInset = 6.0;
constexpr double leastChartHeight = 200.0;
constexpr double greatestChartHeight = 500.0;
constexpr double cardMarginMm = 12.0;
/// Dark enough for a copier, as the shade is light enough.
constexpr QColor quietInk(70, 70, 70);
constexpr QColor cardShade(236, 236, 236);

QFont cardFont(int size, bool bold = false) {
    QFont font(FigureStyle().font);
    font.setPixelSize(size);
    font.setBold(bold);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

/// Words that are wrapped to a width.
struct CardText {
    /// What does not fit into `mostLines` is cut short with an ellipsis.
    CardText(const QString& text, const QFont& letters, double width, qsizetype mostLines)
        : font(letters), lines(wrappedLines(text, letters, width)) {
        if (lines.size() > mostLines) {
            lines.resize(mostLines);
            lines.back() =
                QFontMetricsF(font).elidedText(lines.back().trimmed() + u'…', Qt::ElideRight, width);
        }
    }

    [[nodiscard]] double height() const {
        return static_cast<double>(lines.size()) * QFontMetricsF(font).height();
    }

    QFont font;
    QStringList lines;
};

class CardPage {
public:
    CardPage(const CardContents& card, QPainter& painter, QSizeF size)
        : card_(card), painter_(painter), width_(size.width()), bottom_(size.height()) {}

    void draw() {
        drawFoot();
        drawHead();
        drawWarning();
        drawFacts();
        drawCuts();
        drawAvoided();
        const double headingHeight = QFontMetricsF(headingFont_).height() + cardGap + 4.0;
        const bool charted = card_.figure.chart != nullptr;
        const std::vector<CardText> basis =
            basisWithin(bottom_ - y_ - headingHeight - (charted ? leastChartHeight : 0.0));
        if (charted) {
            drawChart(std::min(bottom_ - y_ - headingHeight - heightOf(basis), greatestChartHeight));
        }
        drawHeading(QObject::tr("What it rests on"));
        for (const CardText& text : basis) {
            put(text);
        }
    }

private:
    static double heightOf(const std::vector<CardText>& texts) {
        return std::transform_reduce(texts.begin(), texts.end(), 0.0, std::plus(),
                                     std::mem_fn(&CardText::height));
    }

    void write(const CardText& text, QPointF corner, const QColor& ink = Qt::black) {
        const QFontMetricsF metrics(text.font);
        painter_.setFont(text.font);
        painter_.setPen(ink);
        for (const QString& line : text.lines) {
            painter_.drawText(corner + QPointF(0.0, metrics.ascent()), line);
            corner.ry() += metrics.height();
        }
    }

    void put(const CardText& text, const QColor& ink = Qt::black) {
        write(text, {0.0, y_}, ink);
        y_ += text.height();
    }

    void writeIn(const QRectF& place, Qt::Alignment side, const QString& text, const QFont& font,
                 const QColor& ink = Qt::black) {
        painter_.setFont(font);
        painter_.setPen(ink);
        painter_.drawText(place, static_cast<int>(side | Qt::AlignVCenter) | Qt::TextDontClip, text);
    }

    void rule(double thickness) { painter_.fillRect(QRectF(0.0, y_, width_, thickness), Qt::black); }

    void drawHeading(const QString& text) {
        y_ += cardGap;
        put({text, headingFont_, width_, 1});
        rule(0.8);
        y_ += 4.0;
    }

    void drawFoot() {
        const QFont font = cardFont(9);
        const CardText text(
            QObject::tr("ChatterScope %1. The card holds for this holder, stick-out, machine and "
                        "material. It says nothing of tool life, finish or wall error.")
                .arg(QString::fromUtf8(version())),
            font, width_, 2);
        bottom_ -= text.height();
        write(text, {0.0, bottom_}, quietInk);
        bottom_ -= cardInset;
    }

    void drawHead() {
        const QFont small = cardFont(12);
        const QString job = QString::fromStdString(card_.names.job).simplified();
        const QString date = card_.date.toString(Qt::ISODate);
        const QFontMetricsF metrics(small);
        writeIn({0.0, y_, width_, metrics.height()}, Qt::AlignRight, date, small, quietInk);
        put({job.isEmpty() ? QObject::tr("Setter's card") : QObject::tr("Setter's card for %1").arg(job),
             small, width_ - metrics.horizontalAdvance(date) - 2.0 * cardGap, 1},
            quietInk);
        const QString title = cardTitle(card_);
        const CardText large(title, cardFont(24, true), width_, 2);
        put(large.lines.size() == 1 ? large : CardText(title, cardFont(18, true), width_, 2));
        y_ += cardInset;
        rule(2.0);
        y_ += 2.0;
    }

    void drawWarning() {
        const QString unreal = unrealText(card_);
        const bool anyCut =
            std::ranges::any_of(card_.sheet.rows, [](const SheetRow& row) { return row.cut.has_value(); });
        if (unreal.isEmpty() && (card_.counts.stable > 0 || !anyCut)) {
            return;
        }
        const CardText text(
            unreal.isEmpty()
                ? QObject::tr("NOT PROVED: no stable cut has confirmed this card. Be ready to stop the feed.")
                : unreal,
            cardFont(unreal.isEmpty() ? 13 : 15, true), width_ - 2.0 * cardGap, 2);
        const QRectF box(0.0, y_ + cardInset, width_, text.height() + 2.0 * cardInset);
        painter_.fillRect(box, unreal.isEmpty() ? cardShade : QColor(Qt::black));
        write(text, box.topLeft() + QPointF(cardGap, cardInset), unreal.isEmpty() ? Qt::black : Qt::white);
        y_ = box.bottom();
    }

    void drawFacts() {
        constexpr qsizetype across = 3;
        constexpr std::array starts{0.0, 0.42, 0.74, 1.0};
        const QList<std::pair<QString, QString>> facts = cardFacts(card_);
        for (qsizetype first = 0; first < facts.size(); first += across) {
            y_ += cardInset;
            double height = 0.0;
            for (std::size_t column = 0; const auto& [name, value] : facts.mid(first, across)) {
                const double x = starts.at(column) * width_;
                const double room = starts.at(++column) * width_ - x - cardGap;
                const CardText caption(name, cardFont(10), room, 1);
                const CardText text(value, cardFont(13, true), room, 2);
                write(caption, {x, y_}, quietInk);
                write(text, {x, y_ + caption.height()});
                height = std::max(height, caption.height() + text.height());
            }
            y_ += height;
        }
    }

    /// The numbers that are programmed are large, and those that follow from them small.
    [[nodiscard]] QFont cellFont(qsizetype column, int large) const {
        const Engagement engagement = engagementOf(card_.figure.request.setup);
        const qsizetype programmed = 2 + (engagement.feedAt(1.0) > 0.0 ? 1 : 0) +
                                     (engagement.contact == ContactKind::Continuous ? 0 : 1);
        if (column == 0) {
            return cardFont(std::min(large, 15), true);
        }
        return column <= programmed ? cardFont(large, true) : cardFont(std::min(large, 13));
    }

    [[nodiscard]] std::vector<double> columnWidths(const CardTable& table, int large) const {
        std::vector<double> widths;
        for (qsizetype column = 0; column < table.heads.size(); ++column) {
            double widest = QFontMetricsF(cardFont(11)).size(0, table.heads[column]).width();
            const QFontMetricsF metrics(cellFont(column, large));
            for (const QStringList& row : table.rows) {
                if (column == 0 || !row.back().isEmpty()) {
                    widest = std::max(widest, metrics.horizontalAdvance(row[column]));
                }
            }
            widths.push_back(widest + 2.0 * cardInset);
        }
        return widths;
    }

    void drawCuts() {
        constexpr double rowHeight = 36.0;
        constexpr int smallest = 8;
        const CardTable table = cutTable(card_);
        const auto spareAt = [&](int size) {
            const std::vector<double> widths = columnWidths(table, size);
            return width_ - std::reduce(widths.begin(), widths.end());
        };
        int large = 21;
        while (large > smallest && spareAt(large) < 0.0) {
            --large;
        }
        const std::vector<double> widths = columnWidths(table, large);
        const double spare = spareAt(large) / static_cast<double>(widths.size());
        const auto drawRow = [&](const QStringList& cells, bool heads) {
            double x = 0.0;
            for (qsizetype column = 0; const double width : widths) {
                const bool words = column == 0 || cells.back().isEmpty();
                const QFont font = heads ? cardFont(11) : cellFont(words ? 0 : column, large);
                writeIn({x + cardInset, y_, width + spare - 2.0 * cardInset, rowHeight},
                        words ? Qt::AlignLeft : Qt::AlignRight, cells[column++], font);
                x += width + spare;
            }
            y_ += rowHeight;
        };
        y_ += 1.5 * cardGap;
        painter_.fillRect(QRectF(0.0, y_, width_, rowHeight), cardShade);
        rule(1.5);
        drawRow(table.heads, true);
        for (const QStringList& row : table.rows) {
            rule(0.6);
            drawRow(row, false);
        }
        rule(1.5);
        y_ += 4.0;
    }

    void drawAvoided() {
        drawHeading(QObject::tr("Speeds to avoid"));
        const QStringList parts = avoidText(card_).split(u'\n');
        const bool listed = !card_.sheet.avoided.empty();
        put({parts.front(), cardFont(listed ? 13 : 12, listed), width_, 4});
        if (parts.size() > 1) {
            put({parts.back(), cardFont(11), width_, 2});
        }
    }

    void drawChart(double height) {
        const double end = y_ + height;
        drawHeading(chartHeading(card_));
        ChartPlot plot;
        showFigure(plot, card_.figure, true, card_.inches);
        const QRectF place(0.0, y_, width_, end - y_);
        painter_.save();
        painter_.setClipRect(place);
        painter_.setFont(cardFont(11));
        plot.drawFigure(painter_, place, {}, {});
        painter_.restore();
        y_ = end;
    }

    /// In smaller letters if need be. Doubts that still do not fit are counted, and the gravest stay.
    [[nodiscard]] std::vector<CardText> basisWithin(double room) const {
        constexpr int smallest = 9;
        constexpr qsizetype linesEach = 3;
        const QStringList parts = basisText(card_).split(u'\n');
        std::vector<CardText> texts;
        for (int size = 12; size >= smallest && (texts.empty() || heightOf(texts) > room); --size) {
            texts.clear();
            for (const QString& part : parts) {
                texts.emplace_back(texts.empty() ? part : QStringLiteral("• ") + part, cardFont(size), width_,
                                   linesEach);
            }
        }
        for (qsizetype kept = parts.size() - 1; kept > 0 && heightOf(texts) > room; --kept) {
            texts.erase(texts.begin() + kept, texts.end());
            texts.emplace_back(QObject::tr("Warnings that do not fit: %1. The program shows them all.")
                                   .arg(parts.size() - kept),
                               cardFont(smallest, true), width_, 1);
        }
        return texts;
    }

    const CardContents& card_;
    QPainter& painter_;
    QFont headingFont_ = cardFont(13, true);
    double width_;
    double bottom_;
    double y_ = 0.0;
};

} // namespace

bool paintCard(const CardContents& card, QPagedPaintDevice& printer) {
    const QMarginsF own = printer.pageLayout().margins(QPageLayout::Millimeter);
    printer.setPageMargins({std::max(own.left(), cardMarginMm), std::max(own.top(), cardMarginMm),
                            std::max(own.right(), cardMarginMm), std::max(own.bottom(), cardMarginMm)},
                           QPageLayout::Millimeter);
    const PaperTheme paper;
    QPainter painter;
    if (!painter.begin(&printer)) {
        return false;
    }
    const QSizeF size(printer.width(), printer.height());
    const double scale =
        std::min(size.width() / leastCardSize.width(), size.height() / leastCardSize.height());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(scale, scale);
    CardPage(card, painter, size / scale).draw();
    return painter.end();
}

std::string drawCard(const CardContents& card, QPageSize::PageSizeId paper) {
    constexpr int dotsPerInch = 300;
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    QPdfWriter pdf(&file);
    pdf.setResolution(dotsPerInch);
    pdf.setPageSize(QPageSize(paper));
    pdf.setTitle(cardTitle(card));
    pdf.setCreator(QStringLiteral("ChatterScope"));
    paintCard(card, pdf);
    return file.data().toStdString();
}

} // namespace chatter
