#include "app/gui/workspaces/tap/response_pane.h"

#include "app/gui/shared/parts/splitter.h"
#include "app/gui/workspaces/tap/parts.h"
#include "widgets/tap/frf_plot.h"

#include <QAction>
#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QPainter>
#include <QStackedWidget>

namespace chatter {
namespace {

/// Takes the room that is left, and ends in an ellipsis if that is too little.
class Heading : public QLabel {
public:
    Heading() {
        setTextFormat(Qt::PlainText);
        setProperty("heading", true);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    }

private:
    void paintEvent(QPaintEvent*) override {
        QPainter(this).drawText(rect(), Qt::AlignVCenter,
                                fontMetrics().elidedText(text(), Qt::ElideRight, width()));
    }
};

} // namespace

QWidget* createResponsePane(TapJobs& jobs, const QAction& inches) {
    using Part = FrfPlot::Part;
    std::vector<FrfPlot*> plots;
    for (const Part part :
         {Part::Magnitude, Part::Phase, Part::Real, Part::Imaginary, Part::Coherence, Part::Nyquist}) {
        plots.push_back(new FrfPlot(part));
        plots.back()->modeMoved = std::bind_front(&TapJobs::moveMode, &jobs);
    }
    const auto plot = [plots](Part part) { return plots.at(static_cast<std::size_t>(part)); };
    Plot::linkX({plots.begin(), plots.end() - 1});
    for (const Part part : {Part::Magnitude, Part::Real, Part::Nyquist}) {
        plot(part)->setHint(QObject::tr(
            "Connect a hammer and a sensor and press Capture, open recorded hits, or import an FRF. "
            "If you have no hammer, tick “No hammer” and strike the tool with anything while a microphone "
            "listens. "
            "To try it without hardware, press Simulate hits."));
    }

    auto* views = new QStackedWidget;
    views->addWidget(
        splitter("tapPolar", Qt::Vertical, {{plot(Part::Magnitude), 60}, {plot(Part::Phase), 40}}));
    views->addWidget(
        splitter("tapParts", Qt::Vertical, {{plot(Part::Real), 50}, {plot(Part::Imaginary), 50}}));
    views->addWidget(plot(Part::Nyquist));
    QComboBox* view =
        tapChoice(QObject::tr("Response view"), {QObject::tr("Magnitude and phase"),
                                                 QObject::tr("Real and imaginary"), QObject::tr("Nyquist")});
    QComboBox* quantity =
        tapChoice(QObject::tr("Response quantity"),
                  {QObject::tr("Receptance"), QObject::tr("Mobility"), QObject::tr("Accelerance")});
    auto* logarithmic = new QCheckBox(QObject::tr("Log scale"));
    logarithmic->setAccessibleName(QObject::tr("Logarithmic magnitude"));
    auto* title = new Heading;

    auto* pane = new QWidget;
    auto* column = new QVBoxLayout(pane);
    column->setContentsMargins({});
    auto* row = new QHBoxLayout;
    row->addWidget(title, 1);
    row->addWidget(logarithmic);
    row->addWidget(view);
    row->addWidget(quantity);
    column->addLayout(row);
    column->addWidget(splitter("tapPlots", Qt::Vertical, {{views, 77}, {plot(Part::Coherence), 23}}), 1);

    const auto draw = [plots, quantity, coherence = plot(Part::Coherence), &jobs, &inches] {
        for (FrfPlot* each : plots) {
            each->setResult(jobs.result(), static_cast<FrfPlot::Quantity>(quantity->currentIndex()),
                            jobs.simulated(), inches.isChecked());
        }
        // One hit has no coherence, and many files have none.
        coherence->setHidden(coherence->isEmpty());
    };
    draw();
    QObject::connect(logarithmic, &QCheckBox::toggled, plot(Part::Magnitude), &FrfPlot::setLogarithmic);
    QObject::connect(view, &QComboBox::currentIndexChanged, logarithmic,
                     [logarithmic](int index) { logarithmic->setVisible(index == 0); });
    QObject::connect(view, &QComboBox::currentIndexChanged, views, &QStackedWidget::setCurrentIndex);
    const auto drawAnew = [plots, draw] {
        draw();
        std::ranges::for_each(plots, &Plot::resetView);
    };
    QObject::connect(quantity, &QComboBox::currentIndexChanged, pane, drawAnew);
    QObject::connect(&inches, &QAction::toggled, pane, drawAnew);
    follow(jobs, pane, [=, &jobs, drawn = jobs.result()]() mutable {
        if (title->text() != jobs.title()) {
            title->setText(jobs.title());
            std::ranges::for_each(plots, &Plot::resetView);
        }
        if (std::exchange(drawn, jobs.result()) != jobs.result()) {
            draw();
        }
    });
    return pane;
}

} // namespace chatter
