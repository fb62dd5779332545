#include "app/gui/shared/devices/import_dialog.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/column_memory.h"
#include "core/base/error.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/controls/number_field.h"
#include "widgets/look/sentence_text.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>

#include <algorithm>

namespace chatter {
namespace {

enum GridRow { UseRow, UnitRow, FirstSampleRow };

QStringList usualUnits(ColumnUse use) {
    switch (use) {
    case ColumnUse::Time:
        return {QStringLiteral("s"), QStringLiteral("ms"), QStringLiteral("µs"), QStringLiteral("ns")};
    case ColumnUse::Speed:
        return {QStringLiteral("rpm"), QStringLiteral("Hz"), QStringLiteral("rad/s")};
    case ColumnUse::Sensor:
        return {QStringLiteral("g"),  QStringLiteral("m/s²"), QStringLiteral("N"),
                QStringLiteral("Pa"), QStringLiteral("V"),    QStringLiteral("µm")};
    case ColumnUse::LeftOut:
        break;
    }
    return {};
}

} // namespace

ImportDialog::ImportDialog(const QString& file, std::function<void()> open, QWidget* parent)
    : QDialog(parent),
      sheets_(new QComboBox),
      grid_(new QTableWidget),
      rate_(new NumberField(tr("Sample rate"), 1.0, maxRateHz, 2)),
      hint_(plainLabel(tr("Reading the first rows…"))),
      open_(new QPushButton(tr("&Open"))),
      forget_(new QPushButton(tr("&Forget and open"))),
      reading_(JobRunner::Overtaken::Cancelled,
               [this](const Message& failure) { hint_->setText(inWords(failure)); }) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Columns of %1").arg(QFileInfo(file).fileName()));
    grid_->setAccessibleName(tr("Columns"));
    grid_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    grid_->setSelectionMode(QAbstractItemView::NoSelection);
    grid_->setTabKeyNavigation(false);
    grid_->horizontalHeader()->setDefaultSectionSize(fontMetrics().averageCharWidth() * 24);
    hint_->setObjectName(QStringLiteral("importHint"));
    forget_->setToolTip(tr("Let the program work the columns out again"));
    forget_->hide();
    open_->setEnabled(false);
    open_->setProperty("primary", true);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(open_, QDialogButtonBox::AcceptRole);
    buttons->addButton(forget_, QDialogButtonBox::ResetRole);
    auto* form = new QFormLayout(this);
    form->addRow(tr("&Sheet"), sheets_);
    form->setRowVisible(sheets_, false);
    form->addRow(grid_);
    rate_->setMinimumWidth(fontMetrics().averageCharWidth() * 34);
    form->addRow(tr("Sample &rate (Hz)"), rate_);
    form->addRow(hint_);
    form->addRow(buttons);
    open_->setDefault(true);

    connect(buttons, &QDialogButtonBox::accepted, this, &ImportDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(forget_, &QPushButton::clicked, this, [this] {
        forgetColumns(shownTable().heading);
        QDialog::accept();
    });
    connect(this, &QDialog::accepted, parent, std::move(open), Qt::QueuedConnection);
    connect(sheets_, &QComboBox::activated, this, &ImportDialog::showSheet);
    connect(rate_, &NumberField::valueChanged, this, &ImportDialog::check);
    connect(rate_, &NumberField::refused, hint_, &QLabel::setText);
    reading_.run([this, path = QFileInfo(file).filesystemAbsoluteFilePath()](
                     const std::stop_token&) -> JobRunner::Delivery {
        return [this, tables = previewTables(path)] { showTables(tables); };
    });
    resize(fontMetrics().averageCharWidth() * 110, fontMetrics().height() * 30);
    QDialog::open();
}

const TablePreview& ImportDialog::shownTable() const {
    return tables_.at(static_cast<std::size_t>(sheets_->currentIndex()));
}

void ImportDialog::showTables(std::vector<TablePreview> tables) {
    tables_ = std::move(tables);
    for (const TablePreview& table : tables_) {
        sheets_->addItem(QString::fromStdString(table.sheet));
        if (const auto choice = recallColumns(table.heading); choice && choice->sheet == table.sheet) {
            sheets_->setCurrentIndex(sheets_->count() - 1);
        }
    }
    static_cast<QFormLayout*>(layout())->setRowVisible(sheets_, tables_.size() > 1);
    showSheet();
}

void ImportDialog::showSheet() {
    const TablePreview& table = shownTable();
    std::optional<ColumnChoice> remembered = recallColumns(table.heading);
    if (remembered && remembered->columns.size() != table.guess.size()) {
        remembered.reset();
    }
    const ColumnChoice choice = remembered.value_or(ColumnChoice{table.guess});
    forget_->setVisible(remembered.has_value());
    rate_->setValue(choice.rateHz);
    grid_->clear();
    grid_->setColumnCount(static_cast<int>(table.names.size()));
    grid_->setRowCount(FirstSampleRow + static_cast<int>(table.rows.size()));
    QStringList rowNames{tr("Use as"), tr("Unit")};
    for (const std::vector<std::string>& cells : table.rows) {
        for (std::size_t column = 0; column < std::min(cells.size(), table.names.size()); ++column) {
            grid_->setItem(static_cast<int>(rowNames.size()), static_cast<int>(column),
                           new QTableWidgetItem(QString::fromStdString(cells[column])));
        }
        rowNames << QString::number(rowNames.size() - FirstSampleRow + 1);
    }
    grid_->setVerticalHeaderLabels(rowNames);
    for (int column = 0; const PlannedColumn& planned : choice.columns) {
        addColumn(column++, planned);
    }
    grid_->resizeRowToContents(UseRow);
    grid_->resizeRowToContents(UnitRow);
    check();
}

void ImportDialog::addColumn(int column, const PlannedColumn& planned) {
    const std::string& given = shownTable().names[static_cast<std::size_t>(column)];
    const QString name = given.empty() ? tr("Column %1").arg(column + 1) : QString::fromStdString(given);
    grid_->setHorizontalHeaderItem(column, new QTableWidgetItem(name));
    auto* use = new QComboBox;
    use->setAccessibleName(tr("Use of %1").arg(name));
    use->addItems({tr("Sensor"), tr("Time"), tr("Spindle speed"), tr("Leave out")}); // as in ColumnUse
    use->setCurrentIndex(static_cast<int>(planned.use));
    auto* unit = new QComboBox;
    unit->setAccessibleName(tr("Unit of %1").arg(name));
    unit->setEditable(true);
    unit->setInsertPolicy(QComboBox::NoInsert);
    const auto listUnits = [use, unit](const QString& shown) {
        const auto chosen = static_cast<ColumnUse>(use->currentIndex());
        unit->clear();
        unit->addItems(usualUnits(chosen));
        unit->setEditText(shown.isEmpty() && chosen == ColumnUse::Speed ? unit->itemText(0) : shown);
        unit->setEnabled(chosen != ColumnUse::LeftOut);
    };
    listUnits(QString::fromStdString(planned.unit));
    grid_->setCellWidget(UseRow, column, use);
    grid_->setCellWidget(UnitRow, column, unit);
    const PlannedColumn guess = shownTable().guess[static_cast<std::size_t>(column)];
    connect(use, &QComboBox::currentIndexChanged, this, [this, listUnits, guess] {
        listUnits(QString::fromStdString(guess.unit));
        check();
    });
    connect(unit, &QComboBox::editTextChanged, this, &ImportDialog::check);
}

ColumnPlan ImportDialog::plan() const {
    ColumnPlan plan;
    for (int column = 0; column < grid_->columnCount(); ++column) {
        const auto use = static_cast<ColumnUse>(
            static_cast<QComboBox*>(grid_->cellWidget(UseRow, column))->currentIndex());
        const QString unit =
            static_cast<QComboBox*>(grid_->cellWidget(UnitRow, column))->currentText().trimmed();
        plan.push_back({use, use == ColumnUse::LeftOut ? "" : unit.toStdString()});
    }
    return plan;
}

void ImportDialog::check() {
    if (tables_.empty() || grid_->cellWidget(UnitRow, grid_->columnCount() - 1) == nullptr) {
        return;
    }
    const ColumnPlan columns = plan();
    const bool hasTime = std::ranges::count(columns, ColumnUse::Time, &PlannedColumn::use) > 0;
    rate_->setPlaceholderText(hasTime ? tr("From the time column")
                                      : tr("Needed, unless the file's header states it"));
    try {
        checkColumnPlan(columns);
        const bool isNamed = !std::ranges::all_of(shownTable().names, &std::string::empty);
        hint_->setText(isNamed
                           ? tr("This is remembered for every file with the same column names, and so is a "
                                "rate that you type.")
                           : tr("These columns have no names, so this is remembered for this file alone."));
        open_->setEnabled(true);
    } catch (const UsageError& fault) {
        hint_->setText(tr("Not yet: %1.").arg(inWords(fault.message())));
        open_->setEnabled(false);
    }
}

void ImportDialog::accept() {
    // The field takes its text when it loses the focus.
    open_->setFocus();
    if (open_->isEnabled() && !rate_->property("invalid").toBool()) {
        rememberColumns(shownTable().heading, {plan(), rate_->value(), shownTable().sheet});
        QDialog::accept();
    }
}

void offerColumns(NoticeBar& notices, const QString& file, std::function<void()> open) {
    if (!file.isEmpty() && !notices.text().isEmpty() &&
        mayBeTable(QFileInfo(file).filesystemAbsoluteFilePath())) {
        notices.offer(ImportDialog::tr("Columns…"), [&notices, file, open = std::move(open)] {
            new ImportDialog(file, open, notices.window());
        });
    }
}

} // namespace chatter
