#include "app/gui/workspaces/stability/chart_dialog.h"

#include "app/gui/shared/parts/figure_dialog.h"
#include "app/gui/shared/parts/labels.h"
#include "app/report/chart_tables.h"
#include "core/jobs/runner/job_runner.h"
#include "core/process/values.h"
#include "widgets/look/sentence_text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QSettings>

namespace chatter {
namespace {

/// Five speeds to a millimetre at the width of a page, for the narrow lobes of slow cuts.
constexpr std::size_t figureSpeeds = 800;
constexpr std::size_t figureDepths = 300;
constexpr QLatin1String figureLinesKey("figure/lines");

/// With ends that can be typed again.
GridAxis typeable(const GridAxis& axis, double unit, std::size_t count) {
    constexpr int digits = 6;
    return {roundedToDigits(axis.first / unit, digits) * unit,
            roundedToDigits(axis.last / unit, digits) * unit, count};
}

QString axisOption(const GridAxis& axis, double unit) {
    return QStringLiteral("%1:%2:%3").arg(axis.first / unit).arg(axis.last / unit).arg(axis.count);
}

class ChartDialog : public FigureDialog {
public:
    ChartDialog(ChartPlot& plot, ChartRequest request, std::vector<NamedBoundary> overlays, bool inches,
                NoticeBar& notices, QWidget* parent)
        : FigureDialog(plot, inches, notices, parent),
          chart_(plot),
          request_(std::move(request)),
          overlays_(std::move(overlays)),
          inches_(inches),
          solver_(JobRunner::Overtaken::Cancelled,
                  [this](const Message& message) { setWaiting(inWords(message)); }) {
        setTitle(QString::fromStdString(request_.setup.name).simplified());
        look_->setAccessibleName(tr("Style of the chart"));
        look_->addItems({tr("Map in colours"), tr("Lines alone")});
        look_->setCurrentIndex(QSettings().value(figureLinesKey).toBool() ? 1 : 0);
        form().addRow(tr("St&yle"), look_);
        withCuts_->setChecked(true);
        form().addRow(withCuts_);
        withCuts_->setVisible(!request_.cuts.empty());
        QLabel* options = plainLabel(
            tr("On the command line this is\n--rpm %1 --depth %2")
                .arg(axisOption(request_.grid.speedsRpm, 1.0), axisOption(request_.grid.depths, millimetre)),
            "caption");
        options->setObjectName(QStringLiteral("chartOptions"));
        options->setTextInteractionFlags(Qt::TextSelectableByMouse);
        form().addRow(options);
        offerTable(tr("Save &boundary…"), tr("boundary"), [this] { return boundaryTable(); });
        offerTable(tr("Save all &cells…"), tr("cells"), [this] { return cellTable(); });
        connect(look_, &QComboBox::currentIndexChanged, this, [this] {
            QSettings().setValue(figureLinesKey, inLines());
            solve();
        });
        connect(withCuts_, &QCheckBox::toggled, this, [this] { solve(); });
        solve();
    }

private:
    [[nodiscard]] bool inLines() const { return look_->currentIndex() == 1; }

    [[nodiscard]] FigureStyle figureStyle() const override {
        return figure_ ? withWordsOf(*figure_, FigureDialog::figureStyle(), inches_)
                       : FigureDialog::figureStyle();
    }

    void solve() {
        ChartRequest request = request_;
        request.layer = inLines() && request.layer != Layer::Chance ? Layer::Class : request.layer;
        if (figure_ && figure_->request.layer == request.layer) {
            present();
            return;
        }
        setWaiting(tr("Solving the chart for the figure…"));
        solver_.run([this, request](const std::stop_token& stop) -> JobRunner::Delivery {
            return [this, solved = solveFigure(request, stop)] {
                figure_ = solved;
                present();
            };
        });
    }

    void present() {
        solver_.cancel();
        if (std::optional<ChartFigure> figure = figure_) {
            figure->cuts.resize(withCuts_->isChecked() ? figure->cuts.size() : 0);
            // Those in the window hold the one at constant speed too.
            if (overlays_.size() > figure->overlays.size()) {
                figure->overlays = overlays_;
            }
            showFigure(chart_, *figure, inLines(), inches_);
            setWaiting({});
        }
    }

    [[nodiscard]] Content boundaryTable() const {
        return [request = request_] {
            const std::unique_ptr<Model> model = makeModel(request.setup, request.solver);
            const GridAxis& speeds = request.grid.speedsRpm;
            const double deepest = std::max(usualMaxDepthMm * millimetre, request.grid.depths.last);
            return csvOf(
                limitTableOf(speeds, solveBands(*model, speeds, deepest).value(), model->traits().banded));
        };
    }

    [[nodiscard]] Content cellTable() const {
        return [chart = figure_.value().chart] {
            std::string text;
            writeChartCsv(*chart, chart->layer != Layer::Class, false,
                          [&](std::string_view part) { text += part; });
            return text;
        };
    }

    ChartPlot& chart_;
    ChartRequest request_;
    std::vector<NamedBoundary> overlays_;
    bool inches_;
    std::optional<ChartFigure> figure_;
    QComboBox* look_ = new QComboBox;
    QCheckBox* withCuts_ = new QCheckBox(tr("Show the test cuts"));
    JobRunner solver_;
};

} // namespace

void exportChart(ChartRequest request, std::vector<NamedBoundary> overlays, bool inches, NoticeBar& notices,
                 QWidget* parent) {
    request.grid = {typeable(request.grid.speedsRpm, 1.0, figureSpeeds),
                    typeable(request.grid.depths, millimetre, figureDepths)};
    ChartPlot plot;
    ChartDialog(plot, std::move(request), std::move(overlays), inches, notices, parent).exec();
}

} // namespace chatter
