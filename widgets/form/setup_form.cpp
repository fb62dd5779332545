// How the form is laid out. How it takes entries is in form_entries.cpp.
#include "widgets/form/setup_form.h"

#include "core/process/predicted_modes.h"
#include "core/process/process_kind.h"
#include "widgets/form/cutter_drawing.h"
#include "widgets/form/form_look.h"
#include "widgets/form/modes_table.h"
#include "widgets/form/parameter_row.h"
#include "widgets/form/unwheeled.h"
#include "widgets/form/value_field.h"
#include "widgets/stability/response_plot.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QScrollBar>
#include <QVBoxLayout>

#include <algorithm>

namespace chatter {
namespace {

bool foldedAway(const Parameter& parameter, const Setup& setup) {
    // A prediction shows all that it assumes.
    if (parameter.path.table == toolTable && parameter.implied && hasPredictedModes(setup)) {
        return parameter.path.key == "flute_length_mm" && parameter.implied == 0.0;
    }
    // What a job needs, or the chart can draw, is in view, or nobody would find it.
    constexpr std::string_view alwaysShown[] = {
        "helix_deg", "diameter_mm",       "stickout_mm",     "top_speed_m_per_min", "max_rpm",
        "power_kw",  "frequency_percent", "damping_percent", "cutting_percent",     seedKey};
    return parameter.key->need == Need::Optional && parameter.values.empty() &&
           std::ranges::count(alwaysShown, parameter.path.key) == 0;
}

/// What is read off a tool or a machine is not for trying out.
ParameterRow::Look lookOf(const Parameter& parameter) {
    constexpr std::string_view given[] = {"machine", toolTable,          materialTable, "diameter_mm",
                                          "teeth",   "corner_radius_mm", "runout_mm",   "max_wall_error_mm"};
    return std::ranges::count(given, parameter.path.table) + std::ranges::count(given, parameter.path.key) > 0
               ? ParameterRow::Look::NoSlider
               : ParameterRow::Look::Whole;
}

/// Takes those of a table out of `rest`: all, or those with these keys and in their order.
void moveOver(std::vector<Parameter>& rest, std::vector<Parameter>& section, std::string_view table,
              std::optional<std::span<const std::string_view>> keys = {}) {
    const auto rank = [&](const Parameter& each) {
        return keys ? std::ranges::find(*keys, each.path.key) - keys->begin() : 0;
    };
    auto taken = std::ranges::stable_partition(rest, [&](const Parameter& each) {
        return each.path.table != table || (keys && rank(each) == std::ssize(*keys));
    });
    std::ranges::stable_sort(taken, {}, rank);
    section.insert(section.end(), taken.begin(), taken.end());
    rest.erase(taken.begin(), taken.end());
}

} // namespace

SetupForm::SetupForm(QWidget* parent)
    : QScrollArea(parent),
      listed_(typicalMaterials()),
      drawing_(new CutterDrawing(this)),
      response_(new ResponsePlot(this)) {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    response_->setAccessibleName(tr("Response of the modes"));
    response_->setCompact();
    drawing_->hide();
    response_->hide();
}

void SetupForm::open(const Setup& setup) {
    setup_ = setup;
    rows_.clear();
    typedOfModes_.clear();
    build();
    verticalScrollBar()->setValue(0);
    Q_EMIT untakenChanged();
}

void SetupForm::setInches(bool inches) {
    if (std::exchange(inches_, inches) != inches && widget() != nullptr) {
        build();
    }
}

void SetupForm::follow(const Setup& setup) {
    const bool sameRows = setup.responses == setup_.responses && setup.modes.size() == setup_.modes.size();
    if (setup.name != setup_.name) {
        name_->setText(QString::fromStdString(setup.name));
        name_->setCursorPosition(0);
    }
    if (setup.modes.size() < setup_.modes.size()) {
        // The rows after a removed mode are other modes now.
        std::erase_if(rows_, [](const ParameterRow* row) { return row->parameter().path.table == "mode"; });
        typedOfModes_.clear();
    }
    setup_ = setup;
    if (sameRows) {
        showValues();
    } else if (hasPredictedModes(setup)) {
        // Their number changes with a dimension, whose field must keep the keys.
        replaceModesTable();
    } else {
        build();
    }
    Q_EMIT untakenChanged();
}

void SetupForm::build() {
    const std::vector<ParameterRow*> before = std::exchange(rows_, {});
    const int scrolled = verticalScrollBar()->value();
    if (QWidget* old = widget()) {
        // One of its buttons may be calling.
        for (const QObject* control : old->findChildren<QObject*>()) {
            control->disconnect(this);
        }
        takeWidget()->deleteLater();
    }
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins(10, 10, 8, 10);
    column->setSpacing(3);
    addName(*column);

    const ProcessKind& kind = setup_.process.kind();
    std::vector<Parameter> rest = parametersOf(setup_);
    std::array<std::vector<Parameter>, 5> sections;
    auto& [cutter, material, cut, machine, uncertainty] = sections;
    moveOver(rest, cutter, kind.name, kind.cutterKeys);
    moveOver(rest, cutter, toolTable);
    moveOver(rest, material, kind.name, kind.materialKeys);
    moveOver(rest, material, materialTable);
    moveOver(rest, cut, kind.name);
    moveOver(rest, machine, "machine");
    moveOver(rest, machine, variationTable);
    moveOver(rest, uncertainty, "uncertainty");
    const bool milling = engagementOf(setup_).contact == ContactKind::Teeth;
    links_ = nullptr;
    const QToolButton* moreOfCutter =
        addSection(*column, kind.grinding ? tr("Wheel") : tr("Cutter"), cutter, drawing_);
    if (!kind.grinding) {
        addPredictionLinks(*column, *moreOfCutter);
    }
    drawing_->setVisible(milling);
    addSection(*column, tr("Material"), material, createMaterials());
    addSection(*column, tr("Cut"), cut, nullptr);
    addSection(*column, tr("Machine"), machine, nullptr);

    moreOfModes_ = addHeading(*column, tr("Modes"));
    column->addWidget(createModesTable());
    addSection(*column, tr("Uncertainty"), uncertainty, nullptr);
    column->addStretch();

    for (const ParameterRow* old : before) {
        const auto same = std::ranges::find(rows_, old->parameter().path,
                                            [](const ParameterRow* row) { return row->parameter().path; });
        if (old->untaken() && same != rows_.end() && (*same)->parameter().values == old->parameter().values) {
            (*same)->setUntaken(old->untaken());
        }
    }
    setWidget(page);
    page->setAutoFillBackground(false);
    viewport()->setAutoFillBackground(false);
    showValues();
    verticalScrollBar()->setValue(scrolled);
}

ModesTable* SetupForm::createModesTable() {
    modes_ = new ModesTable(setup_, inches_, response_);
    response_->show();
    modes_->showOptional(moreOfModes_->isChecked());
    connect(moreOfModes_, &QToolButton::toggled, modes_, &ModesTable::showOptional);
    connect(modes_, &ModesTable::edited, this,
            [this](const Setup& changed, const QString& what) { propose(changed, what); });
    std::ranges::for_each(modes_->rows(), [this](ParameterRow* row) { adopt(*row); });
    return modes_;
}

void SetupForm::replaceModesTable() {
    ModesTable* old = modes_;
    std::erase_if(rows_, [](const ParameterRow* row) { return row->parameter().path.table == "mode"; });
    typedOfModes_.clear();
    // One of its buttons may be calling.
    old->disconnect(this);
    for (const QObject* control : old->findChildren<QObject*>()) {
        control->disconnect(this);
    }
    delete widget()->layout()->replaceWidget(old, createModesTable());
    old->setParent(nullptr);
    old->deleteLater();
    modes_->show();
    QWidget* before = moreOfModes_;
    for (QWidget* control : modes_->findChildren<QWidget*>()) {
        if ((control->focusPolicy() & Qt::TabFocus) != 0 && control->window() == window()) {
            setTabOrder(std::exchange(before, control), control);
        }
    }
    showValues();
}

void SetupForm::addPredictionLinks(QVBoxLayout& column, const QToolButton& more) {
    links_ = new PredictionLinks(spindleOffer_);
    column.addWidget(links_);
    links_->showOptional(more.isChecked());
    connect(&more, &QToolButton::toggled, links_, &PredictionLinks::showOptional);
    connect(links_, &PredictionLinks::edited, this,
            [this](const Setup& changed, const QString& what) { propose(changed, what); });
    connect(links_, &PredictionLinks::predicted, this, [this] {
        for (ParameterRow* row : rows_) {
            if (row->parameter().path.key == stickOutKey) {
                row->field().setFocus();
                row->field().selectAll();
            }
        }
    });
}

void SetupForm::addName(QVBoxLayout& column) {
    name_ = new QLineEdit(QString::fromStdString(setup_.name));
    name_->setAccessibleName(tr("Name of the setup"));
    name_->setCursorPosition(0);
    column.addWidget(name_);
    connect(name_, &QLineEdit::editingFinished, this, [this] {
        Setup renamed = setup_;
        renamed.name = name_->text().trimmed().toStdString();
        name_->setModified(false);
        if (renamed.name.empty()) {
            name_->setText(QString::fromStdString(setup_.name));
        } else if (renamed.name != setup_.name) {
            Q_EMIT edited(renamed, tr("name"), 0);
        }
    });
}

QToolButton* SetupForm::addHeading(QVBoxLayout& column, const QString& title) {
    auto* label = new QLabel(title);
    label->setProperty("heading", true);
    QToolButton* more = linkButton(tr("More"), tr("Optional values of %1").arg(title));
    more->setCheckable(true);
    connect(more, &QToolButton::toggled, this, [this, more, title](bool on) {
        more->setText(on ? tr("Less") : tr("More"));
        on ? static_cast<void>(unfolded_.insert(title)) : static_cast<void>(unfolded_.erase(title));
    });
    more->setChecked(unfolded_.contains(title));
    auto* heading = new QHBoxLayout;
    heading->addWidget(label, 1);
    heading->addWidget(more);
    column.addSpacing(5);
    column.addLayout(heading);
    return more;
}

QToolButton* SetupForm::addSection(QVBoxLayout& column, const QString& title,
                                   std::span<const Parameter> parameters, QWidget* lead) {
    if (parameters.empty() && lead == nullptr) {
        return nullptr;
    }
    QToolButton* more = addHeading(column, title);
    more->setVisible(
        std::ranges::any_of(parameters, [this](const Parameter& each) { return foldedAway(each, setup_); }));
    if (lead != nullptr) {
        column.addWidget(lead);
    }
    for (const Parameter& parameter : parameters) {
        auto* row = new ParameterRow(parameter, inches_, lookOf(parameter));
        column.addWidget(row);
        const auto unfold = [this, row](bool on) {
            row->setVisible(on || row->untaken() || !foldedAway(row->parameter(), setup_));
        };
        unfold(more->isChecked());
        connect(more, &QToolButton::toggled, row, unfold);
        adopt(*row);
    }
    return more;
}

QWidget* SetupForm::createMaterials() {
    material_ = nullptr;
    if (!withMaterial(setup_, typicalMaterials().front())) {
        return nullptr;
    }
    material_ = new Unwheeled<QComboBox>;
    material_->setAccessibleName(tr("Typical material"));
    material_->setPlaceholderText(tr("Choose a material…"));
    material_->setToolTip(
        tr("Sets the cutting coefficients and the top cutting speed. Typical coefficients can be "
           "off by tens of percent, and have no edge forces or process damping."));
    material_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    listMaterials();
    connect(material_, &QComboBox::activated, this, [this](int index) {
        propose(withMaterial(setup_, listed_.at(static_cast<std::size_t>(index))).value_or(setup_),
                tr("material"));
    });
    return material_;
}

void SetupForm::setOwnMaterials(std::vector<Material> materials) {
    listed_ = std::move(materials);
    listed_.insert(listed_.end(), typicalMaterials().begin(), typicalMaterials().end());
    if (material_ != nullptr) {
        listMaterials();
        showValues();
    }
}

void SetupForm::listMaterials() {
    material_->clear();
    for (const Material& material : listed_) {
        const bool own = material_->count() < std::ssize(listed_) - std::ssize(typicalMaterials());
        material_->addItem(
            (own ? tr("Mine: %1") : tr("Typical: %1")).arg(QString::fromStdString(material.name)));
    }
    material_->setMaxVisibleItems(2 * static_cast<int>(typicalMaterials().size()));
}

void SetupForm::showValues() {
    if (material_ != nullptr) {
        const auto found =
            std::ranges::find_if(listed_, [&](const Material& each) { return hasMaterial(setup_, each); });
        material_->setCurrentIndex(found == listed_.end() ? -1 : static_cast<int>(found - listed_.begin()));
    }
    for (ParameterRow* row : rows_) {
        const Parameter parameter = parameterAt(setup_, row->parameter().path).value();
        row->setParameter(parameter);
        if (row->untaken() || !foldedAway(parameter, setup_)) {
            row->show();
        }
    }
    modes_->follow(setup_);
    if (links_ != nullptr) {
        links_->follow(setup_);
    }
    drawing_->setSetup(setup_, inches_);
    response_->setStructure(setup_, inches_);
    explainUntaken();
}

void SetupForm::setDepth(double depth) {
    drawing_->setDepth(depth);
}

} // namespace chatter
