#include "widgets/form/setup_form.h"

#include "core/process/materials.h"
#include "core/process/process_kind.h"
#include "core/process/structure_edit.h"
#include "widgets/form/parameter_row.h"
#include "widgets/form/unwheeled.h"
#include "widgets/look/label_text.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>
#include <QToolTip>
#include <QVBoxLayout>

#include <algorithm>

namespace chatter {
namespace {

QToolButton* linkButton(const QString& text, const QString& name) {
    auto* button = new QToolButton;
    button->setProperty("link", true);
    button->setText(text);
    button->setAccessibleName(name);
    button->setToolTip(name);
    return button;
}

QHBoxLayout* addHeading(QVBoxLayout& column, const QString& title) {
    auto* heading = new QHBoxLayout;
    heading->setSpacing(0);
    auto* label = new QLabel(title);
    label->setProperty("heading", true);
    label->setWordWrap(true);
    heading->addWidget(label, 1);
    column.addSpacing(6);
    column.addLayout(heading);
    return heading;
}

bool foldedAway(const Parameter& parameter) {
    // What the chart can draw is in view, or nobody would find it.
    constexpr std::string_view alwaysShown[] = {
        "frequency_percent", "damping_percent", "cutting_percent", "max_rpm",
        "power_kw",          "torque_nm",       "helix_deg",       seedKey};
    return parameter.key->need == Need::Optional && parameter.values.empty() &&
           std::ranges::count(alwaysShown, parameter.path.key) == 0;
}

} // namespace

SetupForm::SetupForm(QWidget* parent) : QScrollArea(parent) {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
}

void SetupForm::open(const Setup& setup, bool inches) {
    if (QWidget* old = widget()) {
        // A half-typed entry belongs to the form that goes, and one of its buttons may be calling.
        for (const QObject* control : old->findChildren<QObject*>()) {
            control->disconnect(this);
        }
        takeWidget()->deleteLater();
    }
    setup_ = setup;
    inches_ = inches;
    rows_.clear();
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins(10, 10, 10, 10);
    column->setSpacing(4);
    addName(*column);
    addMaterials(*column);
    for (std::size_t index = 0; index < setup.responses.size(); ++index) {
        addResponse(*column, index);
    }
    const std::vector<Parameter> parameters = parametersOf(setup);
    for (auto first = parameters.begin(); first != parameters.end();) {
        const auto last = std::find_if(first, parameters.end(), [&](const Parameter& other) {
            return other.path.table != first->path.table || other.path.index != first->path.index;
        });
        addSection(*column, {first, last});
        first = last;
    }
    column->addStretch();
    setWidget(page);
    page->setAutoFillBackground(false);
    viewport()->setAutoFillBackground(false);
}

void SetupForm::addName(QVBoxLayout& column) {
    name_ = new QLineEdit(QString::fromStdString(setup_.name));
    name_->setAccessibleName(tr("Name of the setup"));
    name_->setCursorPosition(0);
    column.addWidget(name_);
    connect(name_, &QLineEdit::editingFinished, this, [this] {
        Setup renamed = setup_;
        renamed.name = name_->text().trimmed().toStdString();
        if (!renamed.name.empty() && renamed.name != setup_.name) {
            Q_EMIT edited(renamed, tr("name"), 0);
        }
    });
}

void SetupForm::addResponse(QVBoxLayout& column, std::size_t index) {
    const MeasuredResponse& response = setup_.responses[index];
    const QString axis = placeText(response.place());
    QHBoxLayout* heading = addHeading(column, tr("Measured in %1").arg(axis));
    QToolButton* remove = linkButton(tr("Remove"), tr("Remove the measured response in %1").arg(axis));
    heading->addWidget(remove);
    connect(remove, &QToolButton::clicked, this, [this, index] {
        Q_EMIT edited(withoutResponse(setup_, index), tr("remove the measured response"), 0);
    });
    if (setup_.modes.empty() && setup_.responses.size() == 1) {
        remove->setToolTip(tr("Leaves one rough mode, read off its highest peak."));
    }
    if (setup_.modes.empty() && index + 1 == setup_.responses.size()) {
        QToolButton* add = linkButton(tr("Add"), tr("Add a mode"));
        connect(add, &QToolButton::clicked, this, [this, add] { changeModes(std::nullopt, *add); });
        heading->addWidget(add);
    }
    auto* band = new QLabel(tr("Frequency response, %1 to %2 Hz")
                                .arg(qRound(response.frf->lowHz))
                                .arg(qRound(response.frf->highHz)));
    band->setWordWrap(true);
    if (!response.file.empty()) {
        band->setToolTip(literalTip(QString::fromStdString(response.file)));
    }
    column.addWidget(band);
}

void SetupForm::addMaterials(QVBoxLayout& column) {
    material_ = nullptr;
    if (!withMaterial(setup_, typicalMaterials().front())) {
        return;
    }
    material_ = new Unwheeled<QComboBox>;
    material_->setAccessibleName(tr("Typical material"));
    material_->setPlaceholderText(tr("Choose a material…"));
    material_->setToolTip(tr("Sets the cutting coefficients. Typical ones can be off by tens of percent, and "
                             "have no edge forces or process damping."));
    material_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    column.addWidget(material_);
    listMaterials();
    connect(material_, &QComboBox::activated, this, [this](int index) {
        const Material& material = listed_.at(static_cast<std::size_t>(index));
        if (const Setup changed = withMaterial(setup_, material).value_or(setup_); changed != setup_) {
            Q_EMIT edited(changed, tr("material"), 0);
        }
    });
}

void SetupForm::setOwnMaterials(std::vector<Material> materials) {
    own_ = std::move(materials);
    if (material_) {
        listMaterials();
    }
}

void SetupForm::listMaterials() {
    listed_ = own_;
    listed_.insert(listed_.end(), typicalMaterials().begin(), typicalMaterials().end());
    material_->clear();
    for (const Material& material : listed_) {
        material_->addItem((material_->count() < std::ssize(own_) ? tr("Mine: %1") : tr("Typical: %1"))
                               .arg(QString::fromStdString(material.name)));
    }
    showMaterial();
}

void SetupForm::showMaterial() {
    const Material now = materialOf(setup_, {});
    const auto found = std::ranges::find_if(listed_, [&](const Material& material) {
        return materialOf(withMaterial(setup_, material).value_or(setup_), {}) == now;
    });
    material_->setCurrentIndex(found == listed_.end() ? -1 : static_cast<int>(found - listed_.begin()));
}

void SetupForm::addSection(QVBoxLayout& column, std::span<const Parameter> parameters) {
    const ParameterPath& path = parameters.front().path;
    const QString title = sectionTitle(path);
    QHBoxLayout* heading = addHeading(column, title);
    if (path.table == "mode" && setup_.modes.size() + setup_.responses.size() > 1) {
        QToolButton* remove = linkButton(tr("Remove"), tr("Remove mode %1").arg(path.index + 1));
        connect(remove, &QToolButton::clicked, this,
                [this, remove, index = path.index] { changeModes(index, *remove); });
        heading->addWidget(remove);
    }
    if (path.table == "mode" && path.index + 1 == setup_.modes.size() && setup_.modes.size() < maxModes) {
        QToolButton* add = linkButton(tr("Add"), tr("Add a mode"));
        connect(add, &QToolButton::clicked, this, [this, add] { changeModes(std::nullopt, *add); });
        heading->addWidget(add);
    }
    QToolButton* more = linkButton(tr("More"), tr("Optional values of %1").arg(title));
    more->setCheckable(true);
    heading->addWidget(more);
    connect(more, &QToolButton::toggled, more,
            [more](bool on) { more->setText(on ? tr("Less") : tr("More")); });
    if (std::ranges::none_of(parameters, foldedAway)) {
        more->hide();
    }
    for (const Parameter& parameter : parameters) {
        auto* row = rows_.emplace_back(new ParameterRow(parameter, inches_));
        column.addWidget(row);
        row->setHidden(foldedAway(parameter));
        connect(more, &QToolButton::toggled, row,
                [row](bool on) { row->setVisible(on || !foldedAway(row->parameter())); });
        connect(
            row, &ParameterRow::requested, this,
            [this, row](const std::vector<double>& values, int gesture) { change(*row, values, gesture); });
    }
}

void SetupForm::follow(const Setup& setup) {
    const std::vector<Parameter> parameters = parametersOf(setup);
    if (setup.responses != setup_.responses ||
        !std::ranges::equal(parameters, rows_, {}, &Parameter::path,
                            [](const ParameterRow* row) { return row->parameter().path; })) {
        open(setup, inches_);
        return;
    }
    if (setup.name != setup_.name) {
        name_->setText(QString::fromStdString(setup.name));
    }
    setup_ = setup;
    if (material_) {
        showMaterial();
    }
    for (std::size_t index = 0; index < rows_.size(); ++index) {
        rows_[index]->setParameter(parameters[index]);
        if (!foldedAway(parameters[index])) {
            rows_[index]->show();
        }
    }
}

void SetupForm::change(ParameterRow& row, const std::vector<double>& values, int gesture) {
    const Parameter parameter = row.parameter();
    if (values == parameter.values) {
        row.setProblem({});
        return;
    }
    Setup changed = setup_;
    if (const std::optional<SetupProblem> problem = setParameter(changed, parameter.path, values)) {
        row.setProblem(problemText(setup_, *problem, inches_));
    } else {
        Q_EMIT edited(changed, QString::fromUtf8(parameter.key->label).toLower(), gesture);
    }
}

void SetupForm::changeModes(std::optional<std::size_t> removed, QWidget& button) {
    Setup changed = setup_;
    if (const std::optional<SetupProblem> problem =
            removed ? removeMode(changed, *removed) : addMode(changed)) {
        QToolTip::showText(button.mapToGlobal(button.rect().bottomLeft()),
                           problemText(setup_, *problem, inches_));
    } else {
        Q_EMIT edited(changed, button.accessibleName().toLower(), 0);
    }
}

} // namespace chatter
