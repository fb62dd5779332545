// What the setter's card says. It is laid out in card_page.cpp.
#include "app/report/card.h"

#include "core/process/process_kind.h"
#include "core/process/structure_edit.h"
#include "core/stability/planning/width.h"
#include "core/wording/learn.h"
#include "core/wording/stability.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/look/units.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

CutCounts countsOf(const Belief& belief) {
    CutCounts counts;
    for (std::size_t i = 0; i < belief.cuts().size(); ++i) {
        const Observation& cut = belief.cuts()[i];
        counts.simulated += cut.judge == Judge::Simulation ? 1 : 0;
        if (belief.fit().chances[i]) {
            ++(cut.outcome == Outcome::Stable    ? counts.stable
               : cut.outcome == Outcome::Chatter ? counts.chattering
                                                 : counts.borderline);
        }
    }
    return counts;
}

/// The card's own cut at the width of the chart, or null.
const SheetCut* chartedCut(const Setup& setup, const CutSheet& sheet) {
    constexpr double rounding = 0.01;
    const double width = engagementOf(setup).sweptWidth.value_or(0.0);
    for (const SheetRow& row : sheet.rows) {
        if (row.cut &&
            (!hasRadialDepth(setup) || std::abs(row.cut->width.value_or(0.0) / width - 1.0) < rounding)) {
            return &*row.cut;
        }
    }
    return nullptr;
}

/// Gears as upright lines, and each range to avoid as a crossed box on the floor.
std::vector<NamedBoundary> speedOverlays(const Setup& setup, const CutSheet& sheet, const ChartGrid& grid) {
    constexpr double boxHeight = 0.06;
    const double top = grid.depths.last;
    const double least = 0.005 * (grid.speedsRpm.last - grid.speedsRpm.first);
    NamedBoundary gears{QObject::tr("gears"), {}};
    for (const double gear : gearsWithin(setup.machine, {grid.speedsRpm.first, grid.speedsRpm.last})) {
        gears.boundary.push_back({{gear, 0.0}, {gear, top}});
    }
    NamedBoundary avoided{QObject::tr("speeds to avoid"), {}};
    for (const AvoidedSpeeds& range : sheet.avoided) {
        const auto [low, high] = range.speedsRpm;
        const double spare = std::max(0.0, least - (high - low) / 2.0);
        const OperatingPoint from{low - spare, 0.0};
        const OperatingPoint to{high + spare, boxHeight * top};
        avoided.boundary.push_back(
            {from, to, {to.speedRpm, 0.0}, {from.speedRpm, to.depth}, from, {from.speedRpm, to.depth}, to});
    }
    std::vector overlays{gears, avoided};
    std::erase_if(overlays, [](const NamedBoundary& each) { return each.boundary.empty(); });
    return overlays;
}

QString purposeText(CutPurpose purpose) {
    return QStringList{QObject::tr("Slotting"), QObject::tr("Roughing"), QObject::tr("Finishing"),
                       QObject::tr("Best cut")}
        .at(static_cast<int>(purpose));
}

/// To the last digit that a control takes, so that a cutter's diameter is not rounded.
QString programmedLength(double length, bool inches) {
    const double scale = inches ? 1e4 : 1e3;
    return numberLocale().toString(std::round(length / lengthUnit(inches).size * scale) / scale, 'f',
                                   QLocale::FloatingPointShortest);
}

struct CardColumn {
    QString head;
    std::function<QString(const SheetCut&)> cell;
};

std::vector<CardColumn> cardColumns(const Setup& setup, bool inches) {
    const Engagement engagement = engagementOf(setup);
    const bool lathe = engagement.contact == ContactKind::Continuous;
    const QString length = lengthUnit(inches).name;
    std::vector<CardColumn> columns;
    const auto add = [&](bool has, const QString& name, const QString& unit, const auto& cell) {
        if (has) {
            columns.push_back({name + u'\n' + unit, cell});
        }
    };
    const auto addValue = [&](bool has, const QString& name, const SizedUnit& unit, auto value) {
        add(has, name, unit.name, [unit, value](const SheetCut& cut) {
            return unit.number(std::invoke(value, cut).value_or(0.0));
        });
    };
    add(true, QObject::tr("Speed S"), QObject::tr("rpm"),
        [](const SheetCut& cut) { return shortText(cut.point.speedRpm, 7); });
    addValue(engagement.feedAt(1.0) > 0.0, QObject::tr("Feed F"),
             shownUnit(lathe ? "mm/rev" : "mm/min", inches), lathe ? &SheetCut::chip : &SheetCut::feed);
    add(true, QObject::tr("Depth"), length,
        [inches](const SheetCut& cut) { return programmedLength(cut.depth, inches); });
    add(!lathe, QObject::tr("Width"), length,
        [inches](const SheetCut& cut) { return programmedLength(cut.width.value_or(0.0), inches); });
    addValue(engagement.diameter.has_value(), QObject::tr("Cutting speed"), shownUnit("m/min", inches),
             &SheetCut::cuttingSpeed);
    addValue(engagement.contact == ContactKind::Teeth, QObject::tr("Chip load"),
             {QObject::tr("%1/tooth").arg(length), lengthUnit(inches).size}, &SheetCut::chip);
    addValue(engagement.sweptWidth.has_value(), QObject::tr("Removal"), removalUnit(inches),
             [](const SheetCut& cut) { return cut.load.removalRate; });
    add(true, QObject::tr("Chance"), QObject::tr("stable"), [](const SheetCut& cut) {
        // No belief is certain.
        constexpr double surest = 99.0;
        return QObject::tr("%1\u00A0%").arg(fixedText(std::min(std::floor(cut.chance / percent), surest)));
    });
    return columns;
}

/// As the setup gives it, or empty.
QString givenText(const Setup& setup, std::string_view table, std::string_view key, bool inches) {
    const std::optional<Parameter> given = parameterAt(setup, {std::string(table), 0, std::string(key)});
    return given && !given->values.empty() ? valueText(*given->key, given->values.front(), inches)
                                           : QString();
}

/// Those that have a value, each put into its pattern.
QString listOfGiven(const QList<std::pair<QString, QString>>& patternsAndValues) {
    QStringList parts;
    for (const auto& [pattern, value] : patternsAndValues) {
        if (!value.isEmpty()) {
            parts << (pattern.isEmpty() ? value : pattern.arg(value));
        }
    }
    return parts.join(QStringLiteral(", "));
}

QString materialText(const Setup& setup, bool inches) {
    constexpr std::size_t chiefKeys = 2;
    for (const Material& typical : typicalMaterials()) {
        if (hasMaterial(setup, typical)) {
            return QString::fromStdString(typical.name);
        }
    }
    const ProcessKind& kind = setup.process.kind();
    QList<std::pair<QString, QString>> parts;
    for (const std::string_view name :
         std::span(kind.materialKeys).first(std::min(chiefKeys, kind.materialKeys.size()))) {
        const QString label = QString::fromUtf8(std::ranges::find(kind.keys, name, &SetupKey::name)->label);
        const QString symbol = label.section(u' ', -1);
        parts.append({(symbol.startsWith(u'K') ? symbol : label) + QStringLiteral(" %1"),
                      givenText(setup, kind.name, name, inches)});
    }
    return listOfGiven(parts);
}

QString machineText(const Setup& setup, bool inches) {
    const std::optional<double> top = topSpeedRpm(setup.machine);
    const std::size_t gears = setup.machine.speedsRpm.size();
    return listOfGiven(
        {{QObject::tr("%1 spindle"), givenText(setup, toolTable, "spindle", inches)},
         {QObject::tr("%1 gears"), gears > 1 ? QString::number(gears) : QString()},
         {QObject::tr("up to %1\u00A0rpm"), top ? shortText(*top, 7) : QString()},
         {{}, setup.machine.power ? shownUnit("kW", inches).text(*setup.machine.power) : QString()}});
}

/// As the table has it. Empty unless the setup mills.
QString chartedWidthText(const CardContents& card) {
    const Setup& setup = card.figure.request.setup;
    if (!hasRadialDepth(setup)) {
        return {};
    }
    const SheetCut* cut = chartedCut(setup, card.sheet);
    const std::optional<double> width = cut != nullptr ? cut->width : engagementOf(setup).sweptWidth;
    return programmedLength(width.value_or(0.0), card.inches) + u'\u00A0' + lengthUnit(card.inches).name;
}

QString cardName(const std::string& name) {
    return QString::fromStdString(name).simplified();
}

QString countsText(const CutCounts& counts) {
    const std::size_t all = counts.stable + counts.chattering + counts.borderline;
    if (all == 0) {
        return QObject::tr("Test cuts: none.");
    }
    return QObject::tr("Learnt from %1: %2.")
        .arg(inWords(say::countOfCuts(all)),
             listOfGiven({{QObject::tr("%1 stable"), QString::number(counts.stable)},
                          {QObject::tr("%1 chattering"), QString::number(counts.chattering)},
                          {QObject::tr("%1 on the limit"),
                           counts.borderline > 0 ? QString::number(counts.borderline) : QString()},
                          {QObject::tr("%1 simulated"),
                           counts.simulated > 0 ? QString::number(counts.simulated) : QString()}}));
}

} // namespace

std::optional<CardContents> gatherCard(const Belief& belief, const Proposal& proposal, CardNames names,
                                       bool inches, const std::stop_token& stop) {
    CardContents card;
    card.names = std::move(names);
    card.inches = inches;
    card.date = QDate::currentDate();
    card.counts = countsOf(belief);
    card.sheet = cutSheet(belief, proposal, inches ? inch : millimetre, stop);
    card.figure.request.setup = belief.setup();
    if (proposal.best && !stop.stop_requested()) {
        Proposal shown{.best = proposal.best, .speedsRpm = proposal.speedsRpm};
        if (const auto [low, high] = shown.speedsRpm;
            low == high || !belief.setup().machine.speedsRpm.empty()) {
            // So that no gear lies on the frame.
            shown.speedsRpm = {0.9 * low, 1.05 * high};
        } else {
            // Nor a cut at the top speed, where the best one often is.
            shown.speedsRpm.high = 1.03 * high;
        }
        const SheetCut* marked = chartedCut(belief.setup(), card.sheet);
        shown.best->point.depth = std::max(shown.best->point.depth, card.sheet.telltaleDepth);
        const ChartGrid grid = learntGrid(belief, shown);
        if (std::optional<ChartFigure> figure = learntFigure(belief, shown, grid, {}, stop)) {
            card.figure = std::move(*figure);
            card.figure.best = marked != nullptr ? std::optional(marked->point) : std::nullopt;
            // With overlays the plot names no region, and a wheel's bands need their names.
            if (!card.figure.traits.banded) {
                card.figure.overlays = speedOverlays(belief.setup(), card.sheet, grid);
            }
        }
    }
    return stop.stop_requested() ? std::nullopt : std::optional(std::move(card));
}

CardTable cutTable(const CardContents& card) {
    const std::vector<CardColumn> columns = cardColumns(card.figure.request.setup, card.inches);
    CardTable table;
    table.heads << QObject::tr("Cut");
    std::ranges::transform(columns, std::back_inserter(table.heads), &CardColumn::head);
    for (const SheetRow& row : card.sheet.rows) {
        QStringList cells{purposeText(row.purpose)};
        if (row.cut) {
            for (const CardColumn& column : columns) {
                cells << column.cell(*row.cut);
            }
        } else {
            cells << QObject::tr("No cut is 90\u00A0% safe");
            cells.resize(table.heads.size());
        }
        table.rows << cells;
    }
    return table;
}

QString avoidText(const CardContents& card) {
    const CutSheet& sheet = card.sheet;
    if (!sheet.tellsSpeedsApart) {
        return QObject::tr(
            "Not known yet: the modes and cuts so far show no speed to be clearly worse than the "
            "rest.");
    }
    const SizedUnit length = lengthUnit(card.inches);
    const QString width = chartedWidthText(card);
    if (sheet.avoided.empty()) {
        return width.isEmpty()
                   ? QObject::tr("None: at every speed, tool or spindle sets the limit before chatter does.")
                   : QObject::tr(
                         "None for a cut %1 wide: at every speed, tool or spindle sets the limit before "
                         "chatter does.")
                         .arg(width);
    }
    QStringList ranges;
    for (const auto& [speeds, chatteredAt] : sheet.avoided) {
        const QString span =
            speeds.low == speeds.high
                ? shortText(speeds.low, 7)
                : QObject::tr("%1\u00A0to\u00A0%2").arg(shortText(speeds.low, 7), shortText(speeds.high, 7));
        ranges << (chatteredAt
                       ? QObject::tr("%1\u00A0rpm (chattered at %2)").arg(span, length.text(*chatteredAt))
                       : QObject::tr("%1\u00A0rpm").arg(span));
    }
    const QString cut =
        listOfGiven({{card.figure.traits.depthIsWidth ? QObject::tr("%1 wide") : QObject::tr("%1 deep"),
                      length.text(sheet.telltaleDepth)},
                     {QObject::tr("%1 wide"), width}});
    return QObject::tr("%1.\nThere a cut %2 is likely to chatter, though it is safe at the best speed.")
               .arg(ranges.join(QStringLiteral(",  ")), cut) +
           (sheet.moreToAvoid ? QObject::tr(" These are only the chief ranges: see the chart.") : QString());
}

QString chartHeading(const CardContents& card) {
    if (card.figure.traits.banded) {
        return QObject::tr("Where a cut is safe");
    }
    const QString width = chartedWidthText(card);
    return width.isEmpty() ? QObject::tr("Safe below the line")
                           : QObject::tr("Safe below the line, for a cut %1 wide").arg(width);
}

QString basisText(const CardContents& card) {
    const Setup& setup = card.figure.request.setup;
    QString structure = basisText(setup);
    if (assumesStraightTeeth(setup)) {
        structure += QStringLiteral("; ") + inWords(say::straightTeethAssumed());
    }
    QStringList lines{QObject::tr("Rests on %1. %2 Made on %3.")
                          .arg(structure, countsText(card.counts), card.date.toString(Qt::ISODate))};
    for (const Message& doubt : card.sheet.doubts) {
        lines << inWords(doubt, card.inches).simplified();
    }
    return lines.join(u'\n');
}

QString unrealText(const CardContents& card) {
    const Setup& setup = card.figure.request.setup;
    if (card.counts.simulated > 0 || std::ranges::count(setup.modes, Basis::Simulated, &Mode::basis) > 0) {
        return QObject::tr("SIMULATED: this card rests on a simulated machine. Do not cut by it.");
    }
    return hasExampleModes(setup)
               ? QObject::tr("EXAMPLE: these modes are an example's, not your tool's. Do not cut by it.")
               : QString();
}

QString cardTitle(const CardContents& card) {
    const Setup& setup = card.figure.request.setup;
    for (const QString& title :
         {cardName(card.names.tool), cardName(setup.name), cutterName(setup, {}, card.inches)}) {
        if (!title.isEmpty()) {
            return title;
        }
    }
    return QObject::tr("Unnamed tool");
}

QList<std::pair<QString, QString>> cardFacts(const CardContents& card) {
    const Setup& setup = card.figure.request.setup;
    const ProcessKind& kind = setup.process.kind();
    const auto ofTool = [&](std::string_view key) { return givenText(setup, toolTable, key, card.inches); };
    const auto ofProcess = [&](std::string_view key) {
        return givenText(setup, kind.name, key, card.inches);
    };
    const auto either = [](const QString& first, const QString& second = QObject::tr("not given")) {
        return first.isEmpty() ? second : first;
    };
    const bool mills = hasRadialDepth(setup);
    const QString tool = listOfGiven(
        {{{}, cutterName(setup, {}, card.inches)},
         {{}, ofTool("material")},
         {mills ? QObject::tr("%1 shank") : QObject::tr("%1 bar"), ofTool("shank_diameter_mm")},
         {QObject::tr("%1 flutes"), setup.tool.fluteLength > 0.0 ? ofTool("flute_length_mm") : QString()}});
    const QString holder =
        listOfGiven({{{}, ofTool("holder")}, {QObject::tr("%1 long"), ofTool("holder_length_mm")}});
    const QString process = listOfGiven(
        {{{}, kind.grinding ? QObject::tr("grinding") : QString::fromStdString(kind.spokenName())},
         {{}, ofProcess("direction")},
         {QObject::tr("at %1 diameter"), mills ? QString() : ofProcess("diameter_mm")},
         {{}, mills || kind.grinding ? QString() : QObject::tr("depths per side")}});
    return {{QObject::tr("Tool"), either(tool, cardTitle(card))},
            {QObject::tr("Holder"), either(holder)},
            {QObject::tr("Stick-out"), either(ofTool(stickOutKey))},
            {QObject::tr("Machine"),
             either(cardName(card.names.machine), either(machineText(setup, card.inches)))},
            {QObject::tr("Material"),
             either(cardName(card.names.material), either(materialText(setup, card.inches)))},
            {QObject::tr("Process"), process}};
}

QPageSize::PageSizeId usualPaper(bool inches) {
    return inches ? QPageSize::Letter : QPageSize::A4;
}

} // namespace chatter
