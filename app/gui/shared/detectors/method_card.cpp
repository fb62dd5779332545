#include "app/gui/shared/detectors/method_card.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "widgets/form/unwheeled.h"
#include "widgets/form/value_field.h"
#include "widgets/look/label_text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QMenu>
#include <QToolButton>

#include <algorithm>

namespace chatter {
namespace {

constexpr int columns = 3;
constexpr int indent = 22;
constexpr int fieldDigits = 14;
constexpr int listDigits = 22;

QString rangeOf(const TuningKey& key) {
    return QObject::tr("%1 to %2 %3")
        .arg(shortText(key.lowest), amountText(key.highest, 7), QString::fromUtf8(key.unit))
        .trimmed();
}

} // namespace

MethodCard::MethodCard(const DetectorMethod& method)
    : method_(method),
      running_(new QCheckBox),
      body_(new QWidget),
      grid_(new QGridLayout(body_)),
      status_(plainLabel({})),
      problem_(plainLabel({}, "problem")),
      trained_(plainLabel(tr("It uses weights from calibration or a profile."), "caption")) {
    const QString name = QString::fromUtf8(method.name);
    setObjectName(name);
    status_->setObjectName(QStringLiteral("status"));
    // With room to spare, so that the form does not move under the pointer when the state changes.
    status_->setMinimumHeight(2 * fontMetrics().lineSpacing());
    status_->setAlignment(Qt::AlignTop);
    problem_->setObjectName(QStringLiteral("problem"));
    running_->setAccessibleName(tr("Run %1").arg(name));
    QFont bold = font();
    bold.setBold(true);
    running_->setFont(bold);
    auto* reset = new QToolButton;
    reset->setText(tr("Published values"));
    reset->setProperty("link", true);
    auto* head = new QHBoxLayout;
    head->addWidget(running_, 1);
    head->addWidget(reset);
    reset->setHidden(true);
    QLabel* summary = plainLabel(sentence(method.summary), "caption");
    summary->setIndent(indent);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addLayout(head);
    column->addWidget(summary);
    column->addWidget(body_);

    grid_->setContentsMargins(indent, 2, 0, 4);
    grid_->setVerticalSpacing(3);
    grid_->setColumnStretch(0, 1);
    grid_->setColumnStretch(2, 1);
    addTool(problem_);
    addTool(status_);
    std::ranges::for_each(method.roles, [this](const ChannelRole& role) { addRole(role); });
    if (method.roles.empty()) {
        addChannelChoice();
    }
    for (const TuningKey& key : method.keys) {
        if (key.typed) {
            addKey(key);
        }
    }
    addTool(trained_);
    setStatus({});
    connect(running_, &QCheckBox::clicked, this, &MethodCard::setRunning);
    connect(running_, &QCheckBox::toggled, reset,
            [this, reset](bool on) { reset->setVisible(on && !method_.keys.empty()); });
    connect(reset, &QToolButton::clicked, this, &MethodCard::reset);
}

void MethodCard::addTool(QWidget* tool) {
    grid_->addWidget(tool, grid_->rowCount(), 0, 1, columns);
}

void MethodCard::addRole(const ChannelRole& role) {
    auto* list = new Unwheeled<QComboBox>;
    list->setAccessibleName(sentence(role.label));
    list->setFixedWidth(fieldDigits * fontMetrics().horizontalAdvance(u'0'));
    const int row = grid_->rowCount();
    grid_->addWidget(plainLabel(sentence(role.label)), row, 0);
    grid_->addWidget(list, row, 1);
    grid_->addWidget(plainLabel(role.optional ? tr("channel, if there is one") : tr("channel"), "caption"),
                     row, 2);
    roles_.push_back(list);
    connect(list, &QComboBox::activated, this, [this, list] { takeRole(list); });
}

void MethodCard::addChannelChoice() {
    channels_ = new QPushButton;
    channels_->setAccessibleName(tr("Channels of %1").arg(objectName()));
    channels_->setProperty("dropDown", true);
    channels_->setFixedWidth(listDigits * fontMetrics().horizontalAdvance(u'0'));
    channels_->setMenu(new QMenu(channels_));
    const int row = grid_->rowCount();
    grid_->addWidget(plainLabel(tr("Channels")), row, 0);
    grid_->addWidget(channels_, row, 1, 1, 2);
    connect(channels_->menu(), &QMenu::aboutToShow, this, &MethodCard::listChannels);
}

void MethodCard::listChannels() {
    const std::vector<DetectorChoice> choices = allChoices(settings_);
    const std::vector<std::string>& words =
        std::ranges::find(choices, method_.name, &DetectorChoice::method)->channels;
    const auto chosen = [&](std::size_t channel) {
        return std::ranges::any_of(words,
                                   [&](const std::string& word) { return fit_.channelOf(word) == channel; });
    };
    QMenu* menu = channels_->menu();
    const auto add = [&](const QString& text, bool checked, const std::vector<std::string>& then) {
        QAction* action = menu->addAction(text, this, [this, then] { chooseChannels(then); });
        action->setCheckable(true);
        action->setChecked(checked);
    };
    menu->clear();
    add(tr("All sensors"), words.empty(), {});
    menu->addSeparator();
    for (std::size_t channel = 0; channel < fit_.channels.size(); ++channel) {
        std::vector<std::string> toggled;
        for (std::size_t other = 0; other < fit_.channels.size(); ++other) {
            if (chosen(other) != (other == channel)) {
                toggled.push_back(fit_.wordFor(other));
            }
        }
        add(literalLabel(QString::fromStdString(fit_.channels[channel].name)), chosen(channel), toggled);
    }
}

void MethodCard::presentChannels(const DetectorChoice& choice) {
    QStringList names;
    for (const std::string& word : choice.channels) {
        const std::optional<std::size_t> channel = fit_.channelOf(word);
        names << QString::fromStdString(channel ? fit_.channels[*channel].name : word);
    }
    constexpr int padding = 40;
    const QString text = names.isEmpty() ? tr("All sensors") : names.join(QLatin1String(", "));
    channels_->setText(
        literalLabel(fontMetrics().elidedText(text, Qt::ElideRight, channels_->width() - padding)));
    channels_->setToolTip(names.isEmpty() ? tr("Channels that are no sensor are left out.")
                                          : literalTip(text));
    channels_->setEnabled(!fit_.channels.empty());
}

void MethodCard::chooseChannels(const std::vector<std::string>& channels) {
    AnalysisSettings settings = settings_;
    std::vector<DetectorChoice> choices = allChoices(settings);
    std::ranges::find(choices, method_.name, &DetectorChoice::method)->channels = channels;
    setChoices(settings, choices);
    Q_EMIT edited(settings);
}

void MethodCard::addKey(const TuningKey& key) {
    auto* field = new ValueField(QString::fromUtf8(key.label));
    field->setObjectName(QString::fromUtf8(key.name));
    field->setFixedWidth(fieldDigits * fontMetrics().horizontalAdvance(u'0'));
    field->setPlaceholderText(tr("not set"));
    const int row = grid_->rowCount();
    grid_->addWidget(plainLabel(QString::fromUtf8(key.label)), row, 0);
    grid_->addWidget(field, row, 1);
    grid_->addWidget(plainLabel(rangeOf(key), "caption"), row, 2);
    addTool(field->createProblemLabel());
    fields_.emplace_back(&key, field);
    connect(field, &ValueField::entered, this,
            [this, &key, field](const std::vector<double>& values) { takeValue(key, *field, values); });
}

void MethodCard::present(const AnalysisSettings& settings, const SourceFit& fit) {
    settings_ = settings;
    fit_ = fit;
    const std::vector<DetectorChoice> choices = allChoices(settings);
    const auto choice = std::ranges::find(choices, method_.name, &DetectorChoice::method);
    const bool main = choice == choices.begin();
    running_->setText(main ? tr("%1 (main)").arg(objectName()) : objectName());
    running_->setToolTip(main ? tr("The banner is this detector's") : tr("Run it beside the main detector"));
    running_->setChecked(choice != choices.end());
    body_->setVisible(choice != choices.end());
    presentRoles(choice == choices.end() ? DetectorChoice() : *choice);
    if (channels_ != nullptr && choice != choices.end()) {
        presentChannels(*choice);
    }
    showText(*problem_, QString::fromStdString(fit.of(method_.name).problem));
    status_->setVisible(problem_->text().isEmpty());

    const Tuning tuning = tuningOf(method_, settings.profile);
    for (const auto& [key, field] : fields_) {
        // What is being typed or mended in the other fields stays.
        if (const auto value = valueIn(tuning, key->name);
            !shownTuning_ || value != valueIn(*shownTuning_, key->name)) {
            field->setValues(value ? std::vector{*value} : std::vector<double>());
        }
    }
    shownTuning_ = tuning;
    trained_->setVisible(std::ranges::any_of(method_.keys, [&](const TuningKey& key) {
        return !key.typed && valueIn(tuning, key.name) != key.initial;
    }));
}

void MethodCard::presentRoles(const DetectorChoice& choice) {
    const std::vector<std::size_t> taken = fit_.of(method_.name).channels;
    shownChannels_.clear();
    for (std::size_t role = 0; role < roles_.size(); ++role) {
        QComboBox& list = *roles_[role];
        list.clear();
        list.addItem(method_.roles[role].optional ? tr("None") : tr("Choose…"));
        for (const Channel& channel : fit_.channels) {
            list.addItem(QString::fromStdString(channel.name));
        }
        std::optional<std::size_t> channel;
        if (role < choice.channels.size()) {
            channel = fit_.channelOf(choice.channels[role]);
        } else if (choice.channels.empty() && role < taken.size()) {
            channel = taken[role];
        }
        if (fit_.channels.empty()) {
            list.setItemText(0, tr("No source"));
        }
        list.setEnabled(!fit_.channels.empty());
        list.setCurrentIndex(channel ? static_cast<int>(*channel) + 1 : 0);
        shownChannels_.push_back(list.currentIndex());
    }
}

void MethodCard::setStatus(const QString& status) {
    status_->setText(status.isEmpty() ? tr("Waiting for a source") : status);
}

void MethodCard::setRunning(bool running) {
    AnalysisSettings settings = settings_;
    std::vector<DetectorChoice> choices = allChoices(settings);
    if (running) {
        choices.push_back({std::string(method_.name)});
    } else if (choices.size() > 1) {
        std::erase_if(choices,
                      [this](const DetectorChoice& choice) { return choice.method == method_.name; });
    }
    setChoices(settings, choices);
    Q_EMIT edited(settings);
}

void MethodCard::takeRole(QComboBox* changed) {
    const int before =
        shownChannels_[static_cast<std::size_t>(std::ranges::find(roles_, changed) - roles_.begin())];
    std::vector<std::string> channels;
    bool complete = true;
    for (std::size_t role = 0; role < roles_.size(); ++role) {
        QComboBox* list = roles_[role];
        // No channel serves twice: the two roles swap.
        if (list != changed && list->currentIndex() > 0 && list->currentIndex() == changed->currentIndex()) {
            list->setCurrentIndex(before);
        }
        shownChannels_[role] = list->currentIndex();
        if (list->currentIndex() > 0) {
            channels.push_back(fit_.wordFor(static_cast<std::size_t>(list->currentIndex() - 1)));
        } else {
            complete = complete && method_.roles[role].optional;
        }
    }
    if (complete) {
        chooseChannels(channels);
    }
}

void MethodCard::takeValue(const TuningKey& key, ValueField& field, const std::vector<double>& values) {
    if (values.size() > 1 || (!values.empty() && !(values[0] >= key.lowest && values[0] <= key.highest))) {
        field.setProblem(tr("%1 must be one number from %2.").arg(field.accessibleName(), rangeOf(key)));
        return;
    }
    AnalysisSettings settings = settings_;
    Tuning& tuning = settings.profile[std::string(method_.name)];
    if (values.empty()) {
        tuning.erase(std::string(key.name));
        field.setValues(key.initial ? std::vector{*key.initial} : values);
    } else {
        tuning.insert_or_assign(std::string(key.name), values[0]);
    }
    Q_EMIT edited(settings);
}

void MethodCard::reset() {
    AnalysisSettings settings = settings_;
    settings.profile.erase(std::string(method_.name));
    shownTuning_.reset();
    Q_EMIT edited(settings);
}

} // namespace chatter
