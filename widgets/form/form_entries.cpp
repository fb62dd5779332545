// How the form takes what is typed, and keeps what it cannot take yet.
#include "core/process/process_kind.h"
#include "widgets/form/parameter_row.h"
#include "widgets/form/setup_form.h"
#include "widgets/form/setup_text.h"
#include "widgets/form/value_field.h"

#include <algorithm>

namespace chatter {
namespace {

ParameterEntry entryOf(const ParameterRow* row) {
    return {row->parameter().path, row->untaken().value().values.value()};
}

QString labelOf(const ParameterRow& row) {
    return QString::fromUtf8(row.parameter().key->label).toLower();
}

/// As it is typed, also if it still waits for the width of cut.
std::optional<double> diameterInForm(const Setup& setup, std::span<ParameterRow* const> rows) {
    for (const ParameterRow* row : rows) {
        if (row->parameter().path.key == "diameter_mm" && row->untaken() && row->untaken()->values &&
            row->untaken()->values->size() == 1) {
            return row->untaken()->values->front() * row->parameter().key->toSi;
        }
    }
    return engagementOf(setup).diameter;
}

} // namespace

void SetupForm::adopt(ParameterRow& row) {
    rows_.push_back(&row);
    connect(&row, &ParameterRow::typed, this,
            [this, &row](const std::vector<double>& values) { take(row, values); });
    connect(&row, &ParameterRow::moved, this,
            [this, &row](double value, int gesture) { move(row, value, gesture); });
    connect(&row, &ParameterRow::untakenChanged, this, &SetupForm::untakenChanged);
    connect(&row.field(), &ValueField::takenBack, this, &SetupForm::explainUntaken);
}

QString SetupForm::untakenProblem() const {
    const auto found =
        std::ranges::find_if(rows_, [](const ParameterRow* row) { return row->untaken().has_value(); });
    return found == rows_.end() ? QString() : (*found)->untaken().value().problem;
}

void SetupForm::take(ParameterRow& row, const std::vector<double>& values) {
    std::vector<ParameterRow*> waiting = rows_;
    std::erase_if(waiting, [&](const ParameterRow* other) {
        return other == &row || !other->untaken() || !other->untaken()->values;
    });
    // With all that wait, else with one of them, else alone.
    std::vector<std::vector<ParameterRow*>> companies{waiting};
    for (ParameterRow* other : waiting) {
        companies.push_back({other});
    }
    companies.emplace_back();
    for (const std::vector<ParameterRow*>& company : companies) {
        std::vector<ParameterEntry> entries{{row.parameter().path, values}};
        std::ranges::transform(company, std::back_inserter(entries), entryOf);
        if (Setup changed = setup_; !setParameters(changed, entries)) {
            row.setUntaken(std::nullopt);
            for (ParameterRow* other : company) {
                other->setUntaken(std::nullopt);
            }
            noteTyped(changed, row.parameter().path);
            propose(std::move(changed), labelOf(row));
            explainUntaken();
            return;
        }
    }
    row.setUntaken(UntakenEntry{row.field().text(), values, {}});
    explainUntaken();
}

void SetupForm::move(ParameterRow& row, double value, int gesture) {
    Setup changed = setup_;
    const ParameterPath path = row.parameter().path;
    if (const std::optional<SetupProblem> problem = setParameter(changed, path, value)) {
        row.setRemark(problemText(setup_, *problem, inches_));
        return;
    }
    row.setRemark({});
    if (path.table == "mode" && path.key != basisKey && changed.modes[path.index].basis != Basis::Example &&
        row.parameter().kind != ParameterKind::Choice && !changed.modes[path.index].fromDimensions()) {
        changed.modes[path.index].basis = Basis::Typed;
    }
    // It may be what an entry has waited for.
    for (const ParameterRow* other : rows_) {
        if (other != &row && other->untaken() && other->untaken()->values) {
            [[maybe_unused]] const auto stillWaits = setParameters(changed, std::array{entryOf(other)});
        }
    }
    propose(std::move(changed), labelOf(row), gesture);
}

void SetupForm::explainUntaken() {
    std::vector<std::pair<ParameterPath, QString>> obstacles;
    for (ParameterRow* row : rows_) {
        std::optional<UntakenEntry> entry = row->untaken();
        if (!entry || !entry->values) {
            continue;
        }
        const Parameter& parameter = row->parameter();
        Setup tried = setup_;
        const std::optional<SetupProblem> problem = setParameter(tried, parameter.path, *entry->values);
        entry->problem = rangeProblem(*parameter.key, *entry->values, inches_);
        if (!problem) {
            entry->problem = tr("%1 is not taken yet: press Enter in its field.")
                                 .arg(QString::fromUtf8(parameter.key->label));
        } else if (entry->problem.isEmpty()) {
            entry->problem = problemText(setup_, *problem, inches_);
            if (problem->path != parameter.path) {
                obstacles.emplace_back(problem->path, entry->problem);
                entry->problem =
                    tr("%1 Change that, and this %2 is taken.").arg(entry->problem, labelOf(*row));
            }
        }
        row->setUntaken(entry);
    }
    const std::optional<double> diameter = diameterInForm(setup_, rows_);
    for (ParameterRow* row : rows_) {
        if (row->parameter().path.key == radialDepthKey) {
            row->field().setWholeOfPercent(diameter);
        }
        const auto found =
            std::ranges::find(obstacles, row->parameter().path, &std::pair<ParameterPath, QString>::first);
        row->setRemark(found == obstacles.end() ? QString() : found->second);
        if (found != obstacles.end()) {
            row->show();
        }
    }
}

/// A mode is the user's once it no longer holds any value of the example's.
void SetupForm::noteTyped(Setup& changed, const ParameterPath& path) {
    if (path.table != "mode") {
        return;
    }
    typedOfModes_.emplace(path.index, path.key == "mass_kg" ? "stiffness_n_per_m" : path.key);
    Mode& mode = changed.modes.at(path.index);
    const bool allTyped =
        std::ranges::all_of(std::array{"frequency_hz", "damping_ratio", "stiffness_n_per_m"},
                            [&](const char* key) { return typedOfModes_.contains({path.index, key}); });
    if (mode.basis == Basis::Example ? allTyped : mode != setup_.modes.at(path.index)) {
        mode.basis = Basis::Typed;
    }
}

void SetupForm::propose(Setup changed, const QString& what, int gesture) {
    const QString name = QString::fromStdString(setup_.name);
    const auto namedSo = [&](bool inches) { return name == cutterName(setup_, listed_, inches); };
    if (const QString fitting = cutterName(changed, listed_, inches_);
        fitting != cutterName(setup_, listed_, inches_) &&
        (borrowedNames_.contains(name) || namedSo(false) || namedSo(true))) {
        changed.name = fitting.toStdString();
    }
    if (changed != setup_) {
        Q_EMIT edited(changed, what, gesture);
    }
}

} // namespace chatter
