#include "app/gui/shared/devices/source_dialog.h"

#include "app/gui/shared/devices/address_form.h"
#include "app/gui/shared/devices/channel_table.h"
#include "app/gui/shared/devices/level_job.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/live_run.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QListWidget>
#include <QStyle>

namespace chatter {
namespace {

constexpr std::chrono::milliseconds meterPeriod(100);
/// A device announces itself every few seconds at the most.
constexpr std::chrono::seconds scanTime(8);
constexpr int addressRole = Qt::UserRole;

} // namespace

SourceDialog::SourceDialog(LiveRun& liveRun, QWidget* parent)
    : QDialog(parent),
      liveRun_(liveRun),
      finder_(JobRunner::Overtaken::Cancelled,
              [this](const Message& cause) { showText(*searching_, inWords(cause)); }),
      listener_(JobRunner::Overtaken::Cancelled,
                [this](const Message& cause) { say(sentence(cause), true); }) {
    setObjectName(QStringLiteral("sourceDialog"));
    setWindowTitle(tr("Open a sensor"));
    setModal(true);
    auto* row = new QHBoxLayout(this);
    row->setSpacing(16);
    row->addLayout(createList(), 1);
    row->addLayout(createForm(), 2);
    resize(920, 480);

    refresh_.setInterval(meterPeriod);
    refresh_.callOnTimeout(this, &SourceDialog::showLevels);
    connect(&liveRun_.engine(), &Engine::finished, this, &SourceDialog::listen);
    const QString last = usedDevices().value(0);
    form_->setAddress(recallDevice(last).address);
}

QLayout* SourceDialog::createList() {
    list_ = new QListWidget;
    list_->setAccessibleName(tr("Devices"));
    list_->setWordWrap(true);
    list_->setTextElideMode(Qt::ElideNone);
    list_->setResizeMode(QListView::Adjust);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    list_->setSpacing(1);
    connect(list_, &QListWidget::itemSelectionChanged, this,
            [this] { pick(list_->selectedItems().value(0)); });
    searching_ = plainLabel({});
    searching_->setObjectName(QStringLiteral("searching"));
    auto* buttons = new QHBoxLayout;
    addButton(*buttons, tr("Re&fresh"), [this] { search({}); });
    addButton(*buttons, tr("Scan for &Bluetooth"), [this] { search(scanTime); });
    auto* column = new QVBoxLayout;
    column->setSpacing(6);
    column->addWidget(list_, 1);
    column->addWidget(searching_);
    column->addLayout(buttons);
    return column;
}

QLayout* SourceDialog::createForm() {
    form_ = new AddressForm;
    channels_ = new ChannelTable;
    status_ = plainLabel({});
    status_->setObjectName(QStringLiteral("sourceStatus"));
    status_->setIndent(6);
    status_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    connect(form_, &AddressForm::changed, this, &SourceDialog::follow);
    connect(channels_, &ChannelTable::renamed, this, [this] { rememberDevice(typed()); });
    connect(channels_, &ChannelTable::rescaled, this, [this] {
        rememberDevice(typed());
        listen();
    });
    auto* buttons = new QHBoxLayout;
    buttons->addStretch();
    addButton(*buttons, tr("&Close"), [this] { reject(); });
    QPushButton* open = addButton(*buttons, tr("&Open"), [this] { openChosen(); });
    open->setObjectName(QStringLiteral("openSource"));
    open->setProperty("primary", true);
    auto* column = new QVBoxLayout;
    column->setSpacing(8);
    column->addWidget(form_);
    column->addWidget(status_);
    column->addWidget(channels_, 1);
    column->addLayout(buttons);
    return column;
}

void SourceDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    refresh_.start();
    form_->setFocus();
    follow();
    list();
    search({});
}

void SourceDialog::hideEvent(QHideEvent* event) {
    refresh_.stop();
    finder_.cancel();
    listener_.cancel();
    QDialog::hideEvent(event);
}

void SourceDialog::search(std::chrono::seconds scan) {
    showText(*searching_, scan.count() > 0 ? tr("Scanning for %1 s…").arg(scan.count()) : tr("Looking…"));
    finder_.run([this, scan](const std::stop_token& stop) -> JobRunner::Delivery {
        return [this, found = findSources(scan, stop)] {
            found_ = found;
            showText(*searching_, {});
            list();
        };
    });
}

void SourceDialog::list() {
    const QSignalBlocker quiet(list_);
    list_->clear();
    const auto addWords = [this](const QString& text, bool heading) {
        auto* item = new QListWidgetItem(text, list_);
        item->setFlags(Qt::ItemIsEnabled);
        QFont letters = font();
        letters.setBold(heading);
        item->setFont(letters);
        item->setForeground(heading ? theme().text : theme().mutedText);
    };
    const auto addDevice = [this](const QString& label, const QString& address) {
        auto* item = new QListWidgetItem(QStringLiteral("›  ") + label, list_);
        item->setData(addressRole, address);
        item->setForeground(theme().accent);
        item->setSelected(!device_.isEmpty() && deviceOf(address) == device_);
    };
    if (const QStringList used = usedDevices(); !used.isEmpty()) {
        addWords(tr("Used before"), true);
        for (const QString& address : used) {
            addDevice(deviceOf(address), address);
        }
    }
    for (const FoundKind& kind : found_) {
        addWords(QString::fromStdString(kind.label), true);
        for (const FoundSource& source : kind.sources) {
            addDevice(QString::fromStdString(source.label), QString::fromStdString(source.address));
        }
        if (!kind.missing.empty()) {
            addWords(sentence(kind.missing), false);
        }
    }
    addWords(tr("Network"), true);
    addDevice(tr("A sensor on TCP"), QStringLiteral("tcp:"));
}

void SourceDialog::pick(const QListWidgetItem* item) {
    if (item != nullptr) {
        form_->setAddress(recallDevice(item->data(addressRole).toString()).address);
        follow();
    }
}

void SourceDialog::follow() {
    const QString address = form_->address();
    const FoundSource* present = nullptr;
    for (const FoundKind& kind : found_) {
        for (const FoundSource& source : kind.sources) {
            present =
                deviceOf(QString::fromStdString(source.address)) == deviceOf(address) ? &source : present;
        }
    }
    form_->offerRates(present != nullptr ? present->ratesHz : std::vector<double>());
    if (std::exchange(device_, deviceOf(address)) != deviceOf(address)) {
        channels_->setSettings(recallDevice(address).channels);
    }
    for (QListWidgetItem* item : list_->selectedItems()) {
        item->setSelected(deviceOf(item->data(addressRole).toString()) == device_);
    }
    listen();
}

DeviceSettings SourceDialog::typed() const {
    return {form_->address(), channels_->settings()};
}

bool SourceDialog::isWatched() const {
    return liveRun_.engine().running() && liveRun_.source()->device == device_;
}

bool SourceDialog::isTheMachine() const {
    const QString machine = liveRun_.machine().address();
    return schemeOf(machine) == u"grbl" && deviceOf(machine.section(u':', 1)) == device_;
}

void SourceDialog::listen() {
    listener_.cancel();
    tap_.reset();
    warned_ = false;
    channels_->showLevels({});
    if (!isVisible()) {
        return;
    }
    if (form_->address().isEmpty()) {
        say(tr("Choose a device on the left, or type an address and press Enter."));
    } else if (const QString lacking = form_->lacking(); !lacking.isEmpty()) {
        say(lacking);
    } else if (device_.isEmpty()) {
        say(tr("Only a device has levels to show. Press Open."));
    } else if (isTheMachine()) {
        // Opening its port can reset a control.
        say(tr("This is the machine's control, not a sensor."), true);
    } else if (isWatched()) {
        tap_ = liveRun_.source()->levels;
        std::ignore = tap_->look();
        say(tr("This device is being watched. Changes hold once you press Open, which starts it again."));
    } else {
        tap_ = std::make_shared<LevelTap>();
        say(tr("Connecting…"));
        listener_.run(levelJob(typed(), tap_));
    }
}

void SourceDialog::showLevels() {
    const LevelTap::Look look = tap_ ? tap_->look() : LevelTap::Look();
    const bool coming = channels_->showLevels(look);
    const bool heard = std::ranges::any_of(look.levels, &Level::heard);
    if (!look.warning.empty()) {
        say(sentence(look.warning), true);
        warned_ = !heard;
    } else if (look.stream && !coming) {
        warned_ = true;
    } else if (heard && (warned_ || status_->text() == tr("Connecting…"))) {
        warned_ = false;
        say(tr("Receiving at %1 Hz. Tap the sensor to see it respond.").arg(shortText(look.stream->rateHz)));
    }
}

void SourceDialog::say(const QString& text, bool problem) {
    status_->setText(text);
    status_->setProperty("problem", problem);
    style()->unpolish(status_);
    style()->polish(status_);
}

void SourceDialog::openChosen() {
    form_->finish();
    if (form_->address().isEmpty() || !form_->lacking().isEmpty() || isTheMachine()) {
        say(status_->text(), true);
        return;
    }
    if (!channels_->valid()) {
        say(tr("A sensitivity must be a number above 0, or empty."), true);
        return;
    }
    const DeviceSettings settings = typed();
    rememberDevice(settings);
    tap_.reset();
    say(tr("Opening…"));
    // Jobs run in turn, so the meters have let go of the device by then.
    listener_.run([this, address = settings.address](const std::stop_token&) -> JobRunner::Delivery {
        return [this, address] {
            accept();
            liveRun_.open(addressChoice(address));
        };
    });
}

} // namespace chatter
