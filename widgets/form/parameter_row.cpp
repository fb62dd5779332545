#include "widgets/form/parameter_row.h"

#include "widgets/form/setup_text.h"
#include "widgets/form/unwheeled.h"
#include "widgets/form/value_field.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QSlider>

namespace chatter {
namespace {

constexpr int sliderSteps = 1000;
/// Widths of a field, in digits.
constexpr int fieldDigits = 10;
constexpr int listDigits = 18;

QString tipOfTool(std::string_view key) {
    if (key == stickOutKey) {
        return QObject::tr(
            "From the holder's face to the tip. Predicted modes follow it, and tapped ones do not: "
            "after changing it, tap again.");
    }
    if (key == "flute_length_mm") {
        return QObject::tr("It bounds the depth of the best cuts. 0 is a plain bar.");
    }
    if (key == "holder") {
        return QObject::tr("A sleeve holds a boring bar. With a chuck, the bar is the workpiece.");
    }
    return key == "holder_length_mm"
               ? QObject::tr("From the spindle's nose to the holder's face: the gauge length.")
               : QObject::tr("Predicted modes follow it. It does not change any others.");
}

QString tipOf(const ParameterPath& path) {
    if (path.key == radialDepthKey) {
        return QObject::tr("The radial depth, or stepover. A percentage is one of the diameter.");
    }
    if (path.table == toolTable) {
        return tipOfTool(path.key);
    }
    if (path.table == materialTable) {
        return QObject::tr("No best cut is faster. Take it from the cutter's catalogue.");
    }
    if (path.table == "mode" && path.key == "direction") {
        return QObject::tr("x is along the feed, y across it, and z up the tool");
    }
    return QObject::tr("%1 in a setup file").arg(QString::fromStdString(path.key));
}

} // namespace

ParameterRow::ParameterRow(const Parameter& parameter, bool inches, Look look)
    : parameter_(parameter),
      field_(new ValueField(look == Look::SliderAlone ? QString() : QString::fromUtf8(parameter.key->label),
                            this)),
      cell_(look == Look::Cell) {
    const ParameterPath& path = parameter.path;
    setObjectName(QString::fromStdString(path.table + '/' + std::to_string(path.index) + '/' + path.key));
    setToolTip(tipOf(path));
    const SizedUnit unit = shownUnit(*parameter.key, inches);
    unitSize_ = unit.size / parameter.key->toSi;
    field_->setUnit(unit, parameter.key->toSi);
    field_->setWhole(parameter.kind == ParameterKind::WholeNumber);
    connect(field_, &ValueField::entered, this, &ParameterRow::typed);
    connect(field_, &ValueField::takenBack, this, [this] { setUntaken(std::nullopt); });
    connect(field_, &ValueField::unreadable, this,
            [this] { setUntaken(UntakenEntry{field_->text(), std::nullopt, field_->problem()}); });

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(0);
    if (!cell_) {
        QString caption = QString::fromUtf8(parameter.key->label);
        if (!unit.name.isEmpty() && look != Look::SliderAlone) {
            // A word joiner keeps the line from breaking inside the unit.
            caption += QStringLiteral(" (%1)").arg(unit.name).replace(u'/', QStringLiteral("/\u2060"));
        }
        auto* label = new QLabel(caption);
        label->setWordWrap(look != Look::SliderAlone);
        grid->addWidget(label, 0, 0);
        grid->setColumnStretch(0, 1);
        grid->addWidget(field_->createProblemLabel(), 2, 0, 1, 2);
    }
    placeControls(*grid, look);
    setParameter(parameter);
}

void ParameterRow::placeControls(QGridLayout& grid, Look look) {
    const int digit = fontMetrics().horizontalAdvance(u'0');
    const bool list = (parameter_.kind == ParameterKind::List && !parameter_.key->oneServesAll) ||
                      parameter_.kind == ParameterKind::Range;
    if (cell_) {
        QWidget* control = parameter_.kind == ParameterKind::Choice ? createChoice() : field_;
        control->setProperty("cell", true);
        control->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        grid.addWidget(control, 0, 0);
    } else if (look == Look::SliderAlone) {
        field_->hide();
        grid.itemAtPosition(0, 0)->widget()->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        grid.addWidget(createSlider(), 0, 1);
        grid.setColumnStretch(1, 1);
    } else if (parameter_.kind == ParameterKind::Choice) {
        grid.addWidget(createChoice(), 0, 1);
    } else if (list) {
        field_->setAlignment(Qt::AlignLeft);
        field_->setPlaceholderText(parameter_.kind == ParameterKind::Range ? tr("low; high")
                                                                           : tr("even, or first; second; …"));
        grid.addWidget(field_, 1, 0, 1, 2);
    } else {
        field_->setFixedWidth(fieldDigits * digit);
        grid.addWidget(field_, 0, 1);
        if (parameter_.path.key == seedKey || look == Look::Whole) {
            grid.addWidget(parameter_.path.key == seedKey ? createNextButton() : createSlider(), 1, 0, 1, 2);
        }
    }
}

QWidget* ParameterRow::createChoice() {
    field_->hide();
    choice_ = new Unwheeled<QComboBox>;
    choice_->setAccessibleName(field_->accessibleName());
    for (std::size_t index = 0; index < parameter_.key->choices.size(); ++index) {
        choice_->addItem(choiceText(*parameter_.key, index));
    }
    connect(choice_, &QComboBox::activated, this, [this](int index) { Q_EMIT moved(index, 0); });
    return choice_;
}

QWidget* ParameterRow::createNextButton() {
    auto* button = new QPushButton(tr("Next random wheel"));
    button->setAccessibleName(button->text());
    connect(button, &QPushButton::clicked, this,
            [this] { Q_EMIT moved(parameter_.effective().value_or(0.0) + 1.0, 0); });
    return button;
}

QWidget* ParameterRow::createSlider() {
    slider_ = new Unwheeled<QSlider>;
    slider_->setOrientation(Qt::Horizontal);
    slider_->setAccessibleName(QString::fromUtf8(parameter_.key->label));
    slider_->setRange(0, sliderSteps);
    slider_->setSingleStep(sliderSteps / 100);
    slider_->setPageStep(sliderSteps / 10);
    scale_ = sliderScale(parameter_);
    connect(slider_, &QSlider::sliderPressed, this, [this] {
        static int drags = 0;
        gesture_ = ++drags;
    });
    connect(slider_, &QSlider::sliderReleased, this, [this] {
        gesture_ = 0;
        setRemark({});
        placeSlider();
    });
    connect(slider_, &QSlider::valueChanged, this, [this](int step) {
        Q_EMIT moved(scale_.valueAt(static_cast<double>(step) / sliderSteps, unitSize_), gesture_);
    });
    return slider_;
}

void ParameterRow::placeSlider() {
    const std::optional<double> value = parameter_.values.size() > 1 ? std::nullopt : parameter_.effective();
    slider_->setVisible(value.has_value());
    if (!value || slider_->isSliderDown()) {
        return;
    }
    // From either end the slider comes back to the middle, so that it can go on.
    if (*value <= scale_.range.low || *value >= scale_.range.high) {
        scale_ = sliderScale(parameter_);
    }
    const QSignalBlocker quiet(slider_);
    slider_->setValue(qRound(scale_.shareOf(*value) * sliderSteps));
}

void ParameterRow::setParameter(const Parameter& parameter) {
    const bool changed = parameter.values != parameter_.values || parameter.path != parameter_.path;
    if (slider_ != nullptr && parameter.path != parameter_.path) {
        scale_ = sliderScale(parameter);
    }
    parameter_ = parameter;
    field_->followValues(parameter.values);
    if (changed && untaken_) {
        setUntaken(std::nullopt);
    }
    if (parameter.key->oneServesAll) {
        field_->setFixedWidth((parameter.values.size() > 1 ? listDigits : fieldDigits) *
                              fontMetrics().horizontalAdvance(u'0'));
        field_->setToolTip(tr("One for all flutes, or first; second; …"));
    }
    if (choice_ != nullptr) {
        choice_->setCurrentIndex(static_cast<int>(parameter.effective().value_or(0.0)));
    } else if (parameter.implied || parameter.kind == ParameterKind::Number) {
        field_->setPlaceholderText(parameter.implied ? field_->textOf(*parameter.implied) : QString());
    }
    if (slider_ != nullptr) {
        placeSlider();
    }
}

void ParameterRow::setUntaken(std::optional<UntakenEntry> entry) {
    const bool was = std::exchange(untaken_, std::move(entry)).has_value();
    if (untaken_) {
        if (!field_->isModified()) {
            field_->setText(untaken_->values ? field_->textOf(*untaken_->values) : untaken_->text);
        }
        field_->setProblem(untaken_->problem);
    } else {
        field_->setValues(parameter_.values);
    }
    if (was || untaken_) {
        Q_EMIT untakenChanged();
    }
}

void ParameterRow::setRemark(const QString& text) {
    if (!untaken_) {
        field_->setProblem(text);
    }
    if (choice_ != nullptr) {
        choice_->setCurrentIndex(static_cast<int>(parameter_.effective().value_or(0.0)));
    }
}

} // namespace chatter
