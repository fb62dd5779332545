#include "app/gui/workspaces/tools/history_pane.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/shop/tool_text.h"
#include "app/gui/workspaces/tools/shop_edits.h"
#include "core/shop/composition.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/typed_values.h"

#include <QAction>
#include <QDateTime>
#include <QFileInfo>
#include <QHeaderView>
#include <QInputDialog>
#include <QTreeWidget>

#include <set>

namespace chatter {
namespace {

constexpr std::size_t cutsAtOnce = 200;

QString standingText(const ShopCut& cut, const ChosenTool& tool, bool inches) {
    switch (standingOf(cut, tool)) {
    case CutStanding::Counts:
        break;
    case CutStanding::NoDepth:
        return QObject::tr("no: it lacks a depth");
    case CutStanding::OtherMaterial:
        return QObject::tr("no: in %1").arg(QString::fromStdString(cut.material));
    case CutStanding::OtherBuild:
        return buildsAgree({.stickOut = cut.build.stickOut}, {.stickOut = tool.tool.entry.stickOut})
                   ? QObject::tr("no: another cutter or holder")
                   : QObject::tr("no: at %1 stick-out")
                         .arg(lengthUnit(inches).text(cut.build.stickOut.value()));
    case CutStanding::Simulated:
        return QObject::tr("no: simulated");
    case CutStanding::Real:
        return QObject::tr("not in the simulation");
    }
    return QObject::tr("yes");
}

QStringList historyCells(const ShopCut& kept, const ChosenTool& tool, bool inches) {
    const Observation& cut = kept.cut;
    const SizedUnit length = lengthUnit(inches);
    const std::optional<double> width = widthOf(cut);
    QStringList job;
    for (const std::string& text : {kept.job.job, kept.job.part, kept.job.operatorName}) {
        job << QString::fromStdString(text).simplified();
    }
    job.removeAll(QString());
    const QString judges[] = {QObject::tr("you"), QObject::tr("detector"), QObject::tr("simulated")};
    return {cut.name.empty() ? QString::number(kept.id) : QString::fromStdString(cut.name),
            QDateTime::fromSecsSinceEpoch(kept.time).toString(QStringLiteral("yyyy-MM-dd hh:mm")),
            fixedText(cut.speedRpm.value_or(0.0)),
            cut.depth ? length.number(*cut.depth) : QString(),
            width ? length.number(*width) : QString(),
            outcomeText(cut),
            judges[static_cast<std::size_t>(cut.judge)],
            standingText(kept, tool, inches),
            job.join(QStringLiteral(", ")),
            QFileInfo(QString::fromStdString(kept.recording)).fileName()};
}

bool canBeCounted(const ShopCut& cut, const ChosenTool& tool) {
    const CutStanding standing = standingOf(cut, tool);
    return (standing == CutStanding::OtherBuild || standing == CutStanding::OtherMaterial) &&
           buildsAgree({cut.build.diameter, cut.build.teeth}, buildOf(tool.tool.entry));
}

} // namespace

HistoryPane::HistoryPane(const Workbench& bench, ShopEdits& edits)
    : bench_(bench),
      edits_(edits),
      table_(new QTreeWidget),
      none_(plainLabel(tr("No cuts yet. They land here by themselves while Live listens with this tool."),
                       "caption")) {
    table_->setAccessibleName(tr("Cuts of the tool"));
    table_->setRootIsDecorated(false);
    table_->setUniformRowHeights(true);
    table_->setAllColumnsShowFocus(true);
    table_->setFrameShape(QFrame::NoFrame);
    table_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    none_->setAlignment(Qt::AlignCenter);
    auto* row = new QHBoxLayout;
    open_ = addButton(*row, tr("Open its session"), [this] { openRecording(); });
    open_->setObjectName(QStringLiteral("openCutSession"));
    overrule_ = addButton(*row, tr("Overrule"), [this] {
        change(tr("overrule"), [](ShopCut& kept) {
            Observation& cut = kept.cut;
            cut.outcome = cut.outcome == Outcome::Stable ? Outcome::Chatter : Outcome::Stable;
            cut.judge = cut.judge == Judge::Simulation ? cut.judge : Judge::User;
            cut.chatterHz.reset();
        });
    });
    overrule_->setToolTip(tr("Stable becomes chatter, and chatter stable"));
    depth_ = addButton(*row, tr("Set the depth…"), [this] { askDepth(); });
    count_ = addButton(*row, tr("Count it"), [this] {
        change(tr("count the cuts"), [this](ShopCut& cut) {
            cut.build = buildOf(tool_->tool.entry);
            cut.material = tool_->tool.workMaterial;
        });
    });
    count_->setToolTip(tr("It was made with the tool and material as they are described now"));
    delete_ = addButton(*row, tr("Delete"), [this] {
        std::vector<ShopId> ids;
        std::ranges::transform(selected(), std::back_inserter(ids), &ShopCut::id);
        edits_.remove(ShopPart::Cut, ids);
    });
    delete_->setObjectName(QStringLiteral("deleteCuts"));
    row->addStretch();
    older_ = addButton(*row, tr("Show older"), [this] {
        wanted_ *= 4;
        load();
    });
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 10, 10, 10);
    column->addWidget(table_, 1);
    column->addWidget(none_, 1);
    column->addLayout(row);

    connect(table_, &QTreeWidget::itemSelectionChanged, this, &HistoryPane::showButtons);
    connect(table_, &QTreeWidget::itemActivated, this, &HistoryPane::openRecording);
    connect(&bench.shop.jobs(), &ShopJobs::chosenChanged, this, &HistoryPane::load);
    connect(&bench.inches, &QAction::toggled, this, &HistoryPane::showCuts);
    showCuts();
}

void HistoryPane::showEvent(QShowEvent* /*event*/) {
    load();
}

void HistoryPane::load() {
    const std::shared_ptr<const ChosenTool> tool = bench_.shop.chosen();
    if (!tool || !tool_ || tool->tool.id != tool_->tool.id) {
        wanted_ = cutsAtOnce;
        tool_ = tool;
        cuts_.clear();
        showCuts();
    }
    if (!tool || !isVisible()) {
        return;
    }
    bench_.shop.jobs().read([this, tool, wanted = wanted_](Shop& shop) -> ShopJobs::Delivery {
        std::vector<ShopCut> cuts;
        shop.forCutsOf(tool->tool.id, [&](ShopCut cut) {
            cuts.push_back(std::move(cut));
            return cuts.size() < wanted;
        });
        return [this, tool, cuts = std::move(cuts)] {
            if (tool == bench_.shop.chosen()) {
                tool_ = tool;
                cuts_ = cuts;
                showCuts();
            }
        };
    });
}

void HistoryPane::showCuts() {
    const bool inches = bench_.inches.isChecked();
    const QString unit = lengthUnit(inches).name;
    std::set<ShopId> kept;
    for (const QTreeWidgetItem* item : table_->selectedItems()) {
        kept.insert(item->data(0, Qt::UserRole).toLongLong());
    }
    const QSignalBlocker quiet(table_);
    table_->clear();
    table_->setHeaderLabels({tr("Cut"), tr("Time"), tr("rpm"), tr("Depth, %1").arg(unit),
                             tr("Width, %1").arg(unit), tr("Result"), tr("Said by"), tr("Teaches"), tr("Job"),
                             tr("Session")});
    for (const ShopCut& cut : cuts_) {
        auto* item = new QTreeWidgetItem(table_, historyCells(cut, *tool_, inches));
        item->setData(0, Qt::UserRole, qlonglong{cut.id});
        item->setSelected(kept.contains(cut.id));
        item->setToolTip(item->columnCount() - 1, literalTip(QString::fromStdString(cut.recording)));
    }
    table_->setVisible(!cuts_.empty());
    none_->setVisible(cuts_.empty());
    older_->setVisible(!cuts_.empty() && cuts_.size() == wanted_);
    showButtons();
}

void HistoryPane::showButtons() {
    const std::vector<ShopCut> cuts = selected();
    open_->setEnabled(cuts.size() == 1 && !cuts.front().recording.empty());
    open_->setToolTip(tr("A cut has a session if Live was recording"));
    for (QPushButton* button : {overrule_, depth_, delete_}) {
        button->setEnabled(!cuts.empty());
    }
    count_->setVisible(!cuts.empty() && std::ranges::all_of(cuts, [&](const ShopCut& cut) {
        return canBeCounted(cut, *tool_);
    }));
}

std::vector<ShopCut> HistoryPane::selected() const {
    std::vector<ShopCut> cuts;
    for (const QModelIndex& index : table_->selectionModel()->selectedRows()) {
        cuts.push_back(cuts_.at(static_cast<std::size_t>(index.row())));
    }
    return cuts;
}

void HistoryPane::change(const QString& what, const std::function<void(ShopCut&)>& edit) {
    std::vector<std::pair<ShopCut, ShopCut>> cuts;
    for (const ShopCut& cut : selected()) {
        edit(cuts.emplace_back(cut, cut).second);
    }
    edits_.changeCuts(what, std::move(cuts));
}

void HistoryPane::openRecording() {
    if (const std::vector<ShopCut> cuts = selected(); cuts.size() == 1 && !cuts.front().recording.empty()) {
        Q_EMIT bench_.requests.reviewWanted(QString::fromStdString(cuts.front().recording),
                                            cuts.front().cut.from.value_or(0.0));
    }
}

void HistoryPane::askDepth() {
    const SizedUnit length = lengthUnit(bench_.inches.isChecked());
    const QString text =
        QInputDialog::getText(this, tr("Depth of the cuts"), tr("Depth, %1").arg(length.name));
    const TypedValues typed = typedValues(text, length);
    constexpr double deepest = 1.0;
    if (typed.values.size() == 1 && typed.values.front() >= micrometre && typed.values.front() <= deepest) {
        change(tr("set the depth"), [&](ShopCut& cut) { cut.cut.depth = typed.values.front(); });
    } else if (!text.isEmpty()) {
        bench_.notices.tell(
            typed.problem.isEmpty()
                ? tr("“%1” is no depth. Give one above 0 and up to %2.").arg(text, length.text(deepest))
                : typed.problem);
    }
}

} // namespace chatter
