#include "app/gui/workspaces/tools/best_pane.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/scroll_area.h"
#include "app/gui/workspaces/tools/tool_chart.h"
#include "core/process/predicted_modes.h"

#include <QHeaderView>
#include <QTreeWidget>

namespace chatter {

BestPane::BestPane(const ToolChart& chart, const std::function<void()>& findBest)
    : chart_(chart), table_(new QTreeWidget), words_(plainLabel({}, "caption")) {
    table_->setAccessibleName(tr("Best cuts of the tool"));
    table_->setRootIsDecorated(false);
    table_->setSelectionMode(QAbstractItemView::NoSelection);
    table_->setFocusPolicy(Qt::NoFocus);
    table_->setFrameShape(QFrame::NoFrame);
    table_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    table_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    table_->header()->setMinimumSectionSize(1);
    table_->header()->setStretchLastSection(false);
    table_->setStyleSheet(
        QStringLiteral("QTreeView::item { padding: 3px 0 } QHeaderView { background: transparent } "
                       "QHeaderView::section { background: transparent; border: none; padding: 2px 3px }"));
    table_->header()->setDefaultAlignment(Qt::AlignRight | Qt::AlignTop);
    table_->header()->setSectionResizeMode(QHeaderView::Stretch);
    words_->setObjectName(QStringLiteral("toolBasis"));
    words_->setAlignment(Qt::AlignTop);

    auto* below = new QHBoxLayout;
    below->addWidget(words_, 1);
    find_ = addButton(*below, tr("Find the best cut"), findBest);
    find_->setObjectName(QStringLiteral("findBest"));
    find_->setProperty("primary", true);
    below->setAlignment(find_, Qt::AlignTop);
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(10, 6, 10, 6);
    column->addWidget(table_);
    column->addLayout(below, 1);
    QScrollArea* scroll = scrollArea(content);
    auto* whole = new QVBoxLayout(this);
    whole->setContentsMargins({});
    whole->addWidget(scroll);
    connect(&chart, &ToolChart::changed, this, &BestPane::showLesson);
    showLesson();
}

void BestPane::showLesson() {
    const ToolLesson* lesson = chart_.lesson();
    // The numbers of another tool, or of the tool as it was, must not stand here meanwhile.
    table_->clear();
    table_->setVisible(lesson != nullptr);
    find_->setVisible(lesson != nullptr && lesson->proposal.next);
    if (lesson == nullptr) {
        words_->setText(chart_.failure().empty() ? tr("Working out the best cuts…")
                                                 : inWords(chart_.failure()));
        return;
    }
    const CardTable cuts = cutTable(lesson->card);
    table_->setColumnCount(static_cast<int>(cuts.heads.size()));
    table_->setHeaderLabels(cuts.heads);
    table_->headerItem()->setData(0, Qt::TextAlignmentRole, (Qt::AlignLeft | Qt::AlignTop).toInt());
    int height = table_->header()->sizeHint().height();
    for (const QStringList& cells : cuts.rows) {
        const bool none = cells.value(2).isEmpty();
        auto* row = new QTreeWidgetItem(
            table_, none ? QStringList{tr("%1: %2").arg(cells.value(0), cells.value(1))} : cells);
        row->setFirstColumnSpanned(none);
        for (int column = 1; column < row->columnCount(); ++column) {
            row->setData(column, Qt::TextAlignmentRole, (Qt::AlignRight | Qt::AlignVCenter).toInt());
        }
        height += table_->sizeHintForRow(table_->indexOfTopLevelItem(row));
    }
    table_->setFixedHeight(height + 2);
    const QString lead = lesson->tool->taught.empty() && hasPredictedModes(*lesson->tool->setup)
                             ? tr("These depths are very cautious, as the tool has made no cut. A few test "
                                  "cuts as a rule find several times as much.")
                             : tr("Speeds to avoid. %1").arg(avoidText(lesson->card).replace(u'\n', u' '));
    words_->setText(lead + u'\n' + basisText(lesson->card).replace(u'\n', u' '));
}

} // namespace chatter
