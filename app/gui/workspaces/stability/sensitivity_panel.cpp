#include "app/gui/workspaces/stability/sensitivity_panel.h"

#include "app/gui/shared/parts/labels.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/process/predicted_modes.h"
#include "core/process/process_kind.h"
#include "core/setup_file/setup_notes.h"
#include "widgets/form/setup_text.h"
#include "widgets/form/slider_scale.h"
#include "widgets/form/value_field.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QComboBox>
#include <QVBoxLayout>

#include <algorithm>

namespace chatter {
namespace {

/// More could not be told apart on the chart.
constexpr std::size_t mostValues = 6;

/// The data of the entries that are no parameter.
constexpr int nothing = -1;
constexpr int otherSolvers = -2;

constexpr std::string_view solversName = "solvers";

std::string comparedName(const Parameter& parameter) {
    const ParameterPath& path = parameter.path;
    return path.table + (path.table == "mode" ? '.' + std::to_string(path.index + 1) : "") + '.' + path.key;
}

bool cannotVary(const Parameter& parameter) {
    // None of these moves the boundary.
    constexpr std::string_view idle[] = {"machine", "uncertainty", spindleFitTable,
                                         ringTable, materialTable, "max_wall_error_mm"};
    return std::ranges::count(idle, parameter.path.table) + std::ranges::count(idle, parameter.path.key) >
               0 ||
           (!parameter.effective() && parameter.path.key != seedKey) ||
           (!(parameter.key->oneServesAll && parameter.values.size() <= 1) &&
            parameter.kind != ParameterKind::Number && parameter.kind != ParameterKind::WholeNumber);
}

} // namespace

SensitivityPanel::SensitivityPanel(StabilityJobs& jobs, ChartPlot& chart)
    : jobs_(jobs), choice_(new QComboBox), field_(new ValueField(tr("Values to compare"))) {
    choice_->setAccessibleName(tr("Parameter to vary"));
    choice_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    choice_->setMaxVisibleItems(20);
    field_->setAlignment(Qt::AlignLeft);
    field_->setPlaceholderText(field_->accessibleName());
    field_->hide();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(plainLabel(tr("Other boundaries"), "heading"));
    column->addWidget(plainLabel(tr("Of other solvers, wheels or values."), "caption"));
    column->addWidget(choice_);
    column->addWidget(field_);
    column->addWidget(field_->createProblemLabel());

    connect(choice_, &QComboBox::currentIndexChanged, this, &SensitivityPanel::propose);
    connect(field_, &ValueField::entered, this, [this](const std::vector<double>& values) {
        if (values.size() > mostValues) {
            field_->setProblem(tr("Give at most %1 values.").arg(mostValues));
        } else {
            values_ = values;
            typed_ = true;
            request();
        }
    });
    connect(&jobs, &StabilityJobs::outdated, &chart, [&chart](StabilityJobs::Task task) {
        if (task == StabilityJobs::Task::Variants) {
            chart.setOverlays({});
        }
    });
    connect(&jobs, &StabilityJobs::failed, this, [this](StabilityJobs::Task task, const Message& message) {
        if (task == StabilityJobs::Task::Variants && !names_.isEmpty()) {
            field_->setProblem(inWords(message));
        }
    });
    connect(
        &jobs, &StabilityJobs::variantsSolved, this, [this, &chart](const std::vector<Boundary>& boundaries) {
            std::vector<NamedBoundary> overlays;
            for (const Boundary& boundary : boundaries) {
                const QString& name = names_.at(std::ssize(overlays));
                overlays.push_back({boundary.empty() ? tr("%1 (none in view)").arg(name) : name, boundary});
            }
            chart.setOverlays(std::move(overlays));
        });
}

const Parameter* SensitivityPanel::chosen() const {
    const int index = choice_->count() > 0 ? choice_->currentData().toInt() : nothing;
    return index >= 0 ? &parameters_.at(static_cast<std::size_t>(index)) : nullptr;
}

bool SensitivityPanel::comparesSolvers() const {
    return choice_->currentData() == otherSolvers;
}

void SensitivityPanel::listChoices(const Setup& setup, const std::vector<Parameter>& parameters,
                                   bool inches) {
    const ParameterPath before = chosen() ? chosen()->path : ParameterPath();
    int kept = comparesSolvers() ? otherSolvers : nothing;
    const QSignalBlocker quiet(choice_);
    choice_->clear();
    choice_->addItem(tr("None"), nothing);
    if (solversFor(setup).size() > 1) {
        choice_->addItem(tr("The other solvers"), otherSolvers);
    }
    for (int index = 0; const Parameter& parameter : parameters) {
        QString label = QString::fromUtf8(parameter.key->label);
        if (parameter.path.table == "mode" && setup.modes.size() > 1) {
            label = tr("Mode %1, %2: %3")
                        .arg(parameter.path.index + 1)
                        .arg(placeText(setup.modes[parameter.path.index].place()), label);
        }
        const QString unit = shownUnit(*parameter.key, inches).name;
        if (parameter.path.key == seedKey) {
            choice_->insertItem(1, tr("Random wheels, by seed"), index);
        } else {
            choice_->addItem(unit.isEmpty() ? label : tr("%1 (%2)").arg(label, unit), index);
        }
        kept = parameter.path == before ? index : kept;
        ++index;
    }
    choice_->setCurrentIndex(std::max(0, choice_->findData(kept)));
}

void SensitivityPanel::clear() {
    choice_->setCurrentIndex(0);
}

void SensitivityPanel::follow(const Setup& setup, bool inches) {
    std::vector<Parameter> parameters = parametersOf(setup);
    std::erase_if(parameters, [&](const Parameter& each) {
        return cannotVary(each) || (each.path.table == toolTable && !hasPredictedModes(setup)) ||
               (each.path.key == "period_s" && !setup.variation.active());
    });
    // A tapped tool has dozens.
    std::ranges::stable_partition(parameters,
                                  [](const Parameter& each) { return each.path.table != "mode"; });
    if (inches != inches_ || (solversFor(setup).size() > 1) != (choice_->findData(otherSolvers) >= 0) ||
        !std::ranges::equal(parameters, parameters_, {}, &Parameter::path, &Parameter::path)) {
        listChoices(setup, parameters, inches);
    }
    parameters_ = std::move(parameters);
    setup_ = setup;
    inches_ = inches;
    request();
}

void SensitivityPanel::restore(const ChartView& view) {
    const auto found = std::ranges::find(parameters_, view.compared, comparedName);
    const int other = view.compared == solversName ? otherSolvers : nothing;
    choice_->setCurrentIndex(
        std::max(0, choice_->findData(
                        found == parameters_.end() ? other : static_cast<int>(found - parameters_.begin()))));
    if (chosen() != nullptr && !view.comparedValues.empty() && view.comparedValues.size() <= mostValues) {
        values_ = view.comparedValues;
        typed_ = true;
        request();
    }
}

void SensitivityPanel::store(ChartView& view) const {
    view.compared = comparesSolvers() ? solversName : "";
    if (const Parameter* parameter = chosen()) {
        view.compared = comparedName(*parameter);
        view.comparedValues = typed_ ? values_ : std::vector<double>();
    }
}

void SensitivityPanel::propose() {
    typed_ = false;
    request();
}

void SensitivityPanel::request() {
    const Parameter* parameter = chosen();
    const SizedUnit unit = parameter ? shownUnit(*parameter->key, inches_) : SizedUnit();
    if (!parameter) {
        values_.clear();
    } else if (!typed_) {
        values_ = proposedValues(setup_, *parameter, unit.size / parameter->key->toSi);
    }
    field_->setVisible(parameter != nullptr);
    field_->setWhole(parameter && parameter->kind == ParameterKind::WholeNumber);
    field_->setUnit(unit, parameter ? parameter->key->toSi : 1.0);
    field_->setWholeOfPercent(
        parameter && parameter->path.key == radialDepthKey ? engagementOf(setup_).diameter : std::nullopt);
    field_->setValues(values_);
    if (parameter && values_.empty() && !typed_) {
        field_->setProblem(tr("No other value is possible while the rest of the setup stays as it is."));
    }
    names_.clear();
    std::vector<Variant> variants;
    if (comparesSolvers() && jobs_.traits()) {
        for (const Solver solver : solversFor(setup_)) {
            if (solver != jobs_.traits()->solver) {
                names_ << QString::fromUtf8(solverInfo(solver).label);
                variants.push_back({setup_, solver});
            }
        }
    }
    for (const double value : values_) {
        Setup variant = setup_;
        if (const std::optional<SetupProblem> problem = setParameter(variant, parameter->path, value)) {
            const QString range = rangeProblem(*parameter->key, {&value, 1}, inches_);
            field_->setProblem(range.isEmpty() ? problemText(setup_, *problem, inches_) : range);
        } else {
            const QString lead = names_.isEmpty() ? QString::fromUtf8(parameter->key->label) : QString();
            names_ << QStringList{lead, field_->textOf(value), unit.name}.join(u' ').trimmed();
            variants.push_back({std::move(variant)});
        }
    }
    if (setup_.variation.active()) {
        names_ << tr("Constant speed");
        variants.push_back({setup_});
        variants.back().setup.variation = {};
    }
    jobs_.setVariants(std::move(variants));
}

} // namespace chatter
