#include "app/gui/workspaces/tools/tool_list.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/workspaces/tools/shop_commands.h"

#include <QComboBox>
#include <QHeaderView>
#include <QLineEdit>
#include <QScopedValueRollback>
#include <QSortFilterProxyModel>
#include <QTreeView>

namespace chatter {

class ToolListModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    [[nodiscard]] const std::vector<ToolRow>& rows() const { return rows_; }

    void setRows(std::vector<ToolRow> rows) {
        // While only counts and names change, the view keeps its place.
        if (std::ranges::equal(rows, rows_, {}, &ToolRow::id, &ToolRow::id) && !rows.empty()) {
            rows_ = std::move(rows);
            Q_EMIT dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
            return;
        }
        beginResetModel();
        rows_ = std::move(rows);
        endResetModel();
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(rows_.size());
    }

    [[nodiscard]] int columnCount(const QModelIndex& /*parent*/) const override { return 3; }

    [[nodiscard]] QVariant headerData(int section, Qt::Orientation /*way*/, int role) const override {
        return role == Qt::DisplayRole ? QStringList{tr("T"), tr("Tool"), tr("Cuts")}.value(section)
                                       : QVariant();
    }

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override {
        const ToolRow& row = rows_.at(static_cast<std::size_t>(index.row()));
        if (role == Qt::ToolTipRole) {
            return literalTip(QString::fromStdString(toolTitle(row.number, row.name)));
        }
        if (role != Qt::DisplayRole) {
            return {};
        }
        if (index.column() == 0) {
            return row.number ? QStringLiteral("T%1").arg(*row.number) : QString();
        }
        return index.column() == 1 ? QString::fromStdString(row.name)
                                   : (row.cuts > 0 ? QString::number(row.cuts) : QString());
    }

private:
    std::vector<ToolRow> rows_;
};

ToolListPane::ToolListPane(const Workbench& bench, ShopCommands& commands)
    : shop_(bench.shop),
      machines_(new QComboBox),
      search_(new QLineEdit),
      model_(new ToolListModel(this)),
      found_(new QSortFilterProxyModel(this)),
      view_(new QTreeView) {
    machines_->setAccessibleName(tr("Machine of the list"));
    machines_->setPlaceholderText(tr("No machine yet"));
    machines_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    search_->setAccessibleName(tr("Find a tool"));
    search_->setPlaceholderText(tr("Find a tool"));
    search_->setClearButtonEnabled(true);
    found_->setSourceModel(model_);
    found_->setFilterKeyColumn(-1);
    found_->setFilterCaseSensitivity(Qt::CaseInsensitive);
    view_->setAccessibleName(tr("Tools"));
    view_->setModel(found_);
    view_->setRootIsDecorated(false);
    view_->setUniformRowHeights(true);
    view_->setAllColumnsShowFocus(true);
    view_->setFrameShape(QFrame::NoFrame);
    view_->setStyleSheet(QStringLiteral("QTreeView::item { padding: 4px 0 }"));
    view_->header()->setStretchLastSection(false);
    view_->header()->setSectionResizeMode(1, QHeaderView::Stretch);
    for (const int column : {0, 2}) {
        view_->setColumnWidth(column, 6 * fontMetrics().horizontalAdvance(u'0'));
    }

    auto* top = new QHBoxLayout;
    top->addWidget(machines_, 1);
    editMachine_ = addButton(*top, tr("Edit…"), [&commands] { commands.editMachine(); });
    editMachine_->setAccessibleName(tr("Edit the machine"));
    auto* bottom = new QHBoxLayout;
    addButton(*bottom, tr("&Add a tool…"), [&commands] {
        commands.addTool();
    })->setObjectName(QStringLiteral("addTool"));
    addButton(*bottom, tr("&Import…"), [&commands] { commands.importFile(); });
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addLayout(top);
    column->addWidget(search_);
    column->addWidget(view_, 1);
    column->addLayout(bottom);

    connect(machines_, &QComboBox::activated, this, [this, &commands] {
        const ShopId id = machines_->currentData().toLongLong();
        id == 0 ? commands.addMachine() : shop_.showMachine(id);
        showMachines();
    });
    connect(search_, &QLineEdit::textChanged, this, [this](const QString& text) {
        const QScopedValueRollback quiet(showing_, true);
        found_->setFilterFixedString(text.trimmed());
        showChosen();
    });
    connect(view_->selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        if (const QModelIndexList rows = view_->selectionModel()->selectedRows();
            !showing_ && !rows.isEmpty()) {
            shop_.choose(
                model_->rows().at(static_cast<std::size_t>(found_->mapToSource(rows.first()).row())).id);
        }
    });
    connect(view_, &QTreeView::doubleClicked, this,
            [this, &commands] { shop_.jobs().afterwards([&commands] { commands.editTool(); }); });
    connect(&shop_, &ShopLink::machineChanged, this, &ToolListPane::showMachines);
    connect(&shop_.jobs(), &ShopJobs::chosenChanged, this, &ToolListPane::showChosen);
    showMachines();
}

void ToolListPane::showMachines() {
    constexpr std::size_t mostWithoutSearch = 15;
    const QScopedValueRollback quiet(showing_, true);
    const ShopMachine* shown = shop_.machine();
    machines_->clear();
    for (const ShopMachine& machine : shop_.catalogue().machines) {
        const QString name = QString::fromStdString(machine.name);
        machines_->addItem(machine.simulated ? tr("%1 (simulated)").arg(name) : name, qlonglong{machine.id});
    }
    machines_->addItem(tr("Add a machine…"), qlonglong{0});
    machines_->setCurrentIndex(shown != nullptr ? machines_->findData(qlonglong{shown->id}) : -1);
    editMachine_->setEnabled(shown != nullptr);

    std::vector<ToolRow> rows;
    std::ranges::copy_if(shop_.catalogue().tools, std::back_inserter(rows),
                         [&](const ToolRow& row) { return shown != nullptr && row.machine == shown->id; });
    search_->setVisible(rows.size() > mostWithoutSearch || !search_->text().isEmpty());
    model_->setRows(std::move(rows));
    showChosen();
}

void ToolListPane::showChosen() {
    const QScopedValueRollback quiet(showing_, true);
    const std::vector<ToolRow>& rows = model_->rows();
    const auto found = std::ranges::find(rows, shop_.chosen() ? shop_.chosen()->tool.id : 0, &ToolRow::id);
    const QModelIndex index = found_->mapFromSource(model_->index(static_cast<int>(found - rows.begin()), 0));
    if (!index.isValid()) {
        view_->clearSelection();
    } else if (!view_->selectionModel()->isRowSelected(index.row())) {
        view_->setCurrentIndex(index);
    }
}

} // namespace chatter
