#include "widgets/form/parameter_row.h"

#include "widgets/form/shown_unit.h"
#include "widgets/form/unwheeled.h"
#include "widgets/form/value_field.h"
#include "widgets/look/sentence_text.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QSlider>

namespace chatter {
namespace {

constexpr int sliderSteps = 1000;

QString capitalised(std::string_view name) {
    const QString text = QString::fromUtf8(name).replace(u'_', u' ');
    return text.left(1).toUpper() + text.mid(1);
}

} // namespace

QString sectionTitle(const ParameterPath& path) {
    return path.table == "mode" ? QObject::tr("Mode %1").arg(path.index + 1) : capitalised(path.table);
}

QString placeText(TapPlace place) {
    const QString axis = QString::fromUtf8(directionNames.at(indexOf(place.direction)));
    return place.body == Body::Tool ? axis : QObject::tr("%1 of the workpiece").arg(axis);
}

QString problemText(const Setup& setup, const SetupProblem& problem, bool inches) {
    const std::optional<Parameter> parameter = parameterAt(setup, problem.path);
    return (parameter ? QString::fromUtf8(parameter->key->label) + u' ' + inWords(problem.cause, inches)
                      : sentence(problem.cause)) +
           u'.';
}

ParameterRow::ParameterRow(const Parameter& parameter, bool inches)
    : parameter_(parameter), field_(new ValueField(QString::fromUtf8(parameter.key->label), this)) {
    const ParameterPath& path = parameter.path;
    setObjectName(QString::fromStdString(path.table + '/' + std::to_string(path.index) + '/' + path.key));
    const ShownUnit unit = shownUnit(parameter.key->unit, inches);
    const int digit = fontMetrics().horizontalAdvance(u'0');
    QString caption = field_->accessibleName();
    if (!unit.name.isEmpty()) {
        // A word joiner keeps the line from breaking inside the unit.
        caption += QStringLiteral(" (%1)").arg(unit.name).replace(u'/', QStringLiteral("/\u2060"));
    }
    auto* label = new QLabel(caption);
    label->setWordWrap(true);
    label->setToolTip(tr("%1 in a setup file").arg(QString::fromStdString(path.key)));
    field_->setUnitSize(unit.size);
    field_->setWhole(parameter.kind == ParameterKind::WholeNumber);
    field_->setFixedWidth(10 * digit);
    connect(field_, &ValueField::entered, this,
            [this](const std::vector<double>& values) { Q_EMIT requested(values, 0); });

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(1);
    grid->setColumnStretch(0, 1);
    grid->addWidget(label, 0, 0);
    if (parameter.kind == ParameterKind::Choice) {
        grid->addWidget(createChoice(), 0, 1);
    } else if ((parameter.kind == ParameterKind::List && !parameter.key->oneServesAll) ||
               parameter.kind == ParameterKind::Range) {
        field_->setMaximumWidth(QWIDGETSIZE_MAX);
        field_->setAlignment(Qt::AlignLeft);
        field_->setPlaceholderText(parameter.kind == ParameterKind::Range ? tr("low; high")
                                                                          : tr("even, or first; second; …"));
        grid->addWidget(field_, 1, 0, 1, 2);
    } else if (path.key == seedKey) {
        grid->addWidget(field_, 0, 1);
        grid->addWidget(createNextButton(), 1, 0, 1, 2);
    } else {
        grid->addWidget(field_, 0, 1);
        createSlider();
        grid->addWidget(slider_, 1, 0, 1, 2);
    }
    grid->addWidget(field_->createProblemLabel(), 2, 0, 1, 2);
    setParameter(parameter);
}

QWidget* ParameterRow::createChoice() {
    field_->hide();
    choice_ = new Unwheeled<QComboBox>;
    choice_->setAccessibleName(field_->accessibleName());
    choice_->setMinimumWidth(field_->minimumWidth());
    for (const std::string_view word : parameter_.key->choices) {
        choice_->addItem(QString::fromUtf8(word));
    }
    if (parameter_.path.table == "mode" && parameter_.path.key == "direction") {
        choice_->setToolTip(tr("x is along the feed, y across it, and z up the tool"));
    }
    connect(choice_, &QComboBox::activated, this,
            [this](int index) { Q_EMIT requested({static_cast<double>(index)}, 0); });
    return choice_;
}

QWidget* ParameterRow::createNextButton() {
    auto* button = new QPushButton(tr("Next random wheel"));
    button->setAccessibleName(button->text());
    connect(button, &QPushButton::clicked, this,
            [this] { Q_EMIT requested({parameter_.effective().value_or(0.0) + 1.0}, 0); });
    return button;
}

void ParameterRow::createSlider() {
    slider_ = new Unwheeled<QSlider>;
    slider_->setOrientation(Qt::Horizontal);
    slider_->setAccessibleName(field_->accessibleName());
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
        setParameter(Parameter(parameter_));
    });
    connect(slider_, &QSlider::valueChanged, this, [this](int step) {
        Q_EMIT requested({scale_.valueAt(static_cast<double>(step) / sliderSteps)}, gesture_);
    });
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
    parameter_ = parameter;
    field_->setValues(parameter.values);
    if (parameter.key->oneServesAll) {
        constexpr int widestInDigits = 18;
        field_->setFixedWidth((parameter.values.size() > 1 ? widestInDigits : 10) *
                              fontMetrics().horizontalAdvance(u'0'));
        field_->setToolTip(tr("One for all teeth, or first; second; …"));
    }
    if (choice_) {
        choice_->setCurrentIndex(static_cast<int>(parameter.effective().value_or(0.0)));
    } else if (slider_) {
        field_->setPlaceholderText(parameter.implied ? field_->textOf(*parameter.implied) : QString());
        placeSlider();
    }
}

void ParameterRow::setProblem(const QString& text) {
    field_->setProblem(text);
    if (choice_) {
        choice_->setCurrentIndex(static_cast<int>(parameter_.effective().value_or(0.0)));
    }
}

} // namespace chatter
