#include "app/gui/workspaces/tools/tools_workspace.h"

#include "app/gui/shared/parts/card_output.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/shared/shop/cut_choice.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/shop/tool_text.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/tools/best_pane.h"
#include "app/gui/workspaces/tools/guide_pane.h"
#include "app/gui/workspaces/tools/history_pane.h"
#include "app/gui/workspaces/tools/tool_list.h"
#include "core/process/structure_edit.h"
#include "core/shop/composition.h"

#include <QMenu>
#include <QStackedWidget>
#include <QTabWidget>

namespace chatter {
namespace {

enum ToolsTab { BestTab, GuideTab, HistoryTab };

} // namespace

ToolsWorkspace::ToolsWorkspace(const Workbench& bench)
    : Workspace(bench),
      edits_(bench.shop.jobs()),
      commands_(bench, edits_, this),
      menu_(new QMenu(tr("&Shop"), this)),
      pages_(new QStackedWidget),
      beginning_(plainLabel({})),
      heading_(plainLabel({}, "heading")),
      summary_(plainLabel({}, "caption")),
      remark_(plainLabel({}, "remark")),
      cut_(new CutChoice(bench.shop, bench.inches, bench.notices)),
      tabs_(new QTabWidget),
      guide_(new GuidePane(bench, chart_)),
      plot_(new ChartPlot(tr("Chart of the tool"))) {
    createMenu();
    pages_->addWidget(createBeginning());
    pages_->addWidget(createToolPage());
    auto* whole = new QVBoxLayout(this);
    whole->setContentsMargins({});
    whole->addWidget(
        splitter("tools", Qt::Horizontal, {{new ToolListPane(bench, commands_), 24}, {pages_, 76}}));

    connect(&bench.shop, &ShopLink::machineChanged, this, &ToolsWorkspace::showShop);
    connect(&bench.shop, &ShopLink::useChanged, this, &ToolsWorkspace::showTool);
    connect(&bench.shop.jobs(), &ShopJobs::chosenChanged, this, &ToolsWorkspace::showTool);
    connect(&bench.liveRun.engine(), &Engine::finished, this, &ToolsWorkspace::showTool);
    connect(&bench.inches, &QAction::toggled, this, &ToolsWorkspace::showTool);
    connect(&bench.document.history(), &QUndoStack::cleanChanged, this, &ToolsWorkspace::showTool);
    connect(&chart_, &ToolChart::changed, this, &ToolsWorkspace::showChart);
    connect(guide_, &GuidePane::wantsView, this, &Workspace::showRequested);
    connect(guide_, &GuidePane::cardWanted, this, [this] { outputCard(true); });
    connect(&bench.requests, &WorkspaceRequests::toolsWanted, this, [this] {
        Q_EMIT showRequested();
        bench_.shop.jobs().afterwards([this] {
            if (bench_.shop.catalogue().tools.empty()) {
                commands_.addTool();
            }
        });
    });
    showShop();
    showTool();
    showChart();
}

QString ToolsWorkspace::title() const {
    return bench_.shop.chosen() ? QString::fromStdString(bench_.shop.chosen()->title()) : QString();
}

Workspace::Claim ToolsWorkspace::claim(const QString& file, bool inView) const {
    const auto endsIn = [&](const QStringList& endings) {
        return std::ranges::any_of(
            endings, [&](const QString& end) { return file.endsWith(end, Qt::CaseInsensitive); });
    };
    if (endsIn({QStringLiteral(".tbl"), QStringLiteral(".tools")})) {
        return Claim::Own;
    }
    return inView && endsIn({QStringLiteral(".csv"), QStringLiteral(".xlsx"), QStringLiteral(".json")})
               ? Claim::InView
               : Claim::None;
}

void ToolsWorkspace::open(const QStringList& files, const CutConditions& /*given*/) {
    Q_EMIT showRequested();
    bench_.shop.jobs().afterwards([this, file = files.first()] { commands_.importFile(file); });
}

void ToolsWorkspace::showEvent(QShowEvent* /*event*/) {
    showTool();
}

QWidget* ToolsWorkspace::createBeginning() {
    auto* page = new QWidget;
    beginning_->setObjectName(QStringLiteral("toolsBeginning"));
    beginning_->setAlignment(Qt::AlignCenter);
    beginning_->setContentsMargins(120, 0, 120, 10);
    auto* column = new QVBoxLayout(page);
    column->addStretch();
    column->addWidget(beginning_);
    begin_ = addButton(*column, {}, [this] { commands_.addTool(); });
    begin_->setObjectName(QStringLiteral("beginShop"));
    begin_->setProperty("primary", true);
    column->setAlignment(begin_, Qt::AlignHCenter);
    column->addStretch();
    return page;
}

QWidget* ToolsWorkspace::createToolPage() {
    auto* page = new QWidget;
    heading_->setObjectName(QStringLiteral("toolHeading"));
    heading_->setStyleSheet(QStringLiteral("font-size: 14pt"));
    summary_->setObjectName(QStringLiteral("toolSummary"));
    remark_->setObjectName(QStringLiteral("toolRemark"));
    auto* top = new QHBoxLayout;
    top->addWidget(heading_, 1);
    addButton(*top, tr("Edit the t&ool…"), [this] {
        commands_.editTool();
    })->setObjectName(QStringLiteral("editTool"));
    addButton(*top, tr("Use in Live"), [this] {
        bench_.shop.chooseForLive(bench_.shop.chosen()->tool.id);
        Q_EMIT bench_.requests.liveWanted();
    })->setObjectName(QStringLiteral("useInLive"));
    print_ = addButton(*top, tr("&Print the card…"), [this] { outputCard(true); });
    print_->setObjectName(QStringLiteral("printCard"));
    auto* second = new QHBoxLayout;
    second->addWidget(summary_, 1);
    second->addWidget(cut_);

    tabs_->setObjectName(QStringLiteral("toolTabs"));
    tabs_->addTab(new BestPane(chart_, [this] { tabs_->setCurrentIndex(GuideTab); }), tr("Best cuts"));
    tabs_->addTab(guide_, tr("Find the best cut"));
    tabs_->addTab(new HistoryPane(bench_, edits_), tr("History"));
    plot_->setObjectName(QStringLiteral("toolChart"));
    connect(plot_, &ChartPlot::pointMoved, this, [this] { plot_->setPoint(std::nullopt); });

    auto* column = new QVBoxLayout(page);
    column->setContentsMargins({});
    column->addLayout(top);
    column->addLayout(second);
    column->addWidget(remark_);
    column->addWidget(splitter("tool", Qt::Vertical, {{tabs_, 43}, {plot_, 57}}), 1);
    return page;
}

void ToolsWorkspace::createMenu() {
    const auto add = [this](const QString& text, const auto& act) {
        return menu_->addAction(text, this, [this, act] {
            Q_EMIT showRequested();
            std::invoke(act, commands_);
        });
    };
    add(tr("Add a &machine…"), [](ShopCommands& commands) { commands.addMachine(); });
    ofMachine_ << add(tr("Edit the mac&hine…"), &ShopCommands::editMachine)
               << add(tr("Delete the machine"), &ShopCommands::deleteMachine);
    menu_->addSeparator();
    add(tr("&Add a tool…"), &ShopCommands::addTool);
    ofTool_ << add(tr("Add a tool &like this one…"), &ShopCommands::copyTool)
            << add(tr("&Edit the tool…"), &ShopCommands::editTool)
            << add(tr("&Delete the tool"), &ShopCommands::deleteTool);
    QMenu* deleted = menu_->addMenu(tr("&Restore what was deleted"));
    deleted->setEnabled(false);
    connect(menu_, &QMenu::aboutToShow, this, [this, deleted] {
        if (!bench_.shop.jobs().file().empty()) {
            commands_.listDeleted(*deleted);
        }
    });
    menu_->addSeparator();
    ofLesson_ << menu_->addAction(tr("&Print the card…"), QKeySequence::Print, this,
                                  [this] { outputCard(true); })
              << menu_->addAction(tr("&Save the card as PDF…"), this, [this] { outputCard(false); })
              << menu_->addAction(tr("Write test cuts as &G-code…"), this, [this] {
                     tabs_->setCurrentIndex(GuideTab);
                     guide_->writeProgram();
                 });
    menu_->addSeparator();
    add(tr("&Import tools or a setup…"), [](ShopCommands& commands) { commands.importFile(); });
    ofMachine_ << add(tr("Export the tools as &CSV…"), &ShopCommands::exportTools);
    ofLesson_ << add(tr("E&xport the tool as a setup…"), &ShopCommands::exportSetup);
    add(tr("Use another shop &file…"), &ShopCommands::chooseShopFile);
}

void ToolsWorkspace::showShop() {
    const ShopMachine* machine = bench_.shop.machine();
    const bool hasTools = machine != nullptr && std::ranges::count(bench_.shop.catalogue().tools, machine->id,
                                                                   &ToolRow::machine) > 0;
    for (QAction* action : std::as_const(ofMachine_)) {
        action->setEnabled(machine != nullptr);
    }
    begin_->setVisible(!hasTools);
    begin_->setText(machine == nullptr ? tr("Add my machine") : tr("Add a tool"));
    if (machine == nullptr) {
        beginning_->setText(
            tr("Describe a machine and its tools, and ChatterScope remembers what each cut teaches. "
               "It then finds the speeds and depths that remove the most without chatter.\n\n"
               "You need a caliper, and no hammer."));
    } else {
        beginning_->setText(
            hasTools
                ? tr("Choose a tool on the left.")
                : tr("%1 has no tools yet. Add one, or import a list from a spreadsheet, LinuxCNC or Fusion.")
                      .arg(QString::fromStdString(machine->name)));
    }
}

void ToolsWorkspace::showTool() {
    const std::shared_ptr<const ChosenTool>& tool = bench_.shop.chosen();
    const bool inches = bench_.inches.isChecked();
    for (QAction* action : std::as_const(ofTool_)) {
        action->setEnabled(tool != nullptr);
    }
    pages_->setCurrentIndex(tool ? 1 : 0);
    cut_->setTool(tool);
    if (tool) {
        heading_->setText(title());
        summary_->setText(toolSummary(*tool, inches));
        showText(*remark_, remarkText());
        for (const int tab : {BestTab, GuideTab}) {
            tabs_->setTabEnabled(tab, tool->setup != nullptr);
        }
    }
    // Out of view it learns only for a guide that is listening.
    if (isVisible() || guide_->listening()) {
        chart_.learn(tool, inches);
    }
    showChart();
    Q_EMIT titleChanged();
}

QString ToolsWorkspace::remarkText() const {
    const ShopLink& shop = bench_.shop;
    const ChosenTool& tool = *shop.chosen();
    QStringList remarks;
    if (!tool.setup) {
        remarks << tr("%1 Press “Edit the tool”.").arg(inWords(tool.lack));
    }
    if (tool.machine.simulated) {
        remarks << tr("SIMULATED: these numbers are for practice. Edit the machine to cut for real.");
    }
    if (tool.setup && hasExampleModes(*tool.setup)) {
        remarks << tr("EXAMPLE: its modes are an example's, and not this tool's.");
    }
    if (tool.setup && tool.taught.empty() && tool.setAside > 0) {
        remarks << tr("Its cuts so far were made with another stick-out, holder or material, so it starts "
                      "cautiously again. "
                      "They count when you go back.");
    }
    if (tapsAreOutdated(tool.tool)) {
        remarks << tr(
            "Its taps were made with another stick-out, holder or cutter, so its modes are predicted.");
    }
    if (bench_.document.tool() == tool.tool.id && bench_.document.modified()) {
        remarks << tr("What you changed in Stability or Tap test counts here after File > Save setup.");
    }
    if (shop.inUse() && shop.ofLive()->tool.id != tool.tool.id) {
        remarks << tr("Live goes on with %1.").arg(QString::fromStdString(shop.ofLive()->title()));
    }
    return remarks.join(u' ');
}

void ToolsWorkspace::showChart() {
    const std::shared_ptr<const ChosenTool>& tool = bench_.shop.chosen();
    const ToolLesson* lesson = chart_.lesson();
    const bool current =
        lesson != nullptr && tool && lesson->tool->tool == tool->tool && lesson->tool->taught == tool->taught;
    print_->setEnabled(current);
    for (QAction* action : std::as_const(ofLesson_)) {
        action->setEnabled(current);
    }
    if (current && lesson->figure.chart) {
        if (plot_->chart() != lesson->figure.chart) {
            showFigure(*plot_, lesson->figure, false, lesson->card.inches);
        }
        plotted_ = tool->tool;
    } else if (tool && plotted_ == tool->tool && lesson == nullptr && chart_.failure().empty()) {
        plot_->setNote(tr("Learning…"));
        return;
    } else {
        plot_->setChart(nullptr, {});
        plot_->setMeasuredCuts({});
        plot_->setProposal({}, {});
        plot_->setHint(tool && tool->setup && lesson == nullptr && chart_.failure().empty() ? tr("Learning…")
                                                                                            : tr("No chart"));
    }
    plot_->setNote({});
}

void ToolsWorkspace::outputCard(bool print) {
    if (const ToolLesson* lesson = chart_.lesson()) {
        CardContents card = lesson->card;
        card.names.job = bench_.liveRun.job().job;
        (print ? printCard : saveCard)(window(), card, bench_.notices);
    }
}

} // namespace chatter
