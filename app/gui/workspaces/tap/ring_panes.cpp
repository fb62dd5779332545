#include "app/gui/workspaces/tap/ring_panes.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/pane_filler.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/tap/parts.h"
#include "app/gui/workspaces/tap/tap_files.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/process/predicted_modes.h"
#include "core/wording/ring.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/plot/series_plot.h"

#include <QBoxLayout>
#include <QSignalBlocker>

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

namespace chatter {
namespace {

QString strikesCaption(const TapJobs& jobs) {
    if (const Ring* ring = jobs.ring().get()) {
        return QObject::tr("%1 of %2 strikes used").arg(ring->usedStrikes()).arg(ring->strikes.size());
    }
    return jobs.capturing() ? QObject::tr("Listening. Strike the tool…")
                            : QObject::tr("No strikes. Five make a test.");
}

QString strikeVerdict(const JudgedStrike& strike) {
    if (!strike.used) {
        return inWords(strike.remark);
    }
    return strike.remark.empty() ? QObject::tr("good") : QObject::tr("good; %1").arg(inWords(strike.remark));
}

QString heardRemark(const HeardMode& mode) {
    if (!mode.objection.empty()) {
        return mode.objection == say::strikerRings(mode.frequencyHz)
                   ? QObject::tr("probably the striker's own ring")
                   : QObject::tr("in one strike only");
    }
    return mode.dampingDoubtful ? QObject::tr("damping doubtful") : QString();
}

void drawRing(SeriesPlot& plot, const TapJobs& jobs) {
    constexpr double deepestDb = -70.0;
    constexpr double pastModes = 1.5;
    const Ring* ring = jobs.ring().get();
    plot.setSubtitle(ring != nullptr && jobs.simulated() ? QObject::tr("simulated") : QString());
    const bool empty = ring == nullptr || ring->spectrum.empty();
    plot.setAxisVisible(QwtAxis::XBottom, !empty);
    plot.setAxisVisible(QwtAxis::YLeft, !empty);
    if (empty) {
        plot.clear();
        return;
    }
    std::vector<Series> series{{QObject::tr("quiet"), QStringLiteral("quiet_db"), {}, Series::Style::Line, 2},
                               {QObject::tr("heard"), QStringLiteral("heard_db"), {}, Series::Style::Line, 1},
                               {QObject::tr("fit"), QStringLiteral("fit_db"), {}, Series::Style::Line, 0},
                               {QObject::tr("modes to use"), {}, {}, Series::Style::Dots, 0}};
    const double topHz = ring->heard.empty() ? HUGE_VAL : pastModes * ring->heard.back().frequencyHz;
    for (const Ring::Line& line : ring->spectrum) {
        if (line.hz < topHz) {
            series[0].points << QPointF(line.hz, std::max(line.noise, deepestDb));
            series[1].points << QPointF(line.hz, std::max(line.measured, deepestDb));
            series[2].points << QPointF(line.hz, std::max(line.fitted, deepestDb));
        }
    }
    for (const Mode& mode : jobs.heardModes()) {
        const Ring::Line nearest = std::ranges::min(
            ring->spectrum, {}, [&](const Ring::Line& line) { return std::abs(line.hz - mode.frequencyHz); });
        series[3].points << QPointF(mode.frequencyHz, nearest.fitted);
    }
    plot.setSeries({QObject::tr("Frequency"), QObject::tr("Hz"), QStringLiteral("frequency_hz")},
                   {QObject::tr("Level"), QObject::tr("dB"), {}}, std::move(series));
}

void listHeard(QTreeWidget& list, const TapJobs& jobs) {
    const std::vector<HeardMode> heard = jobs.ring() ? jobs.ring()->heard : std::vector<HeardMode>();
    QList<QStringList> rows;
    for (const HeardMode& mode : heard) {
        rows << QStringList{fixedText(mode.frequencyHz, 1), fixedText(100.0 * mode.dampingRatio, 2),
                            fixedText(mode.levelDb), heardRemark(mode)};
    }
    const QSignalBlocker quiet(list);
    setRows(list, rows);
    for (int row = 0; const HeardMode& mode : heard) {
        list.topLevelItem(row++)->setCheckState(0, jobs.choices().takes(mode) ? Qt::Checked : Qt::Unchecked);
    }
}

} // namespace

QWidget* createStrikesPane(TapJobs& jobs, TapFiles& files) {
    QLabel* caption = plainLabel({}, "caption");
    caption->setObjectName(QStringLiteral("strikeCount"));
    QTreeWidget* list =
        tapList(QObject::tr("Strikes"), {QObject::tr("Strike"), QObject::tr("dB"), QObject::tr("Verdict")});
    list->headerItem()->setToolTip(1, QObject::tr("How far its ring stands above the noise"));
    QPushButton* remove =
        remover(list, QObject::tr("Remove"), QObject::tr("Remove the strike"),
                [&jobs](std::size_t row) { jobs.removeStrike(jobs.ring()->strikes.at(row).strike); });
    QPushButton* clear = tapButton(QObject::tr("Clear"), QObject::tr("Clear the strikes"), [&jobs, &files] {
        if (files.mayDiscardTest()) {
            jobs.clear();
        }
    });
    QWidget* pane = stacked({caption, list}, {remove, clear});
    follow(jobs, pane, [=, &jobs] {
        QList<QStringList> rows;
        for (const JudgedStrike& strike : jobs.ring() ? jobs.ring()->strikes : std::vector<JudgedStrike>()) {
            rows << QStringList{QString::number(rows.size() + 1), fixedText(std::max(0.0, strike.clarityDb)),
                                strikeVerdict(strike)};
        }
        setRows(*list, rows);
        for (int row = 0; row < rows.size(); ++row) {
            list->topLevelItem(row)->setToolTip(2, rows[row].back());
        }
        caption->setText(strikesCaption(jobs));
        clear->setEnabled(!jobs.title().isEmpty());
    });
    return pane;
}

QWidget* createRingPane(TapJobs& jobs, const SetupDocument& document) {
    auto* plot = new SeriesPlot(QObject::tr("Ring"));
    drawRing(*plot, jobs);
    plot->setHint(
        QObject::tr("Stop the spindle, hold a microphone close to the tool, and press Capture. Strike the "
                    "tool near its tip with anything, five times, a second apart. Or open a phone's "
                    "recording, or press Simulate strikes."));
    QTreeWidget* list =
        tapList(QObject::tr("Heard modes"), {QObject::tr("Frequency (Hz)"), QObject::tr("Damping (%)"),
                                             QObject::tr("Level (dB)"), QObject::tr("Remark")});
    list->setToolTip(QObject::tr("Only ticked modes are used."));
    QObject::connect(list, &QTreeWidget::itemChanged, list, [&jobs, list](QTreeWidgetItem* item) {
        jobs.chooseHeard(jobs.ring()->heard.at(static_cast<std::size_t>(list->indexOfTopLevelItem(item))),
                         item->checkState(0) == Qt::Checked);
    });
    QLabel* caption = plainLabel({}, "caption");
    caption->setObjectName(QStringLiteral("ringStiffness"));
    const auto explain = [caption, &document] {
        const Setup& setup = document.setup();
        const bool hasOwn =
            std::ranges::any_of(setup.modes, [](const Mode& mode) { return mode.basis != Basis::Example; });
        if (hasPredictedModes(setup) || (!hasOwn && canPredictModes(setup))) {
            caption->setText(
                QObject::tr("A ring tells no stiffness. That comes from the tool's dimensions."));
        } else if (hasOwn) {
            caption->setText(
                QObject::tr("A ring tells no stiffness. The setup's nearest modes keep their mass."));
        } else {
            caption->setText(dimensionsRequest());
        }
    };
    explain();
    QObject::connect(&document, &SetupDocument::edited, caption, explain);
    QObject::connect(&document, &SetupDocument::replaced, caption, explain);
    auto* modes = new QWidget;
    auto* column = new QVBoxLayout(modes);
    column->setContentsMargins({});
    column->addWidget(list, 1);
    column->addWidget(caption);
    follow(jobs, modes,
           [=, &jobs, drawn = jobs.ring(), taken = jobs.heardModes(), title = jobs.title()]() mutable {
               if (std::exchange(title, jobs.title()) != jobs.title()) {
                   plot->resetView();
               }
               const bool otherModes = std::exchange(taken, jobs.heardModes()) != jobs.heardModes();
               if (std::exchange(drawn, jobs.ring()) != jobs.ring() || otherModes) {
                   drawRing(*plot, jobs);
                   listHeard(*list, jobs);
               }
           });
    return splitter("tapRing", Qt::Vertical, {{plot, 70}, {asPane(modes), 30}});
}

QString dimensionsRequest() {
    return QObject::tr("A ring tells no stiffness, so the setup needs the tool's dimensions. In Stability, "
                       "with a milling or turning setup, press “No hammer? Predict from dimensions” and type "
                       "the stick-out. The strikes stay here.");
}

} // namespace chatter
