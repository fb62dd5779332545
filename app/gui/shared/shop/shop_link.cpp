#include "app/gui/shared/shop/shop_link.h"

#include "app/gui/shared/state/device_memory.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/material_memory.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/report/shop_place.h"
#include "core/base/error.h"
#include "core/jobs/stability/practice_machine.h"
#include "core/shop/shop_import.h"
#include "core/wording/shop.h"
#include "widgets/look/sentence_text.h"

#include <QFileInfo>
#include <QSettings>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

constexpr QLatin1String chosenToolKey("shop/tool");
constexpr QLatin1String shownMachineKey("shop/machine");
/// Of those two, whose ids mean nothing in another file.
constexpr QLatin1String choiceFileKey("shop/choiceFile");

ShopId idOf(const std::shared_ptr<const ChosenTool>& chosen) {
    return chosen ? chosen->tool.id : 0;
}

} // namespace

ShopLink::ShopLink(LiveRun& liveRun, SetupDocument& document)
    : liveRun_(liveRun), document_(document), keeper_(liveRun.engine(), jobs_) {
    connect(&jobs_, &ShopJobs::failed, this,
            [this](const Message& cause) { Q_EMIT noticed(inWords(cause)); });
    connect(&jobs_, &ShopJobs::chosenChanged, this, &ShopLink::takeChosen);
    connect(&jobs_, &ShopJobs::catalogueChanged, this, &ShopLink::machineChanged);
    followLiveRun();

    const std::filesystem::path file = chosenShopFile();
    jobs_.open(file);
    if (const QSettings stored; stored.value(choiceFileKey).toString().toStdString() == file.string()) {
        machine_ = stored.value(shownMachineKey).toLongLong();
        jobs_.choose(stored.value(chosenToolKey).toLongLong());
        warnIfGone();
    }
    const auto followDocument = [this] {
        if (document_.tool() == 0) {
            lent_.reset();
            chooseForLive(0);
        }
    };
    connect(&document_, &SetupDocument::replaced, this, followDocument);
    document_.setToolStore([this] { storeDocument(); });
}

void ShopLink::warnIfGone() {
    jobs_.read([this](Shop& shop) -> ShopJobs::Delivery {
        if (std::error_code absent; std::filesystem::exists(shop.file(), absent)) {
            return {};
        }
        return [this, file = QString::fromStdString(shop.file().string())] {
            Q_EMIT noticed(
                tr("The shop's file %1 is no longer there. Its tools are back as soon as it is; adding a "
                   "machine would begin a new one.")
                    .arg(file));
        };
    });
}

void ShopLink::followLiveRun() {
    const auto takeSettings = [this] {
        keeper_.setTyped(liveRun_.settings().conditions, liveRun_.settings().guidance.depth);
    };
    connect(&liveRun_, &LiveRun::settingsChanged, this, takeSettings);
    connect(&liveRun_, &LiveRun::told, &keeper_, &CutKeeper::hearTold);
    connect(&liveRun_, &LiveRun::jobChanged, this, [this] { keeper_.setJob(liveRun_.job()); });
    keeper_.setJob(liveRun_.job());
    connect(&liveRun_, &LiveRun::starting, this, [this] {
        reportedNumber_.reset();
        keeper_.begin(liveRun_.source()->file.toStdString());
        refreshLive();
    });
    connect(&liveRun_.engine(), &Engine::finished, this, &ShopLink::refreshLive);
    connect(&liveRun_.engine(), &Engine::machineChanged, this,
            [this](const MachineState& state) { followNumber(state.toolNumber); });
}

const ShopMachine* ShopLink::machine() const {
    const ShopMachine* shown = catalogue().machine(machine_);
    return shown != nullptr || catalogue().machines.empty() ? shown : &catalogue().machines.front();
}

std::vector<Material> ShopLink::materials() const {
    std::vector<Material> all = typicalMaterials();
    for (const std::vector<Material>& more : {catalogue().materials, ownMaterials()}) {
        for (const Material& material : more) {
            const auto same = std::ranges::find(all, material.name, &Material::name);
            (same != all.end() ? *same : all.emplace_back()) = material;
        }
    }
    return all;
}

void ShopLink::openFile(const QString& file) {
    const std::filesystem::path path = QFileInfo(file).filesystemAbsoluteFilePath();
    // The rest of a pass belongs in the file that has its tool.
    keeper_.use(nullptr);
    jobs_.open(path, [this, path] {
        rememberShopFile(path);
        machine_ = 0;
        lent_.reset();
        setLive(nullptr);
        Q_EMIT machineChanged();
    });
    refreshLive();
}

void ShopLink::showMachine(ShopId machine) {
    if (std::exchange(machine_, machine) == machine) {
        return;
    }
    QSettings().setValue(shownMachineKey, qlonglong{machine});
    QSettings().setValue(choiceFileKey, QString::fromStdString(jobs_.file().string()));
    if (chosen() && chosen()->machine.id != machine) {
        choose(0);
    }
    Q_EMIT machineChanged();
}

void ShopLink::chooseForLive(ShopId tool) {
    jobs_.choose(tool);
    jobs_.afterwards([this, tool] {
        if (idOf(chosen()) != tool) {
            return;
        }
        if (chosen() && chosen()->setup) {
            liveRun_.forgetTeeth();
        }
        setLive(chosen());
        if (live_ && !inUse_) {
            Q_EMIT liveToolChanged(true);
        }
    });
}

void ShopLink::setCut(ShopId tool, std::optional<Material> material, std::optional<double> width) {
    jobs_.change([tool, material = std::move(material), width](Shop& shop) -> ShopId {
        std::optional<ShopTool> changed = shop.tool(tool);
        if (!changed) {
            return 0;
        }
        changed->entry.width = width ? width : changed->entry.width;
        const Material cut =
            material ? *material : materialNamed(shop, changed->workMaterial).value_or(Material());
        return putCheckedTool(shop, withWorkMaterial(*changed, cut), cut);
    });
}

void ShopLink::takeChosen(ShopJobs::Cause cause) {
    const std::shared_ptr<const ChosenTool>& now = chosen();
    QSettings().setValue(chosenToolKey, qlonglong{idOf(now)});
    QSettings().setValue(choiceFileKey, QString::fromStdString(jobs_.file().string()));
    if (now) {
        showMachine(now->machine.id);
    }
    const bool running = liveRun_.engine().running();
    const bool same = idOf(now) == idOf(live_);
    const bool gone = live_ && std::ranges::count(catalogue().tools, idOf(live_), &ToolRow::id) == 0;
    // A run knows the cuts that it has heard itself, and its advice need not start over for each.
    const bool onlyCuts = same && now && cause == ShopJobs::Cause::Heard && now->tool == live_->tool &&
                          now->machine == live_->machine;
    if (!running || gone || (same && !onlyCuts)) {
        setLive(running && gone ? nullptr : now);
    }
    setupIsBehind_ = setupIsBehind_ || cause != ShopJobs::Cause::Heard || document_.tool() == idOf(now);
    lendToDocument();
}

void ShopLink::refreshLive() {
    jobs_.afterwards([this] {
        if (live_ && idOf(chosen()) == idOf(live_)) {
            setLive(chosen());
        }
    });
}

void ShopLink::setLive(const std::shared_ptr<const ChosenTool>& tool) {
    const std::shared_ptr<const ChosenTool> before = std::exchange(live_, tool);
    if (!before && !tool) {
        return;
    }
    const bool another = idOf(before) != idOf(tool);
    if (before && (another || before->tool != tool->tool)) {
        liveRun_.changeTool(another);
    }
    if (tool && (!before || before->machine.control != tool->machine.control ||
                 before->machine.sensor != tool->machine.sensor)) {
        equip(tool->machine);
    }
    Q_EMIT liveToolChanged(another);
    setInUse(inUse_);
}

void ShopLink::equip(const ShopMachine& machine) {
    const QString control = QString::fromStdString(machine.control);
    const bool otherControl = !control.isEmpty() && withoutPasswords(liveRun_.machine().address()) != control;
    if (liveRun_.engine().running()) {
        if (otherControl) {
            Q_EMIT noticed(tr("%1 has another control than the one in use. Change it in Run > Machine.")
                               .arg(QString::fromStdString(machine.name)));
        }
        return;
    }
    if (otherControl) {
        liveRun_.machine().expect(control);
    }
    if (!machine.sensor.empty()) {
        liveRun_.offerSensor(QString::fromStdString(machine.sensor));
    }
}

void ShopLink::setInUse(bool inUse) {
    inUse_ = inUse;
    // Any other simulation is of another machine.
    const bool ofTool = this->inUse() && (!live_->machine.simulated || simulatesLiveTool());
    keeper_.use(ofTool ? live_ : nullptr);
    JobDetails job = liveRun_.job();
    job.tool = this->inUse() ? live_->title() : std::string();
    if (std::exchange(jobTool_, job.tool) != job.tool) {
        liveRun_.setJob(job);
    }
    Q_EMIT useChanged();
}

std::vector<Observation> ShopLink::cutsForLive() const {
    const std::optional<SourceChoice>& source = liveRun_.source();
    const bool real = source && !source->practice && liveRun_.startedAt().isValid();
    return !live_ || (live_->machine.simulated && real) ? std::vector<Observation>() : live_->cuts();
}

void ShopLink::simulate(const OperatingPoint& point, bool onePass) {
    if (!live_ || !live_->setup) {
        return;
    }
    SourceChoice source =
        simulationChoice(practiceMachine(*live_->setup), point.speedRpm, point.depth,
                         onePass ? QStringLiteral("&air=1&cut=2.5&seconds=4.5") : QString());
    source.practice = true;
    simulated_ = live_->setup;
    liveRun_.openSimulation(std::move(source));
}

bool ShopLink::simulatesLiveTool() const {
    const std::optional<SourceChoice>& source = liveRun_.source();
    return source && source->practice && live_ && live_->setup && simulated_ && *live_->setup == *simulated_;
}

void ShopLink::followNumber(std::optional<int> number) {
    // A number of none is a change of tool that is under way.
    if (!number || std::exchange(reportedNumber_, number) == number || machine() == nullptr) {
        return;
    }
    const std::string control = withoutPasswords(liveRun_.machine().address()).toStdString();
    const std::vector<ShopMachine>& machines = catalogue().machines;
    const auto named = std::ranges::find(machines, control, &ShopMachine::control);
    const ShopMachine& own = named != machines.end() && !control.empty() ? *named
                             : live_                                     ? live_->machine
                                                                         : *machine();
    const auto found = std::ranges::find_if(
        catalogue().tools, [&](const ToolRow& row) { return row.machine == own.id && row.number == number; });
    if (found == catalogue().tools.end()) {
        Q_EMIT noticed(inWords(say::toolIsNotInShop(*number, own.name)));
    }
    chooseForLive(found == catalogue().tools.end() ? 0 : found->id);
}

void ShopLink::setSetupInView(bool inView) {
    setupInView_ = inView;
    lendToDocument();
}

void ShopLink::lendToDocument() {
    const std::shared_ptr<const ChosenTool>& now = chosen();
    if (!setupInView_ || !setupIsBehind_ || !now || !now->setup) {
        return;
    }
    const bool same = lent_ && document_.tool() == now->tool.id;
    if (document_.modified() || !document_.untaken().isEmpty()) {
        if (!same) {
            Q_EMIT noticed(
                tr("The setup is still “%1”, which has changes that are not saved. Save or undo them "
                   "to see %2 here.")
                    .arg(document_.title(), QString::fromStdString(now->title())));
        }
        return;
    }
    setupIsBehind_ = false;
    if (same && *now->setup == document_.setup()) {
        document_.takeStoredCuts(now->cuts());
    } else {
        document_.openTool(now->tool.id, {*now->setup, {.cuts = now->cuts()}});
    }
    lent_ = now;
}

void ShopLink::storeDocument() {
    if (!lent_) {
        throw Error("This tool is of another shop than the one that is open. Save the setup as a file.");
    }
    std::optional<ChosenTool> stored;
    jobs_.changeNow([&](Shop& shop) {
        storeChangedSetup(shop, *lent_, document_.setup(), document_.cuts());
        stored = chooseTool(shop, lent_->tool.id);
    });
    // At once, as the next saving must not add the same cuts again.
    if (stored && stored->setup) {
        lent_ = std::make_shared<const ChosenTool>(std::move(*stored));
        document_.takeStoredCuts(lent_->cuts());
    }
}

} // namespace chatter
