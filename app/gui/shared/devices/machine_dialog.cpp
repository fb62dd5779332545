#include "app/gui/shared/devices/machine_dialog.h"

#include "app/gui/shared/devices/machine_text.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/state/device_memory.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "devices/open_machine.h"
#include "widgets/controls/number_field.h"
#include "widgets/form/value_field.h"
#include "widgets/look/label_text.h"

#include <QAbstractItemView>
#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QMessageBox>
#include <QRegularExpression>

#include <algorithm>

namespace chatter {
namespace {

/// The programmed speed and feed, 100 %, always lie within the limits.
constexpr double leastPercent = 1.0;
constexpr double programmedPercent = 100.0;
constexpr double mostPercent = 400.0;

/// The first word of a kind's form that the user fills in.
QRegularExpressionMatch blankOf(const QString& form) {
    return QRegularExpression(QStringLiteral("[A-Z]+")).match(form);
}

} // namespace

MachineDialog::MachineDialog(MachineLink& link, const QAction& inches, QWidget* parent)
    : QDialog(parent),
      link_(link),
      inches_(inches),
      kind_(new QComboBox),
      address_(new QLineEdit(link.address())),
      state_(new QLabel),
      heading_(new QLabel),
      problem_(new QLabel),
      speedList_(new ValueField(tr("Fixed speeds"))) {
    setObjectName(QStringLiteral("machineDialog"));
    setWindowTitle(tr("Machine"));
    for (QLabel* label : {state_, problem_}) {
        label->setTextFormat(Qt::PlainText);
        label->setWordWrap(true);
    }
    state_->setObjectName(QStringLiteral("machineState"));
    state_->setMinimumHeight(5 * fontMetrics().lineSpacing());
    state_->setAlignment(Qt::AlignTop);
    heading_->setProperty("heading", true);
    problem_->setObjectName(QStringLiteral("machineProblem"));
    problem_->setProperty("problem", true);

    auto* form = new QFormLayout;
    addAddress(*form);
    addPasswordChoice(*form);
    form->addRow(tr("Link"), state_);
    auto* follow = new QCheckBox(tr("&Monitor only while a program runs"));
    follow->setChecked(link_.followsProgram());
    connect(follow, &QCheckBox::toggled, &link_, &MachineLink::setFollowsProgram);
    form->addRow(QString(), follow);
    form->addRow(heading_);
    addRange(*form, tr("Speed"), &TypedLimits::minRpm, &TypedLimits::maxRpm, true);
    addSpeedList(*form);
    addRange(*form, tr("Spindle override"), &TypedLimits::minSpindle, &TypedLimits::maxSpindle, false);
    addRange(*form, tr("Feed override"), &TypedLimits::minFeed, &TypedLimits::maxFeed, false);
    auto* hint = new QLabel(
        tr("A grey number is the setup's, or the default. Of two speed limits the tighter holds."));
    hint->setWordWrap(true);
    hint->setProperty("caption", true);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(hint, 1);
    addButton(*buttons, tr("&Close"), [this] { close(); });
    auto* column = new QVBoxLayout(this);
    column->addLayout(form);
    column->addWidget(problem_);
    column->addStretch();
    column->addLayout(buttons);
    problem_->hide();
    resize(600, 400);

    connect(&link_, &MachineLink::changed, this, &MachineDialog::showState);
    showLimits();
    showState();
}

void MachineDialog::addAddress(QFormLayout& form) {
    kind_->setAccessibleName(tr("Kind of control"));
    kind_->addItem(tr("None"));
    for (const MachineKind& kind : machineKinds()) {
        // A simulated cut brings its own.
        if (const QString pattern = QString::fromUtf8(kind.form); pattern != u"sim:") {
            kind_->addItem(QString::fromUtf8(kind.label), pattern);
        }
    }
    const auto showKind = [this] {
        for (int index = kind_->count() - 1; index > 0; --index) {
            const QString pattern = kind_->itemData(index).toString();
            if (address_->text().startsWith(pattern.left(blankOf(pattern).capturedStart()))) {
                kind_->setCurrentIndex(index);
            }
        }
    };
    showKind();
    kind_->view()->setTextElideMode(Qt::ElideNone);
    kind_->view()->setMinimumWidth(kind_->view()->sizeHintForColumn(0));
    address_->setAccessibleName(tr("Machine address"));
    auto* row = new QHBoxLayout;
    row->addWidget(address_, 1);
    addButton(*row, tr("Co&nnect"), [this] { connectMachine(); });
    form.addRow(tr("&Kind"), kind_);
    auto* caption = new QLabel(tr("&Address"));
    caption->setBuddy(address_);
    form.addRow(caption, row);
    connect(address_, &QLineEdit::textEdited, this, showKind);
    connect(address_, &QLineEdit::returnPressed, this, &MachineDialog::connectMachine);
    connect(kind_, &QComboBox::activated, this, [this] {
        const QString pattern = kind_->currentData().toString();
        address_->setText(pattern);
        if (pattern.isEmpty()) {
            connectMachine();
        } else {
            // Typing replaces the capitals.
            const QRegularExpressionMatch capitals = blankOf(pattern);
            address_->setFocus();
            address_->setSelection(static_cast<int>(capitals.capturedStart()),
                                   static_cast<int>(capitals.capturedLength()));
        }
    });
}

void MachineDialog::addPasswordChoice(QFormLayout& form) {
    auto* keep = new QCheckBox(tr("&Remember the password, as plain text in the settings"));
    keep->setObjectName(QStringLiteral("keepPasswords"));
    keep->setChecked(link_.keepsPasswords());
    form.addRow(QString(), keep);
    const auto offer = [this, &form, keep] {
        form.setRowVisible(keep, withoutPasswords(address_->text()) != address_->text());
    };
    offer();
    connect(address_, &QLineEdit::textChanged, this, offer);
    connect(keep, &QCheckBox::toggled, &link_, &MachineLink::setKeepsPasswords);
}

void MachineDialog::addRange(QFormLayout& form, const QString& name, Limit least, Limit most, bool speeds) {
    auto* from = new NumberField(tr("%1 from").arg(name), speeds ? minSpeedRpm : leastPercent,
                                 speeds ? maxSpeedRpm : programmedPercent, 0);
    auto* to = new NumberField(tr("%1 to").arg(name), speeds ? minSpeedRpm : programmedPercent,
                               speeds ? maxSpeedRpm : mostPercent, 0);
    auto* row = new QHBoxLayout;
    row->addWidget(from);
    row->addWidget(new QLabel(tr("to")));
    row->addWidget(to);
    row->addWidget(new QLabel(speeds ? tr("rpm") : tr("%")), 1);
    form.addRow(name, row);
    for (const auto& [field, limit] : {std::pair{from, least}, std::pair{to, most}}) {
        field->setFixedWidth(11 * fontMetrics().horizontalAdvance(u'0'));
        fields_.push_back({field, limit, speeds ? 1.0 : percent});
        connect(field, &NumberField::valueChanged, this, &MachineDialog::readLimits);
        connect(field, &NumberField::refused, this, [this](const QString& why) { showText(*problem_, why); });
    }
}

void MachineDialog::addSpeedList(QFormLayout& form) {
    speedList_->setAlignment(Qt::AlignLeft);
    speedList_->setPlaceholderText(tr("Any speed; for a gearbox, such as 325; 550; 770"));
    auto* row = new QHBoxLayout;
    row->addWidget(speedList_, 1);
    row->addWidget(new QLabel(tr("rpm")));
    form.addRow(speedList_->accessibleName(), row);
    connect(speedList_, &ValueField::problemChanged, this,
            [this](const QString& cause) { showText(*problem_, cause); });
    connect(speedList_, &ValueField::entered, this, [this](const std::vector<double>& speedsRpm) {
        // "80,120" would be taken for 80.12.
        const auto possible = [](double speedRpm) {
            return speedRpm >= minSpeedRpm && speedRpm <= maxSpeedRpm && speedRpm == std::floor(speedRpm);
        };
        if (!std::ranges::all_of(speedsRpm, possible)) {
            speedList_->setProblem(
                tr("Fixed speeds must be whole numbers from %1 to %2 rpm, parted by blanks "
                   "or semicolons.")
                    .arg(fixedText(minSpeedRpm), fixedText(maxSpeedRpm)));
            return;
        }
        TypedLimits typed = link_.typedLimits();
        typed.speedsRpm = speedsRpm;
        speedList_->setValues(speedsRpm);
        link_.setTypedLimits(typed);
    });
}

void MachineDialog::connectMachine() {
    const QString address = address_->text().trimmed();
    if (!address.isEmpty() && address == kind_->currentData().toString()) {
        showText(*problem_, tr("Replace the words in capitals with your machine's."));
        return;
    }
    const bool leaving = !link_.address().isEmpty() && link_.isConnectedTo(link_.address());
    const Message ofNew = connectionHazard(address.toStdString());
    const Message hazard = ofNew.empty() && leaving ? connectionHazard(link_.address().toStdString()) : ofNew;
    if (hazard.empty() || link_.isConnectedTo(address)) {
        connectTo(address);
        return;
    }
    auto* box = new QMessageBox(QMessageBox::Warning,
                                ofNew.empty() ? tr("Disconnect?") : tr("Connect over the network?"),
                                sentence(hazard), QMessageBox::Cancel, this);
    box->setAttribute(Qt::WA_DeleteOnClose);
    QPushButton* confirm =
        box->addButton(ofNew.empty() ? tr("&Disconnect") : tr("Co&nnect"), QMessageBox::AcceptRole);
    confirm->setObjectName(QStringLiteral("connectAnyway"));
    box->setDefaultButton(QMessageBox::Cancel);
    connect(confirm, &QPushButton::clicked, this, [this, address] { connectTo(address); });
    // Not at once: the Enter that asks for it would go on to press its Cancel.
    QMetaObject::invokeMethod(box, [box] { box->open(); }, Qt::QueuedConnection);
}

void MachineDialog::connectTo(const QString& address) {
    try {
        link_.connectTo(address);
        showText(*problem_, {});
    } catch (const UsageError& error) {
        showText(*problem_, sentence(error.message()));
    }
}

void MachineDialog::readLimits() {
    TypedLimits typed{.speedsRpm = link_.typedLimits().speedsRpm};
    for (const auto& [field, limit, unit] : fields_) {
        if (const std::optional<double> value = field->value()) {
            typed.*limit = *value * unit;
        }
    }
    const ControlLimits limits = link_.limitsWith(typed);
    if (limits.maxRpm && limits.minRpm > limits.maxRpm) {
        showText(*problem_, tr("The lowest speed is above the highest, so the limits stay as they were."));
        return;
    }
    showText(*problem_, {});
    link_.setTypedLimits(typed);
}

void MachineDialog::showLimits() {
    simulated_ = link_.simulated();
    heading_->setText(simulated_ ? tr("Limits for the simulated machine") : tr("Limits"));
    for (const auto& [field, limit, unit] : fields_) {
        const QSignalBlocker quiet(field);
        const std::optional<double> value = link_.typedLimits().*limit;
        field->setValue(value ? std::optional(*value / unit) : std::nullopt);
    }
    speedList_->setValues(link_.typedLimits().speedsRpm);
}

void MachineDialog::showState() {
    if (simulated_ != link_.simulated()) {
        showLimits();
    }
    QStringList lines{QString::fromStdString(link_.info().title), machineLine(link_, inches_.isChecked())};
    if (link_.state() && !link_.inUse()) {
        lines << tr("It is used once a sensor runs, never with a recording. Below the banner you then choose "
                    "whether it may change the overrides; automatic control needs a top speed here.");
    } else if (simulated_ && !link_.address().isEmpty() && link_.isConnectedTo(link_.address())) {
        lines << tr("%1 stays connected, for when a sensor runs.").arg(withoutPasswords(link_.address()));
    }
    lines.removeAll(QString());
    state_->setText(lines.join(u'\n'));

    const ControlLimits given = link_.limitsWith({});
    const auto [minSpindle, maxSpindle] = given.spindleOverride;
    const auto [minFeed, maxFeed] = given.feedOverride;
    const TypedLimits untyped{given.minRpm, given.maxRpm, minSpindle, maxSpindle, minFeed, maxFeed};
    for (const auto& [field, limit, unit] : fields_) {
        const std::optional<double> value = untyped.*limit;
        field->setPlaceholderText(value ? fixedText(*value / unit) : QString());
        // They were confirmed on arming.
        field->setEnabled(!link_.armed());
    }
    speedList_->setEnabled(!link_.armed());
}

} // namespace chatter
