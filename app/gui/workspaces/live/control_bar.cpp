#include "app/gui/workspaces/live/control_bar.h"

#include "app/gui/shared/detectors/detectors_form.h"
#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/state/live_run.h"
#include "core/base/units.h"
#include "core/process/machine_load.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/controls/number_field.h"
#include "widgets/look/label_text.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QMenu>
#include <QPushButton>

#include <algorithm>

namespace chatter {
namespace {

/// Widths, in digits of the window's font.
constexpr int leastSourceDigits = 11;
constexpr int legibleSourceDigits = 28;
constexpr int mostSourceDigits = 44;
constexpr int leastBarDigits = 106;
constexpr int spacing = 5;

QPushButton* menuButton(const QString& name, QMenu* menu) {
    auto* button = new QPushButton(name);
    button->setAccessibleName(name);
    button->setProperty("dropDown", true);
    button->setMenu(menu);
    return button;
}

NumberField* speedField(const QString& name, const QString& placeholder) {
    auto* field = new NumberField(name, minSpeedRpm, maxSpeedRpm, 1);
    field->setPlaceholderText(placeholder);
    constexpr int frame = 26;
    field->setFixedWidth(
        std::max(field->width(), field->fontMetrics().horizontalAdvance(placeholder) + frame));
    return field;
}

/// A device's address without its parameters, and a long one without the folders of its port.
QString fittedName(const SourceChoice& source, const QFontMetrics& metrics, int width) {
    QString name = source.label == source.address ? source.device : source.label;
    if (metrics.horizontalAdvance(name) > width && name.contains(u":/")) {
        name = name.section(u'/', -1, -1, QString::SectionSkipEmpty);
    }
    // Recordings tend to differ at the end of their names.
    return metrics.elidedText(name, source.file.isEmpty() ? Qt::ElideRight : Qt::ElideMiddle, width);
}

} // namespace

ControlBar::ControlBar(const Workbench& bench, QAction& record, QAction& sound)
    : liveRun_(bench.liveRun),
      notices_(bench.notices),
      inches_(bench.inches),
      row_(new QHBoxLayout(this)),
      source_(menuButton(tr("Source"), &bench.sourceMenu)),
      start_(new QPushButton),
      channels_(menuButton(tr("Channels"), new QMenu(this))) {
    row_->setContentsMargins({});
    row_->setSpacing(spacing);
    source_->setObjectName(QStringLiteral("source"));
    row_->addWidget(source_);
    start_->setObjectName(QStringLiteral("start"));
    start_->setProperty("primary", true);
    start_->setToolTip(tr("Start or stop (F5)"));
    start_->setFixedWidth(10 * fontMetrics().horizontalAdvance(u'0'));
    row_->addWidget(start_);
    addRecord(record);

    speed_ = addField(tr("r&pm"), speedField(tr("Spindle speed"), {}),
                      tr("Spindle speed. Leave it empty to follow a machine that reports it."));
    teeth_ = addField(tr("&Teeth"), new NumberField(tr("Teeth"), 1, maxTeeth, 0),
                      tr("Cutting edges; 1 for turning."));
    addDepth();
    row_->addStretch();
    minSpeed_ = speedField(tr("Lowest speed"), tr("min rpm"));
    limitsCaption_ = addCaption(tr("Speed &limits"), minSpeed_);
    addField({}, minSpeed_, tr("The lowest speed to advise; if empty, half the present one."));
    maxSpeed_ = addField({}, speedField(tr("Highest speed"), tr("max rpm")),
                         tr("The highest speed to advise; if empty, twice the present one."));
    addDetector();
    row_->addWidget(channels_);
    channels_->menu()->setTitle(tr("&Channels"));
    bench.sourceMenu.addMenu(channels_->menu());
    addCuttingSwitch(bench);

    auto* bell = new QPushButton(sound.icon(), {});
    bell->setAccessibleName(sound.toolTip());
    bell->setToolTip(sound.toolTip());
    bell->setFixedWidth(5 * fontMetrics().horizontalAdvance(u'0'));
    bell->setCheckable(true);
    bell->setChecked(sound.isChecked());
    connect(bell, &QPushButton::toggled, &sound, &QAction::setChecked);
    connect(&sound, &QAction::toggled, bell, &QPushButton::setChecked);
    row_->addWidget(bell);

    connect(start_, &QPushButton::clicked, &liveRun_, &LiveRun::startOrStop);
    connect(channels_->menu(), &QMenu::aboutToShow, this, &ControlBar::listChannels);
    connect(&liveRun_, &LiveRun::settingsChanged, this, &ControlBar::showSettings);
    connect(&liveRun_, &LiveRun::setupChanged, this, [this] { showReported({}); });
    connect(&liveRun_, &LiveRun::sourceOffered, this, &ControlBar::showRunning);
    connect(&liveRun_, &LiveRun::starting, this, [this] {
        opened_ = {};
        ignoredChannels_.clear();
        showReported({});
        showRunning();
    });
    connect(&liveRun_.engine(), &Engine::finished, this, &ControlBar::showRunning);
    connect(&liveRun_.engine(), &Engine::opened, this, [this](const OpenedSource& source) {
        opened_ = source;
        showRunning();
    });
    connect(&liveRun_.engine(), &Engine::ignoredChannelsChanged, this,
            [this](double, const std::vector<std::string>& names) { ignoredChannels_ = names; });
    connect(&liveRun_.engine(), &Engine::frameReady, this,
            [this](const std::shared_ptr<const DisplayFrame>& frame) {
                shownChannel_ = frame->fresh.channel;
                showReported(frame->conditions);
            });
    showSettings();
    showRunning();
}

QLabel* ControlBar::addCaption(const QString& text, QWidget* buddy) {
    auto* caption = new QLabel(text);
    caption->setProperty("caption", true);
    caption->setBuddy(buddy);
    caption->setContentsMargins(spacing, 0, 0, 0);
    row_->addWidget(caption);
    return caption;
}

NumberField* ControlBar::addField(const QString& caption, NumberField* field, const QString& tip) {
    if (!caption.isEmpty()) {
        addCaption(caption, field);
    }
    field->setToolTip(tip);
    row_->addWidget(field);
    connect(field, &NumberField::valueChanged, this, &ControlBar::readSettings);
    connect(field, &QLineEdit::textEdited, this, [this] { notices_.withdraw(refusal_); });
    connect(field, &NumberField::refused, this, [this](const QString& message) {
        notices_.withdraw(std::exchange(refusal_, message));
        notices_.tell(message);
    });
    return field;
}

void ControlBar::addRecord(QAction& record) {
    auto* button = new QPushButton(tr("● Record"));
    button->setObjectName(QStringLiteral("record"));
    button->setAccessibleName(tr("Record"));
    button->setToolTip(record.toolTip());
    button->setCheckable(true);
    row_->addWidget(button);
    connect(button, &QPushButton::clicked, &record, &QAction::trigger);
    connect(&record, &QAction::toggled, button, &QPushButton::setChecked);
}

void ControlBar::addDetector() {
    detector_ = new QComboBox;
    detector_->setAccessibleName(tr("Detector"));
    detector_->setToolTip(tr("Detector"));
    listMethods(*detector_);
    detectorCaption_ = addCaption(tr("Detector"), detector_);
    row_->addWidget(detector_);
    connect(detector_, &QComboBox::activated, this, &ControlBar::readSettings);
}

void ControlBar::addDepth() {
    // In either unit.
    constexpr double least = 1e-4;
    constexpr double most = 1000.0;
    depth_ = new NumberField(tr("Present depth"), least, most, 4);
    // A depth in inches has more digits than the largest one.
    depth_->setFixedWidth(depth_->width() + fontMetrics().horizontalAdvance(QStringLiteral("0.")));
    depthCaption_ = addCaption({}, depth_);
    addField({}, depth_, tr("Depth of cut, which places the cut on the chart; for grits, the width."));
    connect(&inches_, &QAction::toggled, this, [this] {
        fitRow();
        showSettings();
        showReported({});
    });
}

void ControlBar::addCuttingSwitch(const Workbench& bench) {
    cutting_ = bench.runMenu.addAction(tr("The signal starts &in the cut"), this, &ControlBar::readSettings);
    cutting_->setObjectName(QStringLiteral("cutting"));
    cutting_->setCheckable(true);
    bench.sourceMenu.addAction(cutting_);
}

double ControlBar::depthUnit() const {
    return inches_.isChecked() ? inch : millimetre;
}

void ControlBar::readSettings() {
    AnalysisSettings settings = liveRun_.settings();
    chooseMain(settings, detector_->currentText().toStdString());
    settings.conditions = {speed_->value(), std::optional<int>(teeth_->value()), cutting_->isChecked()};
    settings.limits = {minSpeed_->value(), maxSpeed_->value()};
    // The field rounds a depth that was typed in the other unit.
    if (sender() == depth_) {
        const std::optional<double> depth = depth_->value();
        settings.guidance.depth = depth ? std::optional(*depth * depthUnit()) : std::nullopt;
    }
    liveRun_.setSettings(settings);
}

void ControlBar::showSettings() {
    const AnalysisSettings& settings = liveRun_.settings();
    const auto show = [](NumberField* field, std::optional<double> value) {
        if (field->value() != value) {
            const QSignalBlocker quiet(field);
            field->setValue(value);
        }
    };
    show(speed_, settings.conditions.speedRpm);
    show(teeth_, settings.conditions.teeth);
    cutting_->setChecked(settings.conditions.cutting);
    const std::optional<double> depth = settings.guidance.depth;
    if (!depth || *depth != depth_->value().value_or(0.0) * depthUnit()) {
        show(depth_, depth ? std::optional(*depth / depthUnit()) : std::nullopt);
    }
    show(minSpeed_, settings.limits.minRpm);
    show(maxSpeed_, settings.limits.maxRpm);
    detector_->setCurrentText(QString::fromStdString(settings.method));
}

void ControlBar::showReported(const CutConditions& conditions) {
    const CutConditions& typed = liveRun_.settings().conditions;
    const bool machine = conditions.speedRpm && !typed.speedRpm && opened_.hasMachine;
    speed_->setPlaceholderText(machine ? fixedText(*conditions.speedRpm) : QString());
    const std::optional<double> depth = opened_.info.depth;
    depth_->setPlaceholderText(depth ? shortText(*depth / depthUnit(), 3) : QString());
    const std::shared_ptr<const Setup>& setup = liveRun_.setup();
    const std::optional<int> ofSetup = setup ? std::optional(audibleTeeth(teethOf(*setup))) : std::nullopt;
    const std::optional<int> teeth = conditions.teeth && opened_.info.teeth ? opened_.info.teeth : ofSetup;
    teeth_->setPlaceholderText(teeth ? fixedText(*teeth) : QString());
    const Interval allowed = setup ? allowedSpeedsRpm(*setup) : Interval{0.0, INFINITY};
    minSpeed_->setPlaceholderText(allowed.low > 0.0 ? fixedText(allowed.low) : tr("min rpm"));
    maxSpeed_->setPlaceholderText(std::isfinite(allowed.high) ? fixedText(allowed.high) : tr("max rpm"));
}

void ControlBar::showRunning() {
    start_->setText(liveRun_.engine().running() ? tr("■ Stop") : tr("▶ Start"));
    const bool open = !opened_.info.stream.channels.empty();
    channels_->setEnabled(open);
    channels_->menu()->menuAction()->setEnabled(open);
    const std::optional<SourceChoice>& source = liveRun_.source();
    constexpr int padding = 40;
    source_->setText(source ? literalLabel(fittedName(*source, fontMetrics(), source_->width() - padding))
                            : tr("Choose a source"));
    source_->setToolTip(source ? literalTip(source->label) : QString());
}

void ControlBar::listChannels() {
    QMenu* menu = channels_->menu();
    menu->clear();
    const std::vector<Channel>& channels = opened_.info.stream.channels;
    const auto ignored = [&](std::size_t index) {
        return std::ranges::count(ignoredChannels_, channels[index].name) > 0;
    };
    std::vector<std::size_t> analysed = opened_.analysedChannels;
    std::erase_if(analysed, ignored);
    const auto add = [&](std::size_t index, const QString& label, bool checked, const auto& act) {
        QAction* action =
            menu->addAction(label.arg(literalLabel(QString::fromStdString(channels[index].name))), this, act);
        action->setCheckable(true);
        action->setChecked(checked);
        return action;
    };
    for (std::size_t index = 0; index < channels.size(); ++index) {
        add(index, tr("Plot %1"), index == shownChannel_, [this, index] {
            if (!liveRun_.engine().running()) {
                liveRun_.startOrStop();
            }
            liveRun_.engine().showChannel(index);
        });
    }
    // Roles are chosen in the detectors form.
    if (!detectorMethod(liveRun_.settings().method).roles.empty()) {
        return;
    }
    const auto choose = [this](const std::vector<std::string>& chosen) {
        AnalysisSettings settings = liveRun_.settings();
        settings.channels = chosen;
        liveRun_.setSettings(settings);
    };
    menu->addSeparator();
    QAction* all = menu->addAction(tr("Analyse all sensors"), this, [choose] { choose({}); });
    all->setCheckable(true);
    all->setChecked(liveRun_.settings().channels.empty());
    for (std::size_t index = 0; index < channels.size(); ++index) {
        const bool chosen = std::ranges::count(analysed, index) > 0;
        std::vector<std::string> toggled;
        for (std::size_t other = 0; other < channels.size(); ++other) {
            if ((std::ranges::count(analysed, other) > 0) != (other == index)) {
                toggled.push_back(std::to_string(other + 1));
            }
        }
        add(index, ignored(index) ? tr("Analyse %1 (no sensor)") : tr("Analyse %1"), chosen,
            [choose, toggled] { choose(toggled); })
            ->setEnabled(!toggled.empty());
    }
}

QSize ControlBar::minimumSizeHint() const {
    return {leastBarDigits * fontMetrics().horizontalAdvance(u'0'), QWidget::minimumSizeHint().height()};
}

void ControlBar::resizeEvent(QResizeEvent*) {
    fitRow();
}

void ControlBar::fitRow() {
    const auto taken = [](const QWidget* part) {
        return part->sizeHint().boundedTo(part->maximumSize()).expandedTo(part->minimumSize()).width() +
               spacing;
    };
    const QString unit = inches_.isChecked() ? tr("in") : tr("mm");
    depthCaption_->setText(tr("&Depth, %1").arg(unit));
    int room = width();
    for (const QWidget* part : findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        room -= part == source_ || part->isWindow() ? 0 : taken(part);
    }
    // The Detectors tab and the source's menu hold the same lists.
    const int digit = fontMetrics().horizontalAdvance(u'0');
    for (QWidget* spare :
         std::initializer_list<QWidget*>{detectorCaption_, limitsCaption_, detector_, channels_}) {
        const bool fits = room >= legibleSourceDigits * digit;
        spare->setVisible(fits);
        room += fits ? 0 : taken(spare);
    }
    if (room < legibleSourceDigits * digit) {
        room += taken(depthCaption_);
        depthCaption_->setText(unit);
        room -= taken(depthCaption_);
    }
    source_->setFixedWidth(std::clamp(room, leastSourceDigits * digit, mostSourceDigits * digit));
    showRunning();
}

} // namespace chatter
