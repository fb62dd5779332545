#include "app/gui/workspaces/live/tool_bar.h"

#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/job_dialog.h"
#include "app/gui/shared/shop/cut_choice.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/shop/tool_text.h"
#include "app/gui/shared/state/live_run.h"
#include "core/process/engagement.h"
#include "core/process/machine_load.h"
#include "core/process/values.h"
#include "widgets/controls/notice_bar.h"

#include <QBoxLayout>
#include <QComboBox>

namespace chatter {
namespace {

QComboBox* choiceOf(const QString& name, int letters) {
    auto* box = new QComboBox;
    box->setAccessibleName(name);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(letters);
    box->setMaxVisibleItems(24);
    return box;
}

/// One that a catalogue might propose.
OperatingPoint boldCut(const Setup& setup) {
    constexpr double inTurning = 2.0 * millimetre;
    constexpr double mostRpm = 12'000.0;
    const Interval speeds = advisableSpeedsRpm(setup);
    const std::vector<double> gears = gearsWithin(setup.machine, speeds);
    const double speedRpm = std::max(speeds.low, roundedToDigits(0.9 * std::min(speeds.high, mostRpm), 2));
    const std::optional<double> reach = toolReach(setup);
    return {gears.empty() ? speedRpm : gears[gears.size() / 2],
            reach ? std::min(*reach, engagementOf(setup).diameter.value() / 2.0) : inTurning};
}

} // namespace

ToolBar::ToolBar(const Workbench& bench, QWidget* parent)
    : QWidget(parent),
      bench_(bench),
      machines_(choiceOf(tr("Machine in use"), 8)),
      tools_(choiceOf(tr("Tool in use"), 12)),
      cut_(new CutChoice(bench.shop, bench.inches, bench.notices)) {
    setObjectName(QStringLiteral("toolBar"));
    ShopLink* shop = &bench.shop;
    tools_->setToolTip(tr("Sets the teeth, the chart and the limits, and keeps the cuts under this tool"));
    tools_->setMaximumWidth(44 * fontMetrics().horizontalAdvance(u'0'));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(captionLabel(tr("Tool")));
    row->addWidget(machines_);
    row->addWidget(tools_, 100);
    row->addWidget(cut_);
    simulate_ = addButton(*row, tr("Simulate this cut"), [this] { simulate(); });
    simulate_->setObjectName(QStringLiteral("simulateTool"));
    simulate_->setToolTip(tr("Cuts at the speed and depth above, on the simulated machine"));
    row->addStretch(1);
    job_ = addButton(*row, {}, [this] { askForJob(bench_.liveRun, window()); });
    job_->setAccessibleName(tr("Job"));

    connect(machines_, &QComboBox::activated, this, [this, shop] {
        if (const ShopId id = machines_->currentData().toLongLong(); id != shop->machine()->id) {
            shop->showMachine(id);
            shop->chooseForLive(0);
        }
    });
    connect(tools_, &QComboBox::activated, this,
            [this, shop] { shop->chooseForLive(tools_->currentData().toLongLong()); });
    connect(shop, &ShopLink::machineChanged, this, &ToolBar::listTools);
    connect(shop, &ShopLink::useChanged, this, &ToolBar::listTools);
    connect(&bench.liveRun, &LiveRun::jobChanged, this, &ToolBar::showJob);
    followTyping();
    listTools();
    showJob();
}

void ToolBar::showEvent(QShowEvent* /*event*/) {
    // The user may have looked at another tool meanwhile.
    if (ShopLink& shop = bench_.shop;
        shop.ofLive() && shop.chosen() != shop.ofLive() && !shop.jobs().busy()) {
        shop.choose(shop.ofLive()->tool.id);
    }
}

void ToolBar::listTools() {
    const ShopLink& shop = bench_.shop;
    const ShopCatalogue& catalogue = shop.catalogue();
    setVisible(!catalogue.tools.empty());
    const ShopMachine* machine = shop.inUse() ? &shop.ofLive()->machine : shop.machine();
    if (machine == nullptr) {
        return;
    }
    QStringList listed{QString::number(machine->id)};
    for (const ShopMachine& each : catalogue.machines) {
        listed << QString::number(each.id) << QString::fromStdString(each.name);
    }
    const qsizetype firstTool = listed.size();
    for (const ToolRow& row : catalogue.tools) {
        if (row.machine == machine->id) {
            listed << QString::number(row.id) << QString::fromStdString(toolTitle(row.number, row.name));
        }
    }
    // A list that is open must not be filled anew for each cut that is kept.
    if (std::exchange(listed_, listed) != listed) {
        machines_->clear();
        tools_->clear();
        tools_->addItem(tr("No tool"), qlonglong{0});
        for (qsizetype index = 1; index < listed.size(); index += 2) {
            (index < firstTool ? machines_ : tools_)->addItem(listed[index + 1], listed[index].toLongLong());
        }
        machines_->setCurrentIndex(machines_->findData(qlonglong{machine->id}));
        machines_->setVisible(catalogue.machines.size() > 1);
    }
    showTool();
}

void ToolBar::showTool() {
    const std::shared_ptr<const ChosenTool> tool = bench_.shop.inUse() ? bench_.shop.ofLive() : nullptr;
    tools_->setCurrentIndex(std::max(0, tools_->findData(qlonglong{tool ? tool->tool.id : 0})));
    cut_->setTool(tool);
    simulate_->setVisible(canSimulate());
}

void ToolBar::showJob() {
    const JobDetails& job = bench_.liveRun.job();
    const QString name = QString::fromStdString(job.job.empty() ? job.part : job.job).simplified();
    const int widest = 14 * fontMetrics().horizontalAdvance(u'0');
    job_->setText(name.isEmpty() ? tr("Job…")
                                 : literalLabel(tr("Job: %1").arg(
                                       fontMetrics().elidedText(name, Qt::ElideRight, widest))));
    job_->setToolTip(tr("The job, the part and the operator, under which cuts and sessions are filed"));
}

bool ToolBar::canSimulate() const {
    const ShopLink& shop = bench_.shop;
    return shop.inUse() && shop.ofLive()->setup && shop.ofLive()->machine.simulated;
}

bool ToolBar::simulating() const {
    const LiveRun& run = bench_.liveRun;
    return canSimulate() && run.source() && run.source()->practice && bench_.liveRun.engine().running();
}

void ToolBar::simulate(std::optional<double> speedRpm, std::optional<double> depth) {
    const ChosenTool& tool = *bench_.shop.ofLive();
    const AnalysisSettings& typed = bench_.liveRun.settings();
    const OperatingPoint usual = simulatedTool_ == tool.tool.id ? simulated_ : boldCut(*tool.setup);
    const OperatingPoint point{speedRpm.value_or(typed.conditions.speedRpm.value_or(usual.speedRpm)),
                               depth.value_or(typed.guidance.depth.value_or(usual.depth))};
    const QString problem =
        QStringList{speedProblem(*tool.setup, point.speedRpm), depthProblem(*tool.setup, point.depth)}
            .join(u' ')
            .trimmed();
    if (!problem.isEmpty()) {
        bench_.notices.tell(problem);
        return;
    }
    simulatedTool_ = tool.tool.id;
    simulated_ = point;
    bench_.shop.simulate(point, false);
}

void ToolBar::followTyping() {
    // Else the signal would be of one cut, and the advice of another.
    const auto simulateAnew = [this] {
        const AnalysisSettings& typed = bench_.liveRun.settings();
        if (simulating() &&
            (typed.conditions.speedRpm || typed.guidance.depth || !bench_.shop.simulatesLiveTool())) {
            simulate();
        }
    };
    connect(&bench_.liveRun, &LiveRun::settingsChanged, this, simulateAnew, Qt::QueuedConnection);
    connect(&bench_.shop, &ShopLink::useChanged, this, simulateAnew, Qt::QueuedConnection);
    bench_.liveRun.setFirstSource([this] {
        if (canSimulate()) {
            simulate();
        } else if (bench_.shop.inUse()) {
            bench_.sourceMenu.checkMicrophone();
        } else {
            bench_.liveRun.openDemo();
        }
    });
}

} // namespace chatter
