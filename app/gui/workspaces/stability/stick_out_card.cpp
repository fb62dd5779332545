#include "app/gui/workspaces/stability/stick_out_card.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/setup_document.h"
#include "core/base/units.h"
#include "core/jobs/runner/job_runner.h"
#include "core/process/parameters.h"
#include "core/process/predicted_modes.h"
#include "core/process/process_kind.h"
#include "core/process/stick_out_gain.h"
#include "widgets/form/unwheeled.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/look/units.h"

#include <QAction>
#include <QLabel>
#include <QPushButton>
#include <QSlider>
#include <QVBoxLayout>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace chatter {
namespace {

/// A round length that gives the slider at most about 25 places.
double stickOutStep(double stickOut, bool inches) {
    constexpr double mostSteps = 50.0;
    const double unit = inches ? inch / 100.0 : millimetre / 10.0;
    for (double decade = unit;; decade *= 10.0) {
        for (const double factor : {1.0, 2.0, 5.0}) {
            if (stickOut <= mostSteps * factor * decade * (1.0 + percent)) {
                return factor * decade;
            }
        }
    }
}

class StickOutCard : public QWidget {
public:
    StickOutCard(SetupDocument& document, const QAction& inches)
        : document_(document),
          inches_(inches),
          runner_(JobRunner::Overtaken::Cancelled,
                  [this](const Message& cause) { result_->setText(inWords(cause)); }) {
        slider_->setOrientation(Qt::Horizontal);
        slider_->setAccessibleName(tr("Less stick-out"));
        use_->setAccessibleName(tr("Use this stick-out"));
        result_->setObjectName(QStringLiteral("stickOutGain"));
        auto* row = new QHBoxLayout;
        row->addWidget(slider_, 1);
        row->addWidget(use_);
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins({});
        column->setSpacing(6);
        column->addWidget(plainLabel(tr("Less stick-out"), "heading"));
        column->addLayout(row);
        column->addWidget(result_);
        column->addWidget(note_);
        connect(slider_, &QSlider::valueChanged, this, &StickOutCard::showGain);
        connect(use_, &QPushButton::clicked, this, &StickOutCard::use);
        connect(&document, &SetupDocument::edited, this, &StickOutCard::follow);
        connect(&document, &SetupDocument::replaced, this, &StickOutCard::follow);
        connect(&inches, &QAction::toggled, this, &StickOutCard::follow);
    }

private:
    void showEvent(QShowEvent* /*event*/) override { follow(); }

    void follow() {
        const Setup& setup = document_.setup();
        const bool possible = canPredictModes(setup);
        runner_.cancel();
        gains_.clear();
        slider_->setVisible(possible);
        slider_->setEnabled(false);
        use_->setVisible(hasPredictedModes(setup));
        use_->setEnabled(false);
        result_->setVisible(possible);
        result_->setText(tr("Working…"));
        note_->setText(possible ? QString() : tr("Give the tool's stick-out and diameter under Setup."));
        if (possible && isVisible()) {
            const double step = stickOutStep(setup.tool.stickOut.value_or(0.0), inches_.isChecked());
            runner_.run([this, setup, step](const std::stop_token& stop) -> JobRunner::Delivery {
                return [this, gains = stickOutGains(setup, step, stop)] { take(gains); };
            });
        }
    }

    void take(const std::vector<StickOutGain>& gains) {
        // A fifth shorter.
        constexpr int firstPlace = 10;
        gains_ = gains;
        const int last = static_cast<int>(gains_.size()) - 1;
        slider_->setEnabled(last > 0);
        slider_->setRange(0, std::max(last, 0));
        slider_->setPageStep(std::max(1, last / 5));
        slider_->setValue(std::min(firstPlace, (last + 1) / 2));
        showGain();
    }

    [[nodiscard]] const StickOutGain* chosen() const {
        const auto place = static_cast<std::size_t>(slider_->value());
        return place > 0 && place < gains_.size() ? &gains_[place] : nullptr;
    }

    void showGain() {
        const StickOutGain* gain = chosen();
        use_->setEnabled(gain != nullptr);
        if (gain == nullptr) {
            result_->setText(gains_.size() > 1 ? tr("Move the slider to shorten the tool.")
                                               : tr("The flutes reach the holder already."));
            note_->clear();
            return;
        }
        const Setup& setup = document_.setup();
        const SizedUnit length = lengthUnit(inches_.isChecked());
        result_->setText(tr("%1 shorter: about %2 × the %3")
                             .arg(length.text(gains_.front().stickOut - gain->stickOut),
                                  fixedText(gain->typical, 1),
                                  setup.process.kind().depthIsWidth ? tr("width") : tr("depth")));
        const QString range = tr("Likely %1 to %2 ×, for a cut that is stable at any speed.")
                                  .arg(fixedText(gain->likely.low, 1), fixedText(gain->likely.high, 1));
        note_->setText(
            range + u' ' +
            (hasPredictedModes(setup) ? tr("The best speeds move too.")
                                      : tr("This is from the dimensions: tap again after the change.")) +
            (document_.cuts().empty()
                 ? QString()
                 : tr(" Your test cuts hold only for the stick-out that they were made with. At another the "
                      "chart starts again, and is cautious until you have made a few.")));
    }

    void use() {
        const StickOutGain* gain = chosen();
        Setup changed = document_.setup();
        if (gain != nullptr && !setParameter(changed, {std::string(toolTable), 0, std::string(stickOutKey)},
                                             gain->stickOut / millimetre)) {
            document_.edit(std::move(changed), tr("stick-out"));
        }
    }

    SetupDocument& document_;
    const QAction& inches_;
    std::vector<StickOutGain> gains_;
    QSlider* slider_ = new Unwheeled<QSlider>;
    QPushButton* use_ = new QPushButton(tr("Use"));
    QLabel* result_ = plainLabel({});
    QLabel* note_ = plainLabel({}, "caption");
    JobRunner runner_;
};

} // namespace

QWidget* createStickOutCard(SetupDocument& document, const QAction& inches) {
    return new StickOutCard(document, inches);
}

} // namespace chatter
