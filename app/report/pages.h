// Lets headings, tables and plots flow over A4 pages. All text is plain, never markup.
#pragma once

#include <QPainter>
#include <QPdfWriter>

namespace chatter {

class Plot;

/// Broken between words where it can be.
QStringList wrappedLines(QString text, const QFont& font, double width);

class Pages {
public:
    /// `footer` stands on every page, beside its number.
    Pages(QIODevice& file, const QString& title, QString footer);

    void title(const QString& text);
    void banner(const QString& text, const QColor& fill, const QColor& ink);
    /// Stays on one page with the next `lines` of text.
    void heading(const QString& text, double lines);
    /// `shares` of the width, one for each column. The heads, if any, are repeated on each page.
    /// Cells wrap, and a long one goes on over the next page.
    void table(const std::vector<double>& shares, const QStringList& heads, const QList<QStringList>& rows);
    /// `height` is in lines of text, and `inset` in pixels.
    void plot(Plot& plot, double height, const QMargins& inset = {});

private:
    [[nodiscard]] bool fits(double lines) const;
    void need(double lines);
    void drawFooter();
    void write(const QString& text, const QFont& font, const QColor& ink, double inset = 0.0);
    [[nodiscard]] std::vector<QStringList> wrapRow(const std::vector<double>& shares,
                                                   const QStringList& cells, const QFont& font) const;
    void drawLine(const std::vector<double>& shares, const std::vector<QStringList>& cells, qsizetype line);
    void drawHeads(const std::vector<double>& shares, const QStringList& heads);
    void drawRule(const QColor& colour);

    QPdfWriter pdf_;
    QPainter painter_;
    QString footer_;
    double line_ = 0.0;
    double y_ = 0.0;
    int page_ = 1;
};

} // namespace chatter
