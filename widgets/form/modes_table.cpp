#include "widgets/form/modes_table.h"

#include "core/base/units.h"
#include "core/process/predicted_modes.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/process_kind.h"
#include "core/process/structure_edit.h"
#include "widgets/form/form_look.h"
#include "widgets/form/parameter_row.h"
#include "widgets/form/setup_text.h"
#include "widgets/form/value_field.h"
#include "widgets/look/label_text.h"

#include <QApplication>
#include <QGridLayout>
#include <QLabel>
#include <QStyle>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::array<const char*, 3> modeColumns{"frequency_hz", "damping_ratio", "stiffness_n_per_m"};

QLabel* styledLabel(const char* style, const QString& text = {}) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setProperty(style, true);
    return label;
}

Parameter ofMode(const Setup& setup, std::size_t index, std::string_view key) {
    return parameterAt(setup, {"mode", index, std::string(key)}).value();
}

bool isOfExample(const Mode& mode) {
    return mode.basis == Basis::Example;
}

QString spreadText(double spread) {
    return QObject::tr("±%1\u00A0%").arg(fixedText(spread / percent));
}

/// Empty for a mode that states none.
QString spreadsText(const Mode& mode) {
    return mode.fromDimensions()
               ? QObject::tr("frequency %1, damping %2, stiffness %3")
                     .arg(spreadText(mode.spread.frequency), spreadText(mode.spread.damping),
                          spreadText(mode.spread.stiffness))
               : QString();
}

QString remarkOn(const Setup& setup) {
    if (hasExampleModes(setup)) {
        return std::ranges::all_of(setup.modes, isOfExample) && setup.responses.empty()
                   ? QObject::tr(
                         "These modes are the example's, not your tool's. Tap your tool, or type its modes.")
                   : QObject::tr(
                         "The marked modes are the example's, not your tool's, and they shape the lobes.");
    }
    if (hasPredictedModes(setup)) {
        return QObject::tr(
            "The modes with a ± are predicted from dimensions: a first guess, not a chart to cut by. "
            "Test cuts or a tap narrow them.");
    }
    if (const std::optional<Direction> from = directionToCopy(setup)) {
        const Direction other = from == Direction::X ? Direction::Y : Direction::X;
        const bool rigid = std::ranges::count(setup.modes, TapPlace{other}, &Mode::place) == 0;
        return (rigid ? QObject::tr("The tool is taken as rigid in %1.")
                      : QObject::tr("The copy in %1 is out of date."))
            .arg(placeText({other}));
    }
    return {};
}

} // namespace

ModesTable::ModesTable(const Setup& setup, bool inches, QWidget* plot)
    : setup_(setup),
      inches_(inches),
      remark_(styledLabel("remark")),
      copy_(linkButton({}, tr("Copy the modes to the other direction"))),
      drop_(linkButton(tr("Remove them"), tr("Remove the example's modes"))),
      adopt_(linkButton(tr("They are mine"), tr("Take the example's modes as typed ones"))),
      problem_(styledLabel("problem")),
      chosenName_(styledLabel("caption")) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(4);
    addRemark(*column);
    auto* grid = new QGridLayout;
    grid->setSpacing(3);
    if (!setup.modes.empty()) {
        addHeadings(*grid, inches);
    }
    for (std::size_t index = 0; index < setup.modes.size(); ++index) {
        addMode(*grid, index, inches);
    }
    column->addLayout(grid);
    problem_->setWordWrap(true);
    problem_->hide();
    column->addWidget(problem_);
    for (std::size_t index = 0; index < setup.responses.size(); ++index) {
        addResponse(*column, index);
    }
    QToolButton* add = linkButton(tr("Add a mode"), tr("Add a mode"));
    connect(add, &QToolButton::clicked, this, [this] { changeModes(std::nullopt, tr("add a mode")); });
    column->addWidget(add, 0, Qt::AlignLeft);
    column->addWidget(plot);
    addChosen(*column, inches);
    follow(setup);
}

void ModesTable::addRemark(QVBoxLayout& column) {
    remark_->setObjectName(QStringLiteral("modesRemark"));
    remark_->setWordWrap(true);
    column.addWidget(remark_);
    auto* row = new QHBoxLayout;
    row->setSpacing(0);
    for (QToolButton* button : {copy_, drop_, adopt_}) {
        row->addWidget(button);
    }
    row->addStretch();
    column.addLayout(row);
    connect(copy_, &QToolButton::clicked, this, [this] {
        Q_EMIT edited(withDirectionCopied(setup_, directionToCopy(setup_).value_or(Direction::X)),
                      tr("copy the modes"));
    });
    connect(drop_, &QToolButton::clicked, this, [this] {
        Setup changed = setup_;
        std::erase_if(changed.modes, isOfExample);
        renewPrediction(changed);
        Q_EMIT edited(changed, tr("remove the example's modes"));
    });
    connect(adopt_, &QToolButton::clicked, this, [this] {
        Setup changed = setup_;
        for (Mode& mode : changed.modes) {
            mode.basis = isOfExample(mode) ? Basis::Typed : mode.basis;
        }
        Q_EMIT edited(changed, tr("take the example's modes"));
    });
}

void ModesTable::addHeadings(QGridLayout& grid, bool inches) {
    const std::array names{tr("Hz"), tr("ζ %"), shownUnit("N/µm", inches).name};
    for (int column = 0; column < std::ssize(names); ++column) {
        const auto place = static_cast<std::size_t>(column);
        QLabel* label = styledLabel("caption", names.at(place));
        label->setAlignment(Qt::AlignCenter);
        label->setToolTip(QString::fromUtf8(ofMode(setup_, 0, modeColumns.at(place)).key->label));
        grid.addWidget(label, 0, column + 1);
        grid.setColumnStretch(column + 1, column == 1 ? 4 : 5);
    }
}

void ModesTable::addMode(QGridLayout& grid, std::size_t index, bool inches) {
    const int line = static_cast<int>(index) + 1;
    const auto addCell = [&](std::string_view key, int column) {
        auto* cell = rows_.emplace_back(
            new ParameterRow(ofMode(setup_, index, key), inches, ParameterRow::Look::Cell));
        grid.addWidget(cell, line, column);
        connect(&cell->field(), &ValueField::problemChanged, this, &ModesTable::showProblem);
        connect(qApp, &QApplication::focusChanged, cell, [this, cell, index](QWidget*, const QWidget* now) {
            if (cell->isAncestorOf(now)) {
                choose(index);
            }
        });
        return cell;
    };
    if (setup_.process.kind().threeDirections) {
        addCell("direction", 0)->setFixedWidth(4 * fontMetrics().horizontalAdvance(u'0') + 2);
    }
    for (int column = 1; const char* key : modeColumns) {
        addCell(key, column++);
    }
    grid.addWidget(bases_.emplace_back(styledLabel("caption")), line, 4);
    bases_.back()->setObjectName(QStringLiteral("basis%1").arg(line));
    if (setup_.modes.size() + setup_.responses.size() > 1) {
        QToolButton* remove = linkButton(QStringLiteral("×"), tr("Remove mode %1").arg(line));
        remove->setFixedWidth(fontMetrics().height() + 2);
        connect(remove, &QToolButton::clicked, this,
                [this, index] { changeModes(index, tr("remove a mode")); });
        grid.addWidget(remove, line, 5);
    }
}

void ModesTable::addResponse(QVBoxLayout& column, std::size_t index) {
    const MeasuredResponse& response = setup_.responses[index];
    const QString axis = placeText(response.place());
    auto* band = new QLabel(tr("Measured in %1, %2 to %3 Hz")
                                .arg(axis)
                                .arg(qRound(response.frf->lowHz))
                                .arg(qRound(response.frf->highHz)));
    band->setWordWrap(true);
    if (!response.file.empty()) {
        band->setToolTip(literalTip(QString::fromStdString(response.file)));
    }
    QToolButton* remove = linkButton(tr("Remove"), tr("Remove the measured response in %1").arg(axis));
    if (setup_.modes.empty() && setup_.responses.size() == 1) {
        remove->setToolTip(tr("Leaves one rough mode, read off its highest peak."));
    }
    connect(remove, &QToolButton::clicked, this, [this, index] {
        Q_EMIT edited(withoutResponse(setup_, index), tr("remove the measured response"));
    });
    auto* row = new QHBoxLayout;
    row->addWidget(band, 1);
    row->addWidget(remove);
    column.addLayout(row);
}

void ModesTable::addChosen(QVBoxLayout& column, bool inches) {
    column.addWidget(chosenName_);
    chosenName_->setWordWrap(true);
    chosenName_->setVisible(setup_.modes.size() > 1);
    if (setup_.modes.empty()) {
        return;
    }
    for (const char* key : modeColumns) {
        sliders_.push_back(new ParameterRow(ofMode(setup_, 0, key), inches, ParameterRow::Look::SliderAlone));
        rows_.push_back(sliders_.back());
        column.addWidget(sliders_.back());
    }
    for (std::size_t index = 0; index < setup_.modes.size(); ++index) {
        auto* lines = new QVBoxLayout(optional_.emplace_back(new QWidget));
        lines->setContentsMargins({});
        lines->setSpacing(4);
        for (const std::string_view key : {std::string_view("body"), std::string_view("mass_kg"), basisKey}) {
            lines->addWidget(rows_.emplace_back(
                new ParameterRow(ofMode(setup_, index, key), inches, ParameterRow::Look::NoSlider)));
        }
        column.addWidget(optional_.back());
    }
}

void ModesTable::showOptional(bool shown) {
    showsOptional_ = shown;
    choose(chosen_);
}

void ModesTable::choose(std::size_t index) {
    chosen_ = index;
    for (std::size_t mode = 0; mode < optional_.size(); ++mode) {
        optional_[mode]->setVisible(showsOptional_ && mode == index);
    }
    for (ParameterRow* slider : sliders_) {
        slider->setParameter(ofMode(setup_, index, slider->parameter().path.key));
    }
    if (index < setup_.modes.size()) {
        const Mode& mode = setup_.modes[index];
        chosenName_->setText(tr("Mode %1: %2, %3 Hz")
                                 .arg(index + 1)
                                 .arg(placeText(mode.place()), fixedText(mode.frequencyHz)));
        if (mode.fromDimensions()) {
            chosenName_->setText(chosenName_->text() + QStringLiteral("; ") + spreadsText(mode));
        }
    }
}

void ModesTable::follow(const Setup& setup) {
    setup_ = setup;
    for (std::size_t index = 0; index < bases_.size(); ++index) {
        const Mode& mode = setup.modes.at(index);
        QString basis = choiceText(*ofMode(setup, index, basisKey).key, static_cast<std::size_t>(mode.basis));
        bases_[index]->setToolTip(mode.fromDimensions() ? tr("%1: %2").arg(basis, spreadsText(mode))
                                                        : QString());
        if (mode.fromDimensions()) {
            basis =
                (mode.basis == Basis::Rung ? basis + u' ' : QString()) + spreadText(mode.spread.frequency);
        }
        bases_[index]->setText(mode.body == Body::Tool ? basis : tr("%1,\nworkpiece").arg(basis));
        bases_[index]->setProperty("marked", isOfExample(mode) || mode.basis == Basis::Simulated);
        bases_[index]->style()->polish(bases_[index]);
    }
    const std::optional<Direction> from = directionToCopy(setup);
    const bool mixed = !std::ranges::all_of(setup.modes, isOfExample) || !setup.responses.empty();
    remark_->setText(remarkOn(setup));
    remark_->setVisible(!remark_->text().isEmpty());
    copy_->setText(from == Direction::Y ? tr("Copy y to x") : tr("Copy x to y"));
    copy_->setVisible(from.has_value());
    drop_->setVisible(hasExampleModes(setup) && mixed);
    adopt_->setVisible(hasExampleModes(setup) && !from);
    choose(chosen_);
}

void ModesTable::showProblem() {
    const auto marked =
        std::ranges::find_if(rows_, [](ParameterRow* row) { return !row->field().problem().isEmpty(); });
    problem_->setText(marked == rows_.end() ? QString() : (*marked)->field().problem());
    problem_->setVisible(marked != rows_.end());
}

void ModesTable::changeModes(std::optional<std::size_t> removed, const QString& what) {
    Setup changed = setup_;
    if (const std::optional<SetupProblem> problem =
            removed ? removeMode(changed, *removed) : chatter::addMode(changed)) {
        problem_->setText(problemText(setup_, *problem, inches_));
        problem_->show();
    } else {
        Q_EMIT edited(changed, what);
    }
}

} // namespace chatter
