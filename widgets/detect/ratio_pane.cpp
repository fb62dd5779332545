#include "widgets/detect/ratio_pane.h"

#include "widgets/detect/ratio_plot.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>

namespace chatter {
namespace {

class RatioPane final : public MethodPane {
public:
    RatioPane(const RatioRule& rule, const Tuning& tuning, QWidget* parent)
        : MethodPane(parent), plot_(new RatioPlot(rule, tuning)) {
        up_->setAccessibleName(RatioPlot::tr("Ratio shown"));
        across_->setAccessibleName(RatioPlot::tr("Shown against"));
        across_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        up_->addItem(RatioPlot::tr("All three ratios"));
        for (std::size_t ratio = 0; ratio < RatioPlot::Speed; ++ratio) {
            up_->addItem(plot_->quantityName(ratio), static_cast<uint>(ratio));
        }

        auto* choices = new QHBoxLayout;
        choices->setSpacing(8);
        choices->addWidget(up_);
        choices->addWidget(against_);
        choices->addWidget(across_);
        choices->addStretch();
        auto* layout = new QVBoxLayout(this);
        layout->setContentsMargins({});
        layout->setSpacing(4);
        layout->addLayout(choices);
        layout->addWidget(plot_);

        connect(up_, &QComboBox::currentIndexChanged, this, &RatioPane::offerPartners);
        connect(across_, &QComboBox::currentIndexChanged, this, &RatioPane::showChoice);
        connect(plot_, &RatioPlot::tuningEdited, this, &MethodPane::tuningEdited);
        offerPartners();
    }

    void clear() override { plot_->clearTrail(); }
    void add(std::span<const Reading> readings, const PresentCut& cut) override { plot_->add(readings, cut); }
    void setTuning(const Tuning& tuning) override { plot_->setTuning(tuning); }
    void setKnownCuts(const std::vector<KnownCut>& cuts) override { plot_->setKnownCuts(cuts); }
    void setInches(bool inches) override { plot_->setInches(inches); }

private:
    /// Every quantity but the chosen ratio itself.
    void offerPartners() {
        const QSignalBlocker quiet(across_);
        const QVariant chosen = up_->currentData();
        const QVariant before = across_->currentData();
        across_->clear();
        for (uint quantity = 0; quantity < RatioPlot::QuantityCount; ++quantity) {
            if (chosen != quantity) {
                across_->addItem(plot_->quantityName(quantity), quantity);
            }
        }
        across_->setCurrentIndex(std::max(0, across_->findData(before)));
        against_->setVisible(chosen.isValid());
        across_->setVisible(chosen.isValid());
        showChoice();
    }

    void showChoice() {
        const RatioPlot::Plane plane{across_->currentData().toUInt(), up_->currentData().toUInt()};
        plot_->setPlane(up_->currentData().isValid() ? std::optional(plane) : std::nullopt);
    }

    RatioPlot* plot_;
    QComboBox* up_ = new QComboBox(this);
    QLabel* against_ = new QLabel(RatioPlot::tr("against"), this);
    QComboBox* across_ = new QComboBox(this);
};

} // namespace

MethodPane* createRatioPane(const DetectorMethod& method, QWidget* parent) {
    return new RatioPane(method.adviceKind == AdviceKind::Grinding ? grindingRule() : millingRule(),
                         tuningOf(method, {}), parent);
}

} // namespace chatter
