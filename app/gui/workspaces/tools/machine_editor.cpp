#include "app/gui/workspaces/tools/machine_editor.h"

#include "app/gui/shared/state/device_memory.h"
#include "core/process/conflict.h"
#include "core/shop/shop.h"
#include "widgets/look/sentence_text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QLineEdit>

namespace chatter {
namespace {

constexpr Interval machineSpeedsRpm{1.0, 500'000.0};
constexpr Interval machinePowers{1.0, 1e7};
constexpr Interval overrideShares{0.0, 10.0};
constexpr Interval overrideSteps{0.001, 1.0};

std::vector<double> endsOf(std::optional<Interval> range) {
    return range ? std::vector{range->low, range->high} : std::vector<double>();
}

/// `own` is the one in use, and may be empty.
void listAddresses(QComboBox& box, const QString& none, QStringList addresses, const std::string& own) {
    addresses.prepend(QString::fromStdString(own));
    addresses.removeAll(QString());
    addresses.removeDuplicates();
    box.addItem(none, QString());
    for (const QString& address : std::as_const(addresses)) {
        box.addItem(address, address);
    }
    box.setCurrentIndex(own.empty() ? 0 : 1);
}

} // namespace

MachineEditor::MachineEditor(ShopMachine machine, bool inches, const QString& control,
                             std::function<void(MachineEditor&, const ShopMachine&)> store, QWidget* parent)
    : EntryDialog(machine.id == 0 ? tr("Add a machine") : tr("Edit the machine"), parent),
      machine_(std::move(machine)),
      name_(new QLineEdit(QString::fromStdString(machine_.name))),
      simulated_(new QCheckBox(tr("Simulated: practise without cutting metal"))) {
    name_->setMaxLength(maxShopNameBytes);
    addRow(tr("Name"), name_);
    spindle_ = addChoice(tr("Kind"));
    using enum SpindleKind;
    for (const auto& [kind, text] : {std::pair{Taper40, tr("Mill, 40 taper or HSK 63")},
                                     {Taper30, tr("Mill, 30 taper")},
                                     {Taper50, tr("Mill, 50 taper or HSK 100")},
                                     {R8, tr("Knee or bench mill, R8")},
                                     {Router, tr("Router")},
                                     {Lathe, tr("Lathe")}}) {
        spindle_->addItem(text, static_cast<int>(kind));
    }
    if (machine_.spindle == Rigid) {
        spindle_->addItem(tr("Perfectly rigid spindle"), static_cast<int>(Rigid));
    }
    spindle_->setCurrentIndex(spindle_->findData(static_cast<int>(machine_.spindle)));
    addLimits(inches);
    addDevices(control);
    name_->setFocus();

    connect(buttons_, &QDialogButtonBox::accepted, this, [this, store = std::move(store)] {
        if (ShopMachine result; read([&] { result = entered(); })) {
            setStoring(true);
            store(*this, result);
        }
    });
}

void MachineEditor::addLimits(bool inches) {
    const MachineLimits& limits = machine_.limits;
    const SizedUnit rpm = shownUnit("rpm", inches);
    const SizedUnit power = shownUnit("kW", inches);
    const SizedUnit share = shownUnit("%", inches);
    top_ = addField(tr("Top speed"), rpm, machineSpeedsRpm);
    gears_ = addField(tr("Or its gear speeds"), rpm, machineSpeedsRpm, tr("all of them: 70 115 190…"));
    power_ = addField(tr("Spindle power"), power, machinePowers, tr("optional"));
    spindleStep_ = addField(tr("Spindle override step"), share, overrideSteps, tr("optional; often 10"));
    simulated_->setObjectName(QStringLiteral("simulatedMachine"));
    simulated_->setToolTip(tr("Its cuts are simulated, with vibrations that are hidden from you. They stop "
                              "counting when you clear this."));
    simulated_->setChecked(machine_.simulated);
    addRow({}, simulated_);

    beginMore(tr("More: power curve, overrides, control and sensor"));
    lowest_ = addField(tr("Lowest speed"), rpm, {0.0, machineSpeedsRpm.high});
    torque_ = addField(tr("Spindle torque"), shownUnit("N m", inches), {1e-3, 1e6});
    curveSpeeds_ = addField(tr("Power curve's speeds"), rpm, machineSpeedsRpm, tr("rising: 500 2000 8000"));
    curvePowers_ = addField(tr("Power curve's powers"), power, machinePowers, tr("one for each speed"));
    spindleRange_ = addField(tr("Spindle override range"), share, overrideShares, tr("such as 50 120"));
    feedRange_ = addField(tr("Feed override range"), share, overrideShares, tr("such as 10 200"));
    feedStep_ = addField(tr("Feed override step"), share, overrideSteps, tr("if not the spindle's"));
    setValue(top_, limits.maxRpm);
    setValues(gears_, limits.speedsRpm);
    setValue(power_, limits.power);
    setValue(spindleStep_, limits.spindleOverrideStep);
    setValue(lowest_, limits.minRpm);
    setValue(torque_, limits.torque);
    setValues(curveSpeeds_, limits.curveSpeedsRpm);
    setValues(curvePowers_, limits.curvePowers);
    setValues(spindleRange_, endsOf(limits.spindleOverride));
    setValues(feedRange_, endsOf(limits.feedOverride));
    setValue(feedStep_, limits.feedOverrideStep);
}

void MachineEditor::addDevices(const QString& control) {
    control_ = addChoice(tr("Control"));
    setRowWords(control_, tr("Control"), tr("first connect it in Run > Machine"));
    listAddresses(*control_, tr("Whichever is connected"), {withoutPasswords(control)}, machine_.control);
    sensor_ = addChoice(tr("Sensor"));
    setRowWords(sensor_, tr("Sensor"), tr("first open it in Live"));
    listAddresses(*sensor_, tr("Whichever is in use"), usedDevices(), machine_.sensor);
}

std::optional<Interval> MachineEditor::range(const Field& field) const {
    const std::vector<double> ends = values(field);
    if (!ends.empty() && (ends.size() != 2 || ends.front() > ends.back())) {
        refuse(field.edit, tr("It takes two numbers, the lowest and the highest."));
    }
    return ends.empty() ? std::nullopt : std::optional(Interval{ends.front(), ends.back()});
}

ShopMachine MachineEditor::entered() const {
    ShopMachine machine = machine_;
    machine.name = name_->text().simplified().toStdString();
    if (machine.name.empty()) {
        refuse(name_, tr("It is needed."));
    }
    machine.spindle = static_cast<SpindleKind>(spindle_->currentData().toInt());
    machine.simulated = simulated_->isChecked();
    machine.control = control_->currentData().toString().toStdString();
    machine.sensor = sensor_->currentData().toString().toStdString();
    MachineLimits& limits = machine.limits;
    limits.maxRpm = value(top_);
    limits.speedsRpm = values(gears_);
    if (!limits.maxRpm && limits.speedsRpm.empty()) {
        refuse(top_.edit, tr("Give it, or the speeds of the gears."));
    }
    limits.power = value(power_);
    limits.spindleOverrideStep = value(spindleStep_);
    limits.minRpm = value(lowest_);
    limits.torque = value(torque_);
    limits.curveSpeedsRpm = values(curveSpeeds_);
    limits.curvePowers = values(curvePowers_);
    limits.spindleOverride = range(spindleRange_);
    limits.feedOverride = range(feedRange_);
    limits.feedOverrideStep = value(feedStep_);
    if (const std::optional<SetupConflict> conflict = machineConflict(limits)) {
        const std::string_view key = conflict->key;
        const Field& field = key == "min_rpm"           ? lowest_
                             : key == "speeds_rpm"      ? gears_
                             : key == "power_curve_rpm" ? curveSpeeds_
                                                        : curvePowers_;
        refuse(field.edit, tr("It %1.").arg(inWords(conflict->cause)));
    }
    return machine;
}

} // namespace chatter
