#include "widgets/detect/peak_pane.h"

#include "core/base/units.h"
#include "core/detect/peak/peak_detector.h"
#include "widgets/detect/peak_growth_plot.h"
#include "widgets/look/label_text.h"
#include "widgets/signal/spectrogram_plot.h"
#include "widgets/signal/waterfall_plot.h"

#include <QComboBox>
#include <QLabel>
#include <QTabBar>
#include <QTabWidget>
#include <QVBoxLayout>

#include <algorithm>

namespace chatter {
namespace {

class CuttingSpectrogram final : public SpectrogramPlot {
public:
    using SpectrogramPlot::SpectrogramPlot;

    void refresh() override {
        constexpr double leastSeconds = 30.0;
        const double start = isEmpty() ? 0.0 : static_cast<double>(traces().columns.front()->number);
        scrollHome(Qt::Horizontal, {start, std::max(traces().now, start + leastSeconds)});
        refreshLevels();
    }
};

class PassWaterfall final : public WaterfallPlot {
public:
    explicit PassWaterfall(const Scene& scene)
        : WaterfallPlot(scene, {.span = peak::PeakHistory::keptPasses - 1, .columnsPerRidge = 1}) {}

    void refresh() override {
        setSubtitle(isEmpty() ? QString()
                              : tr("over mean force, %1 in front").arg(momentText(scene().moment)));
        WaterfallPlot::refresh();
    }

    [[nodiscard]] PlotTable table() const override {
        PlotTable table = WaterfallPlot::table();
        table.headers.front() = QStringLiteral("pass");
        return table;
    }

private:
    [[nodiscard]] QString ageText(double age) const override {
        return scene().moment - age < 1.0 ? QString() : momentText(scene().moment - age);
    }
    [[nodiscard]] QString momentText(double moment) const override {
        return tr("pass %1").arg(fixedText(std::max(moment, 1.0)));
    }
};

class PeakPane final : public MethodPane {
public:
    PeakPane(const DetectorMethod& method, QWidget* parent)
        : MethodPane(parent),
          thresholdKey_(*std::ranges::find(method.keys, peak::thresholdKey, &TuningKey::name)) {
        seconds_.channel = tr("over mean force, in cutting time");
        tabs_->setDocumentMode(true);
        tabs_->tabBar()->setDrawBase(false);
        tabs_->addTab(growth_, tr("Growth"));
        tabs_->addTab(spectrogram_, tr("Spectrogram"));
        tabs_->addTab(waterfall_, tr("Passes"));
        for (Plot* plot : std::initializer_list<Plot*>{growth_, spectrogram_, waterfall_}) {
            plot->setHint(tr("Waiting for a grinding pass in the normal force"));
        }
        along_->addItems({tr("Cutting time"), tr("Material removed")});
        along_->setAccessibleName(tr("Growth against"));
        tabs_->setCornerWidget(along_);
        figures_->setObjectName(QStringLiteral("peakFigures"));
        figures_->setTextFormat(Qt::PlainText);
        figures_->setWordWrap(true);
        figures_->setMargin(4);

        auto* layout = new QVBoxLayout(this);
        layout->setContentsMargins({});
        layout->setSpacing(0);
        layout->addWidget(tabs_, 1);
        layout->addWidget(figures_);

        connect(tabs_, &QTabWidget::currentChanged, this, &PeakPane::refresh);
        connect(along_, &QComboBox::currentIndexChanged, this, &PeakPane::chooseAxis);
        connect(growth_, &PeakGrowthPlot::thresholdDragged, this, [this](double threshold) {
            Tuning edited = tuning_;
            edited[std::string(peak::thresholdKey)] =
                std::clamp(threshold, thresholdKey_.lowest, thresholdKey_.highest);
            setTuning(edited);
            Q_EMIT tuningEdited(edited);
        });
        setTuning(tuningOf(method, {}));
    }

    // The plots refer to members, which go before a QWidget's children do.
    ~PeakPane() override {
        tabs_->disconnect(this);
        delete tabs_;
    }

    void clear() override {
        history_ = {};
        refresh();
    }

    void add(std::span<const Reading> readings, const PresentCut& cut) override {
        for (const Reading& reading : readings) {
            history_.add(reading, cut.removalRate);
        }
        if (!readings.empty()) {
            refresh();
        }
    }

    void setTuning(const Tuning& tuning) override {
        tuning_ = tuning;
        growth_->setLevels(level(peak::thresholdKey), level(peak::risingKey));
        refresh();
    }

    void setInches(bool inches) override {
        inches_ = inches;
        chooseAxis();
    }

private:
    [[nodiscard]] double level(std::string_view key) const { return tuning_.at(std::string(key)); }

    void chooseAxis() {
        using enum PeakGrowthPlot::Along;
        growth_->setAlong(along_->currentIndex() == 0 ? Time : inches_ ? CubicInches : CubicCentimetres);
    }

    void fill(Scene& scene, const SpectrumColumns& columns) const {
        scene.traces.columns = columns;
        scene.traces.scale = {.maxHz = history_.highestHz(), .topDb = 0.0};
        scene.traces.now = columns.empty() ? 0.0 : static_cast<double>(columns.back()->number + 1);
        scene.moment = columns.empty() ? 0.0 : columns.back()->time;
    }

    void refresh() {
        fill(seconds_, history_.seconds());
        fill(passes_, history_.passes());
        const bool removes = history_.removalRate() > 0.0;
        if (!removes && !growth_->isEmpty()) {
            along_->setCurrentIndex(0);
        }
        along_->setEnabled(removes && tabs_->currentWidget() == growth_);
        along_->setToolTip(removes ? QString()
                                   : tr("Material removed needs the cut's width, depth and feed."));
        growth_->refresh();
        spectrogram_->refresh();
        waterfall_->refresh();
        figures_->setText(figures());
    }

    [[nodiscard]] QString figures() const {
        const std::optional<double> hz = history_.lineHz();
        if (!hz) {
            return growth_->isEmpty() ? QString() : tr("No line stands out of the noise.");
        }
        const double ratio = history_.points().back().ratio;
        const double threshold = level(peak::thresholdKey);
        const QString state = ratio >= threshold                ? tr(" (chatter)")
                              : ratio >= level(peak::risingKey) ? tr(" (rising)")
                                                                : QString();
        QStringList parts{tr("%1 at %2 Hz%3").arg(fixedText(ratio, 3), fixedText(*hz, 1), state)};
        if (const std::optional<peak::Growth>& growth = history_.growth()) {
            parts << tr("growth %1 /s").arg(shortText(growth->rate, 3))
                  << tr("damping ratio %1 %").arg(shortText(growth->dampingRatio() / percent, 3));
        } else {
            parts << tr("no growth measured");
        }
        if (const std::optional<peak::RatioPoint> reached = history_.forecast(threshold)) {
            parts << tr("%1 s of cutting left").arg(fixedText(reached->time - history_.points().back().time));
        }
        // A figure is not split between two lines.
        return parts.replaceInStrings(QStringLiteral(" "), QStringLiteral("\u00a0"))
            .join(QStringLiteral(" · "));
    }

    TuningKey thresholdKey_;
    Tuning tuning_;
    bool inches_ = false;
    peak::PeakHistory history_;
    Scene seconds_;
    Scene passes_;
    QTabWidget* tabs_ = new QTabWidget(this);
    PeakGrowthPlot* growth_ = new PeakGrowthPlot(history_);
    ScenePlot* spectrogram_ = new CuttingSpectrogram(seconds_);
    ScenePlot* waterfall_ = new PassWaterfall(passes_);
    QComboBox* along_ = new QComboBox(this);
    QLabel* figures_ = new QLabel(this);
};

} // namespace

MethodPane* createPeakPane(const DetectorMethod& method, QWidget* parent) {
    return new PeakPane(method, parent);
}

} // namespace chatter
