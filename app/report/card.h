// The setter's card: one page with the cuts to program for a tool, and what they rest on.
#pragma once

#include "app/report/chart_figure.h"
#include "core/learn/cut_sheet.h"

#include <QDate>
#include <QPageSize>
#include <QStringList>

class QPagedPaintDevice;

namespace chatter {

/// Any may be empty. Tool and material then come from the setup.
struct CardNames {
    std::string tool, machine, material, job;
};

/// The cuts that were learnt from.
struct CutCounts {
    std::size_t stable = 0;
    std::size_t chattering = 0;
    std::size_t borderline = 0;
    std::size_t simulated = 0; ///< among all the belief's cuts
};

struct CardContents {
    CardNames names;
    CutSheet sheet;
    ChartFigure figure; ///< it always has the setup, but no chart if there is no range of speeds
    CutCounts counts;
    bool inches = false;
    QDate date;
};

/// On any thread. Nothing if it was stopped. Throws Error.
std::optional<CardContents> gatherCard(const Belief& belief, const Proposal& proposal, CardNames names,
                                       bool inches, const std::stop_token& stop = {});

/// A head has its unit on a second line. A row with no safe cut has its purpose, a sentence, and empty cells.
struct CardTable {
    QStringList heads;
    QList<QStringList> rows;
};

// All text is plain, never markup.
CardTable cutTable(const CardContents& card);
QString avoidText(const CardContents& card);
/// A paragraph on the evidence, and then a line for each doubt.
QString basisText(const CardContents& card);
QString chartHeading(const CardContents& card);
/// Starts with "SIMULATED" or "EXAMPLE". Empty for a real tool's card.
QString unrealText(const CardContents& card);
/// The tool's name, or else the setup's.
QString cardTitle(const CardContents& card);
/// Tool, holder, stick-out, machine, material and process: each a caption and its value.
QList<std::pair<QString, QString>> cardFacts(const CardContents& card);

/// Letter for inches, and else A4.
QPageSize::PageSizeId usualPaper(bool inches);

// These two need the window's thread, and use light colours whatever its theme.
/// The bytes of a PDF.
std::string drawCard(const CardContents& card, QPageSize::PageSizeId paper);
/// On the paper that `printer` has. False if it could not be started.
bool paintCard(const CardContents& card, QPagedPaintDevice& printer);

} // namespace chatter
