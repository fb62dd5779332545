#include "widgets/form/prediction_links.h"

#include "core/base/units.h"
#include "core/process/predicted_modes.h"
#include "core/process/prediction_upkeep.h"
#include "core/process/structure_edit.h"
#include "core/process/tool_assembly.h"
#include "core/process/values.h"
#include "widgets/form/form_look.h"

#include <QToolButton>
#include <QVBoxLayout>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

/// With a usual value for each dimension that a prediction needs and the setup lacks.
Setup withUsualDimensions(Setup setup) {
    constexpr double boringBarMm = 20.0;
    constexpr double diametersOut = 4.0;
    ToolShape& tool = setup.tool;
    if (dimensionsOf(setup).shankDiameter == 0.0) {
        tool.shankDiameter = boringBarMm * millimetre;
    }
    if (!tool.stickOut) {
        const double usual =
            roundedToDigits(diametersOut * dimensionsOf(setup).shankDiameter / millimetre, 2);
        tool.stickOut = std::max(std::clamp(usual, 0.1, 200.0) * millimetre, tool.fluteLength.value_or(0.0));
    }
    return setup;
}

} // namespace

PredictionLinks::PredictionLinks(SpindleOffer offer)
    : offer_(std::move(offer)),
      predict_(linkButton(tr("No hammer? Predict from dimensions"),
                          tr("Predict the modes from the tool's dimensions"))),
      takeSpindle_(linkButton(tr("Use the spindle that you tapped"), tr("Use the tapped spindle"))),
      dropSpindle_(linkButton(tr("Refined by a tap. Undo that"), tr("Go back to a typical spindle"))),
      dropRing_(linkButton(tr("Tuned to a ring. Undo that"), tr("Forget the ring"))) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    for (QToolButton* link : {predict_, takeSpindle_, dropSpindle_, dropRing_}) {
        column->addWidget(link, 0, Qt::AlignLeft);
    }
    // A long link must not widen the form.
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(predict_, &QToolButton::clicked, this, &PredictionLinks::predict);
    connect(takeSpindle_, &QToolButton::clicked, this,
            [this] { Q_EMIT edited(offered_.value_or(setup_), tr("use the tapped spindle")); });
    connect(dropSpindle_, &QToolButton::clicked, this,
            [this] { Q_EMIT edited(withSpindleFit(setup_, {}), tr("go back to a typical spindle")); });
    connect(dropRing_, &QToolButton::clicked, this, [this] {
        Setup changed = setup_;
        changed.tool.ring = {};
        renewPrediction(changed);
        Q_EMIT edited(changed, tr("forget the ring"));
    });
}

void PredictionLinks::predict() {
    if (const Setup usual = withUsualDimensions(setup_); canPredictModes(usual)) {
        Q_EMIT edited(withPredictedModes(usual), tr("predict the modes"));
        Q_EMIT predicted();
    }
}

void PredictionLinks::follow(const Setup& setup) {
    setup_ = setup;
    offered_ = offer_ && hasPredictedModes(setup) ? offer_(setup) : std::nullopt;
    showLinks();
}

void PredictionLinks::showOptional(bool shown) {
    showsOptional_ = shown;
    showLinks();
}

void PredictionLinks::showLinks() {
    const bool predicting = hasPredictedModes(setup_);
    const bool adopted = !predicting && setup_.tool.stickOut && setup_.responses.empty() &&
                         std::ranges::count(setup_.modes, Basis::Measured, &Mode::basis) == 0;
    predict_->setVisible(!predictsUnasked(setup_) && (showsOptional_ || adopted || hasExampleModes(setup_)));
    predict_->setEnabled(canPredictModes(withUsualDimensions(setup_)));
    takeSpindle_->setVisible(offered_.has_value());
    dropSpindle_->setVisible(predicting && setup_.tool.fit.spindle == dimensionsOf(setup_).spindle);
    dropRing_->setVisible(predicting && setup_.tool.ring.stickOut.has_value());
}

} // namespace chatter
