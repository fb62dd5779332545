#include "app/gui/workspaces/live/setup_choice.h"

#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"

#include <QSettings>
#include <QTimer>

namespace chatter {
namespace {

/// The advice is not ranked anew for each step of a dragged slider.
constexpr std::chrono::milliseconds editRest(400);

constexpr QLatin1String setupInUseKey("live/setupInUse");

} // namespace

SetupChoice::SetupChoice(const Workbench& bench)
    : liveRun_(bench.liveRun), document_(bench.document), shop_(bench.shop) {
    setAccessibleName(tr("Setup in use"));
    setToolTip(tr("The setup whose chart is shown here and ranks the advice"));
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    connect(this, &QComboBox::activated, this, [this](int index) {
        const auto chosen = static_cast<Use>(itemData(index).toInt());
        if (chosen != Use::Simulation) {
            withoutSimulation_ = chosen;
        }
        use(chosen);
    });
    connect(&document_, &SetupDocument::replaced, this, [this] {
        if (document_.tool() != 0) {
            use(use_);
            return;
        }
        withoutSimulation_ = Use::Document;
        use(use_ == Use::Simulation ? use_ : Use::Document);
    });
    auto* rest = new QTimer(this);
    rest->setSingleShot(true);
    rest->setInterval(editRest);
    connect(&document_, &SetupDocument::edited, rest, qOverload<>(&QTimer::start));
    connect(&document_, &SetupDocument::cutsEdited, rest, qOverload<>(&QTimer::start));
    connect(rest, &QTimer::timeout, this, [this] { use(use_); });
    connect(&liveRun_, &LiveRun::sourceChosen, this, [this] {
        simulated_.reset();
        use(withoutSimulation_);
    });
    connect(&liveRun_.engine(), &Engine::opened, this, [this](const OpenedSource& source) {
        if (source.info.setup && !liveRun_.source()->practice) {
            recorded_ = source.info.stored != nullptr;
            const bool restarted = std::exchange(simulated_, source.info.setup) != nullptr;
            use(restarted ? use_ : Use::Simulation);
        }
    });
    followTool();
    // The user's own file has been opened again, and stays in use if it was.
    if (!document_.file().isEmpty() && QSettings().value(setupInUseKey).toBool()) {
        use_ = withoutSimulation_ = Use::Document;
    }
    use(use_);
}

void SetupChoice::followTool() {
    connect(&shop_, &ShopLink::liveToolChanged, this, [this](bool another) {
        if (another && shop_.ofLive()) {
            withoutSimulation_ = use_ = Use::Tool;
        } else if (!shop_.ofLive()) {
            withoutSimulation_ = withoutSimulation_ == Use::Tool ? Use::None : withoutSimulation_;
            use_ = use_ == Use::Tool ? withoutSimulation_ : use_;
        }
        use(use_);
    });
    // Whether simulated cuts may advise depends on the source.
    connect(&liveRun_, &LiveRun::starting, this, [this] {
        if (use_ == Use::Tool) {
            use(use_);
        }
    });
}

void SetupChoice::use(Use use) {
    use_ = use;
    QSettings().setValue(setupInUseKey, withoutSimulation_ == Use::Document);
    const std::shared_ptr<const ChosenTool> tool = shop_.ofLive();
    const auto add = [this](Use value, const QString& text) { addItem(text, static_cast<int>(value)); };
    clear();
    add(Use::None, tr("No setup: advice from the tone alone"));
    add(Use::Document, tr("Setup from Stability: %1").arg(document_.title()));
    if (simulated_) {
        add(Use::Simulation, (recorded_ ? tr("Setup of the session: %1") : tr("Setup of the simulation: %1"))
                                 .arg(QString::fromStdString(simulated_->name)));
    }
    if (tool) {
        add(Use::Tool, tr("Tool from the shop: %1").arg(QString::fromStdString(tool->title())));
    }
    setCurrentIndex(findData(static_cast<int>(use)));
    shop_.setInUse(use == Use::Tool);
    if (use == Use::Document) {
        liveRun_.useSetup(std::make_shared<const Setup>(document_.setup()), document_.cuts());
    } else if (use == Use::Tool && tool) {
        liveRun_.useSetup(tool->setup, shop_.cutsForLive());
    } else {
        liveRun_.useSetup(use == Use::Simulation ? simulated_ : nullptr);
    }
}

} // namespace chatter
