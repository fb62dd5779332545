#include "app/gui/workspaces/stability/point_bar.h"

#include "app/gui/shared/parts/labels.h"
#include "core/detect/detector.h"
#include "core/stability/chart.h"
#include "widgets/form/typed_values.h"
#include "widgets/form/value_field.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>

#include <algorithm>

namespace chatter {
namespace {

/// Widths, in digits of the window's font. A narrow row drops the words that it can do without.
constexpr int roomyDigits = 108;
constexpr int narrowestDigits = 72;
constexpr int narrowestChoiceDigits = 8;

} // namespace

PointBar::PointBar()
    : solvers_(new QComboBox),
      harmonics_(new QComboBox),
      layers_(new QComboBox),
      speed_(new ValueField(tr("Chosen speed"))),
      depth_(new ValueField(tr("Chosen depth"))),
      run_(new QPushButton) {
    const int digit = fontMetrics().horizontalAdvance(u'0');
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    speed_->setFixedWidth(9 * digit);
    speed_->setUnit(shownUnit("rpm", false));
    depth_->setFixedWidth(9 * digit);
    addControl(tr("&Speed (rpm)"), speed_);
    depthCaption_ = addControl({}, depth_);
    row->addStretch();
    addSolverControls();
    layers_->setAccessibleName(tr("Layer"));
    layers_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    layerCaption_ = addControl(tr("&Layer"), layers_);
    setMinimumWidth(narrowestDigits * digit);
    for (QComboBox* choice : {solvers_, layers_}) {
        choice->setMinimumWidth(narrowestChoiceDigits * digit);
    }
    run_->setObjectName(QStringLiteral("runInLive"));
    run_->setToolTip(tr("Watch a simulated cut at this point, with the setup as it stands"));
    row->addWidget(run_);

    connect(run_, &QPushButton::clicked, this, &PointBar::runRequested);
    connect(layers_, &QComboBox::currentIndexChanged, this, [this] {
        wantedLayer_ = layer() == usualLayer_ ? std::nullopt : std::optional(layer());
        showSolverControls();
        Q_EMIT layerChosen();
    });
    connect(speed_, &ValueField::entered, this, [this](const std::vector<double>& values) {
        take(*speed_, values, &OperatingPoint::speedRpm, maxSpeedRpm);
    });
    connect(depth_, &ValueField::entered, this, [this](const std::vector<double>& values) {
        take(*depth_, values, &OperatingPoint::depth, deepest_);
    });
    connect(speed_, &ValueField::unreadable, this, [this] {
        const TypedValues typed = typedValues(speed_->text(), shownUnit("m/min", false));
        if (cuttingSpeedAtOneRpm_ && typed.values.size() == 1) {
            const double speedRpm = std::floor(typed.values.front() / *cuttingSpeedAtOneRpm_);
            speed_->setValues({speedRpm});
            take(*speed_, {speedRpm}, &OperatingPoint::speedRpm, maxSpeedRpm);
        }
    });
    connect(speed_, &ValueField::problemChanged, this, &PointBar::refused);
    connect(depth_, &ValueField::problemChanged, this, &PointBar::refused);
}

void PointBar::resizeEvent(QResizeEvent*) {
    narrow_ = width() < roomyDigits * fontMetrics().horizontalAdvance(u'0');
    run_->setText(narrow_ ? tr("S&imulate") : tr("▶ S&imulate in Live"));
    layerCaption_->setHidden(narrow_);
    showSolverControls();
}

void PointBar::addSolverControls() {
    solvers_->setAccessibleName(tr("Solver"));
    solvers_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    solverCaption_ = addControl(tr("S&olver"), solvers_);
    harmonics_->setAccessibleName(tr("Harmonics"));
    harmonics_->setToolTip(tr("Harmonics to either side of the chatter frequency"));
    harmonics_->addItem(tr("auto"));
    for (const int count : {1, 2, 3, 4, 6, 8, 12, 16, 24, 32}) {
        harmonics_->addItem(tr("± %1").arg(count), count);
    }
    harmonics_->setMaxVisibleItems(harmonics_->count());
    layout()->addWidget(harmonics_);
    connect(solvers_, &QComboBox::currentIndexChanged, this, [this] {
        wanted_ = solver().solver;
        showSolverControls();
        Q_EMIT solverChosen();
    });
    connect(harmonics_, &QComboBox::currentIndexChanged, this, &PointBar::solverChosen);
}

void PointBar::setSolvers(const std::vector<Solver>& solvers) {
    if (std::exchange(listedSolvers_, solvers) == solvers) {
        return;
    }
    const QSignalBlocker quiet(solvers_);
    solvers_->clear();
    for (const Solver each : solvers) {
        solvers_->addItem(QString::fromUtf8(solverInfo(each).label));
        if (each == wanted_) {
            solvers_->setCurrentIndex(solvers_->count() - 1);
        }
    }
    showSolverControls();
}

void PointBar::showSolverControls() {
    // A belief has a solver of its own.
    const bool choice = listedSolvers_.size() > 1 && layer() != Layer::Chance;
    const bool harmonic = choice && solver().solver == Solver::MultiFrequency;
    solvers_->setVisible(choice);
    // The row has no room for both on a small screen.
    solverCaption_->setVisible(choice && !harmonic && !narrow_);
    harmonics_->setVisible(harmonic);
}

SolverChoice PointBar::solver() const {
    const QVariant count = harmonics_->currentData();
    return {listedSolvers_.at(static_cast<std::size_t>(solvers_->currentIndex())),
            count.isValid() ? std::optional(count.toInt()) : std::nullopt};
}

QLabel* PointBar::addControl(const QString& caption, QWidget* control) {
    auto* label = new QLabel(caption);
    label->setProperty("caption", true);
    label->setIndent(layout()->isEmpty() ? 0 : 8);
    label->setBuddy(control);
    layout()->addWidget(label);
    layout()->addWidget(control);
    return label;
}

void PointBar::setTraits(const ModelTraits* traits, bool restsOnBelief) {
    deepest_ = traits ? traits->deepest : INFINITY;
    depthWord_ = depthWord(traits);
    showDepthCaption();
    std::vector<Layer> layers{Layer::Class};
    if (traits != nullptr) {
        layers = traits->layers;
        layers.push_back(Layer::Chance);
    }
    const QSignalBlocker quiet(layers_);
    if (std::exchange(listed_, layers) != layers) {
        layers_->clear();
        for (const Layer each : layers) {
            layers_->addItem(QString::fromUtf8(layerInfo(each).label), static_cast<int>(each));
        }
    }
    usualLayer_ = restsOnBelief ? Layer::Chance : Layer::Class;
    layers_->setCurrentIndex(
        std::max(0, layers_->findData(static_cast<int>(wantedLayer_.value_or(usualLayer_)))));
    showSolverControls();
}

void PointBar::setInches(bool inches) {
    depthUnit_ = lengthUnit(inches).name;
    showDepthCaption();
    depth_->setUnit(lengthUnit(inches));
}

void PointBar::restore(const ChartView& view) {
    const QSignalBlocker quiet(this);
    const auto solver = std::ranges::find(solverTable(), view.solver, &SolverInfo::name);
    const auto layer = std::ranges::find(layerTable(), view.layer, &LayerInfo::name);
    harmonics_->setCurrentIndex(view.harmonics ? std::max(0, harmonics_->findData(*view.harmonics)) : 0);
    wanted_ = solver == solverTable().end() ? std::nullopt : std::optional(solver->solver);
    wantedLayer_ = layer == layerTable().end() ? std::nullopt : std::optional(layer->layer);
    listedSolvers_.clear();
    listed_.clear();
}

void PointBar::store(ChartView& view) const {
    view.layer = wantedLayer_ ? layerInfo(*wantedLayer_).name : "";
    view.solver = wanted_ ? solverInfo(*wanted_).name : "";
    view.harmonics =
        wanted_ == Solver::MultiFrequency && !listedSolvers_.empty() ? solver().harmonics : std::nullopt;
}

void PointBar::showDepthCaption() {
    QString caption = tr("%1 (%2)").arg(depthWord_, depthUnit_);
    depthCaption_->setText(
        caption.insert(std::max<qsizetype>(0, caption.indexOf(u'd', 0, Qt::CaseInsensitive)), u'&'));
}

void PointBar::setPoint(const OperatingPoint& point) {
    point_ = point;
    run_->setEnabled(point.speedRpm > 0.0 && point.depth > 0.0);
    for (const auto& [field, value] : {std::pair{speed_, point.speedRpm}, {depth_, point.depth}}) {
        // The point may move by itself, to a new best cut, while a number is being typed.
        if (!field->isModified()) {
            field->followValues(value > 0.0 ? std::vector{value} : std::vector<double>());
        }
    }
}

Layer PointBar::layer() const {
    return static_cast<Layer>(layers_->currentData().toInt());
}

void PointBar::take(ValueField& field, const std::vector<double>& values, double OperatingPoint::* part,
                    double most) {
    if (values.size() != 1 || values.front() <= 0.0) {
        field.setProblem(tr("%1 must be one number above 0.").arg(field.accessibleName()));
    } else if (values.front() >= most) {
        field.setProblem(
            tr("%1 must be below %2 for this setup.").arg(field.accessibleName(), field.textOf(most)));
    } else {
        point_.*part = values.front();
        Q_EMIT pointTyped(point_);
    }
}

} // namespace chatter
