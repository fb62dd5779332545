#include "app/gui/shared/detectors/cut_table.h"

#include "app/gui/shared/parts/form_parts.h"
#include "core/base/units.h"
#include "widgets/form/typed_values.h"
#include "widgets/form/unwheeled.h"
#include "widgets/look/label_text.h"

#include <QComboBox>
#include <QHeaderView>

#include <algorithm>

namespace chatter {
namespace {

enum Column { File, Label, From, To, Speed, Teeth, Channels, Feed, Depth, Rate, Note, ColumnCount };

/// A column of numbers, with its range in the unit shown.
struct NumberColumn {
    std::optional<double>* value = nullptr;
    double least = 0.0;
    double most = 0.0;
    double unit = 1.0;
};

/// `teeth` stands in for the cut's own, which is a whole number.
NumberColumn numberIn(LabelledCut& cut, std::optional<double>& teeth, int column, bool inches) {
    constexpr double tiny = 1e-6;
    constexpr double huge = 1e6;
    const double length = inches ? inch : millimetre;
    switch (column) {
    case From:
        return {&cut.observed.from, 0.0, huge};
    case To:
        return {&cut.observed.to, 0.0, huge};
    case Speed:
        return {&cut.observed.speedRpm, minSpeedRpm, maxSpeedRpm};
    case Teeth:
        return {&teeth, 1.0, maxTeeth};
    case Feed:
        return {&cut.observed.feed, tiny, huge, length / secondsPerMinute};
    case Depth:
        return {&cut.observed.depth, tiny, huge, length};
    default:
        return {&cut.rateHz, 1.0, maxRateHz};
    }
}

} // namespace

CutTable::CutTable() : QTableWidget(0, ColumnCount) {
    setAccessibleName(tr("Labelled cuts"));
    setWordWrap(false);
    setTextElideMode(Qt::ElideMiddle);
    setEditTriggers(DoubleClicked | SelectedClicked | EditKeyPressed | AnyKeyPressed);
    setTabKeyNavigation(false);
    setInches(false);
    const int digit = fontMetrics().horizontalAdvance(u'0');
    for (int column = 0; column < ColumnCount; ++column) {
        setColumnWidth(column, std::max(horizontalHeader()->sectionSizeHint(column), 7 * digit));
    }
    setColumnWidth(File, 20 * digit);
    setColumnWidth(Label, 13 * digit);
    horizontalHeader()->setStretchLastSection(true);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    connect(this, &QTableWidget::itemChanged, this, [this](const QTableWidgetItem* cell) { take(*cell); });
    connect(this, &CutTable::edited, this, [this] { setNotes({}); });
}

void CutTable::setInches(bool inches) {
    inches_ = inches;
    const QString unit = inches ? tr("in") : tr("mm");
    setHorizontalHeaderLabels({tr("File"), tr("Label"), tr("From, s"), tr("To, s"), tr("rpm"), tr("Teeth"),
                               tr("Channels"), tr("Feed, %1/min").arg(unit), tr("Depth, %1").arg(unit),
                               tr("Rate, Hz"), tr("Left out because")});
    horizontalHeaderItem(Channels)->setToolTip(
        tr("Names or numbers in the method's order, parted by semicolons"));
    horizontalHeaderItem(Rate)->setToolTip(tr("For a file that states no sample rate"));
    for (int row = 0; row < rowCount(); ++row) {
        showCut(row);
    }
}

void CutTable::add(std::span<const LabelledCut> cuts) {
    for (const LabelledCut& cut : cuts) {
        const QSignalBlocker quiet(this);
        const int row = rowCount();
        cuts_.push_back(cut);
        insertRow(row);
        for (int column = 0; column < ColumnCount; ++column) {
            auto* cell = new QTableWidgetItem;
            cell->setFlags(cell->flags().setFlag(Qt::ItemIsEditable, column > Label && column < Note));
            setItem(row, column, cell);
        }
        auto* label = new Unwheeled<QComboBox>;
        label->setAccessibleName(tr("Label"));
        label->addItems({tr("stable"), tr("chatter"), tr("air")}); // in the order of Outcome
        label->setCurrentIndex(static_cast<int>(cut.observed.outcome));
        setCellWidget(row, Label, label);
        connect(label, &QComboBox::currentIndexChanged, this, [this, cell = item(row, Label)](int index) {
            cuts_[static_cast<std::size_t>(cell->row())].observed.outcome = static_cast<Outcome>(index);
            Q_EMIT edited();
        });
        showCut(row);
    }
    Q_EMIT edited();
}

void CutTable::removeSelected() {
    const int before = rowCount();
    for (int row = before - 1; row >= 0; --row) {
        if (selectionModel()->rowIntersectsSelection(row)) {
            cuts_.erase(cuts_.begin() + row);
            removeRow(row);
        }
    }
    if (rowCount() < before) {
        Q_EMIT edited();
    }
}

void CutTable::setNotes(const QStringList& notes) {
    const QSignalBlocker quiet(this);
    for (int row = 0; row < rowCount(); ++row) {
        item(row, Note)->setText(notes.value(row));
        item(row, Note)->setToolTip(row < notes.size() && !notes[row].isEmpty() ? literalTip(notes[row])
                                                                                : QString());
    }
    // The last column shrinks no further than this, so that a long cause can be scrolled to.
    resizeColumnToContents(Note);
}

void CutTable::showCut(int row) {
    const QSignalBlocker quiet(this);
    LabelledCut& cut = cuts_[static_cast<std::size_t>(row)];
    item(row, File)->setText(QString::fromStdString(cut.file.filename()));
    item(row, File)->setToolTip(literalTip(QString::fromStdString(cut.file)));
    QStringList channels;
    std::ranges::transform(cut.channels, std::back_inserter(channels), &QString::fromStdString);
    item(row, Channels)->setText(channels.join(QLatin1String("; ")));
    std::optional<double> teeth = cut.observed.teeth;
    for (const int column : {From, To, Speed, Teeth, Feed, Depth, Rate}) {
        constexpr int digits = 8;
        const NumberColumn number = numberIn(cut, teeth, column, inches_);
        item(row, column)
            ->setText(*number.value ? shortText(**number.value / number.unit, digits) : QString());
    }
}

QString CutTable::takeNumber(LabelledCut& cut, int column, const QString& text) const {
    std::optional<double> teeth = cut.observed.teeth;
    const NumberColumn number = numberIn(cut, teeth, column, inches_);
    const std::optional<double> value = typedNumber(text);
    const bool whole = column == Teeth;
    if (!text.isEmpty() &&
        (!(value >= number.least && value <= number.most) || (whole && *value != std::floor(*value)))) {
        return (whole ? tr("“%1” is not a whole number from %2 to %3.")
                      : tr("“%1” is not a number from %2 to %3 without a unit or thousands separators."))
            .arg(text, shortText(number.least), fixedText(number.most));
    }
    *number.value = value ? std::optional(*value * number.unit) : std::nullopt;
    cut.observed.teeth = std::optional<int>(teeth);
    return cut.observed.to && cut.observed.from.value_or(0.0) >= *cut.observed.to
               ? tr("The stretch must end after it begins.")
               : QString();
}

void CutTable::take(const QTableWidgetItem& cell) {
    LabelledCut& stored = cuts_[static_cast<std::size_t>(cell.row())];
    LabelledCut cut = stored;
    QString cause;
    if (cell.column() == Channels) {
        // Commas do as well, unless a name needs them.
        const QChar separator = cell.text().contains(u';') ? u';' : u',';
        cut.channels.clear();
        for (const QString& word : cell.text().split(separator)) {
            if (!word.trimmed().isEmpty()) {
                cut.channels.push_back(word.trimmed().toStdString());
            }
        }
    } else {
        cause = takeNumber(cut, cell.column(), cell.text().trimmed());
    }
    if (cause.isEmpty()) {
        stored = cut;
        Q_EMIT edited();
    } else {
        Q_EMIT refused(
            tr("Row %1, %2: %3")
                .arg(QString::number(cell.row() + 1), horizontalHeaderItem(cell.column())->text(), cause));
    }
    showCut(cell.row());
}

} // namespace chatter
