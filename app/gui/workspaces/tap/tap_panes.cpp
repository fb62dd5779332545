#include "app/gui/workspaces/tap/tap_panes.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/workspaces/tap/hit_plots.h"
#include "app/gui/workspaces/tap/parts.h"
#include "app/gui/workspaces/tap/tap_files.h"
#include "app/gui/workspaces/tap/tap_questions.h"
#include "core/jobs/tap/tap_jobs.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/look/units.h"

#include <QAction>
#include <QBoxLayout>
#include <QInputDialog>

namespace chatter {
namespace {

/// The keyboard's way to drag a mode.
void askToMove(TapJobs& jobs, std::size_t row, QWidget* parent) {
    const std::shared_ptr<const TapResult> result = jobs.result();
    const double fromHz = result->fit.modes.at(row).frequencyHz;
    bool accepted = false;
    const double toHz =
        QInputDialog::getDouble(parent, QObject::tr("Move the mode"), QObject::tr("Fit it near (Hz):"),
                                fromHz, result->frf.lowHz, result->frf.highHz, 1, &accepted);
    if (accepted && result == jobs.result()) {
        jobs.moveMode(fromHz, toHz);
    }
}

QList<QStringList> rowsOf(const std::vector<Mode>& modes, bool inches) {
    QList<QStringList> rows;
    for (const Mode& mode : modes) {
        rows << QStringList{QString::number(rows.size() + 1), fixedText(mode.frequencyHz, 1),
                            fixedText(100.0 * mode.dampingRatio, 2),
                            shortText(mode.stiffness / shownUnit("N/µm", inches).size, 4),
                            shownUnit("kg", inches).number(modalMass(mode))};
    }
    return rows;
}

QString hitsCaption(const TapJobs& jobs) {
    if (jobs.hits().empty() && jobs.result()) {
        return QObject::tr("An imported FRF has no hits.");
    }
    if (jobs.hits().empty()) {
        return jobs.capturing() ? QObject::tr("Waiting for a hit…")
                                : QObject::tr("No hits. Five good ones make a test.");
    }
    const auto good =
        std::ranges::count_if(jobs.hits(), [](const auto& hit) { return hit->rejection.empty(); });
    return QObject::tr("%1 of %2 hits used").arg(good).arg(jobs.hits().size());
}

QString keptCaption(const TapJobs& jobs) {
    if (jobs.kept().size() < 2) {
        return QObject::tr("Keep two or more tests of one direction to average them.");
    }
    if (jobs.average().modes.empty()) {
        return QObject::tr("These tests have no average.");
    }
    const Uncertainty& spread = jobs.average().spread;
    return QObject::tr("Spread: frequency ±%1 %, damping ±%2 %, stiffness ±%3 %")
        .arg(fixedText(100.0 * spread.frequency, 1), fixedText(100.0 * spread.damping, 1),
             fixedText(100.0 * spread.cutting, 1));
}

QString fitCaption(const TapJobs& jobs) {
    const TapResult* result = jobs.result().get();
    if (result == nullptr) {
        return QObject::tr("The modes are fitted after the first good hit.");
    }
    if (result->fit.modes.empty()) {
        return QObject::tr("No modes. Right-click a peak to add one.");
    }
    return (jobs.placedByHand()
                ? QObject::tr(
                      "Misfit %1 %, %2 to %3 Hz. A placed mode settles where it fits best, within 10 %.")
            : jobs.settings().sensorMass > 0.0
                ? QObject::tr("Misfit %1 %, %2 to %3 Hz. The sensor's mass is taken out.")
                : QObject::tr("Misfit %1 %, %2 to %3 Hz. Drag a line to move it."))
        .arg(fixedText(100.0 * result->fit.misfit, 1), fixedText(result->frf.lowHz),
             fixedText(result->frf.highHz));
}

} // namespace

QWidget* createHitsPane(TapJobs& jobs, TapFiles& files, HitPlots& plots, const QAction& inches,
                        const std::function<void()>& clicked) {
    QLabel* caption = plainLabel({}, "caption");
    QLabel* reason = plainLabel({}, "problem");
    QTreeWidget* list = tapList(QObject::tr("Hits"), {});
    list->setToolTip(QObject::tr("Click a hit to see its pulse, its ring-down and its force spectrum."));
    QPushButton* remove =
        remover(list, QObject::tr("Remove"), QObject::tr("Remove the hit"), [&jobs, list](std::size_t row) {
            if (!jobs.hits().at(row)->rejection.empty() || mayRefit(jobs, list)) {
                jobs.removeHit(row);
            }
        });
    QPushButton* clear = tapButton(QObject::tr("Clear"), QObject::tr("Clear this test"), [&jobs, &files] {
        if (files.mayDiscardTest()) {
            jobs.clear();
        }
    });
    QWidget* pane = stacked({caption, list, reason}, {remove, clear});
    // In full, for the chosen hit or else the last.
    const auto explain = [&jobs, &plots, &inches, list, reason] {
        const std::size_t row = std::min(static_cast<std::size_t>(chosenRow(*list)), jobs.hits().size() - 1);
        const std::shared_ptr<const Hit> hit = jobs.hits().empty() ? nullptr : jobs.hits()[row];
        reason->setText(hit ? inWords(hit->rejection) : QString());
        reason->setVisible(!reason->text().isEmpty());
        plots.showHit(hit, static_cast<int>(row + 1), jobs.result() ? jobs.result()->frf.highHz : 0.0,
                      inches.isChecked());
    };
    QObject::connect(list, &QTreeWidget::currentItemChanged, reason, explain, Qt::QueuedConnection);
    QObject::connect(list, &QTreeWidget::itemClicked, list, clicked);
    QObject::connect(list, &QTreeWidget::itemActivated, list, clicked);
    follow(jobs, pane, [=, &jobs, &inches] {
        const SizedUnit force = forceUnit(inches.isChecked());
        list->setHeaderLabels(
            {QObject::tr("Hit"), QObject::tr("Peak (%1)").arg(force.name), QObject::tr("Verdict")});
        QList<QStringList> rows;
        for (const auto& hit : jobs.hits()) {
            rows << QStringList{QString::number(rows.size() + 1), shortText(hit->peakForce / force.size, 4),
                                hit->rejection.empty() ? QObject::tr("good") : inWords(hit->rejection)};
        }
        setRows(*list, rows);
        caption->setText(hitsCaption(jobs));
        clear->setEnabled(!jobs.title().isEmpty());
        explain();
    });
    return pane;
}

QWidget* createKeptPane(TapJobs& jobs, TapFiles& files, const QAction& inches) {
    QLabel* caption = plainLabel({}, "caption");
    QTreeWidget* list = tapList(QObject::tr("Kept tests"),
                                {QObject::tr("In"), QObject::tr("Modes (Hz)"), QObject::tr("Test")});
    QTreeWidget* average = tapList(QObject::tr("Averaged modes"), {});
    QPushButton* reopen =
        tapButton(QObject::tr("Show"), QObject::tr("Show the kept test again"), [&jobs, &files, list] {
            if (const int row = chosenRow(*list); row >= 0 && files.mayDiscardTest()) {
                jobs.reopenKept(static_cast<std::size_t>(row));
            }
        });
    reopen->setEnabled(false);
    QObject::connect(list, &QTreeWidget::currentItemChanged, reopen,
                     [reopen](const QTreeWidgetItem* item) { reopen->setEnabled(item != nullptr); });
    QObject::connect(list, &QTreeWidget::itemActivated, reopen, &QPushButton::click);
    QWidget* pane = stacked({list, plainLabel(QObject::tr("Average"), "heading"), average, caption},
                            {reopen, remover(list, QObject::tr("Remove"), QObject::tr("Remove the kept test"),
                                             [&jobs](std::size_t row) { jobs.dropKept(row); })});
    follow(jobs, pane, [=, &jobs, &inches] {
        average->setHeaderLabels({QObject::tr("Mode"), QObject::tr("Hz"), QObject::tr("ζ (%)"),
                                  shownUnit("N/µm", inches.isChecked()).name,
                                  shownUnit("kg", inches.isChecked()).name});
        QList<QStringList> rows;
        for (const TapTest& test : jobs.kept()) {
            QStringList frequencies;
            for (const Mode& mode : test.fit.modes) {
                frequencies << fixedText(mode.frequencyHz);
            }
            rows << QStringList{placeText(test.place), frequencies.join(u", "),
                                QString::fromStdString(test.title)};
        }
        setRows(*list, rows);
        setRows(*average, rowsOf(jobs.average().modes, inches.isChecked()));
        caption->setText(keptCaption(jobs));
    });
    return pane;
}

QWidget* createModesPane(TapJobs& jobs, const QAction& inches) {
    QLabel* caption = plainLabel({}, "caption");
    caption->setWordWrap(false);
    caption->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QTreeWidget* list = tapList(QObject::tr("Fitted modes"), {});
    list->setToolTip(QObject::tr("Enter or a double-click moves a mode, and Delete drops it."));
    QObject::connect(list, &QTreeWidget::activated, list, [&jobs, list](const QModelIndex& index) {
        askToMove(jobs, static_cast<std::size_t>(index.row()), list);
    });
    QPushButton* add = tapButton(QObject::tr("Add"), QObject::tr("Add a mode where the fit is worst"),
                                 [&jobs] { jobs.addMode(); });
    QPushButton* drop =
        remover(list, QObject::tr("Drop"), QObject::tr("Drop the mode"), [&jobs](std::size_t row) {
            jobs.moveMode(jobs.result()->fit.modes.at(row).frequencyHz, std::nullopt);
        });
    QPushButton* again =
        tapButton(QObject::tr("Fit again"), QObject::tr("Find the modes anew"), [&jobs, list] {
            if (mayFindAnew(jobs, list)) {
                jobs.findModes();
            }
        });
    QPushButton* keep = tapButton(QObject::tr("Keep test"), QObject::tr("Keep this test for an average"),
                                  [&jobs] { jobs.keep(); });
    QWidget* pane = stacked({list}, {add, drop, again, keep});
    pane->layout()->setContentsMargins({});
    auto* row = pane->findChild<QHBoxLayout*>();
    row->insertWidget(row->count() - 1, caption, 1);
    follow(jobs, pane, [=, &jobs, &inches] {
        list->setHeaderLabels({QObject::tr("Mode"), QObject::tr("Frequency (Hz)"), QObject::tr("Damping (%)"),
                               QObject::tr("Stiffness (%1)").arg(shownUnit("N/µm", inches.isChecked()).name),
                               QObject::tr("Modal mass (%1)").arg(shownUnit("kg", inches.isChecked()).name)});
        setRows(*list,
                jobs.result() ? rowsOf(jobs.result()->fit.modes, inches.isChecked()) : QList<QStringList>());
        caption->setText(fitCaption(jobs));
        add->setEnabled(jobs.result() != nullptr);
        again->setEnabled(jobs.result() != nullptr);
        keep->setEnabled(jobs.canKeep());
    });
    return pane;
}

} // namespace chatter
