#include "app/gui/workspaces/review/session_lists.h"

#include "app/gui/workspaces/review/review_detectors.h"
#include "app/gui/workspaces/review/review_plots.h"
#include "app/gui/workspaces/review/wrapping_list.h"
#include "app/report/result_text.h"
#include "app/report/shift_text.h"
#include "core/base/units.h"
#include "core/review/marking.h"
#include "core/session/frame_ranges.h"
#include "core/session/local_clock.h"
#include "widgets/look/label_text.h"
#include "widgets/review/review_text.h"

#include <QAction>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QTabWidget>

#include <map>

namespace chatter {
namespace {

QString tr(const char* text) {
    return QObject::tr(text);
}

QString text(const std::string& words) {
    return QString::fromStdString(words);
}

/// The time of day and a space after it, if it is known.
QString clockPrefix(const ReviewJobs& jobs, double time) {
    const std::string clock = LocalClock(jobs.reviewed().session->header()).timeAt(time);
    return clock.empty() ? QString() : text(clock + "   ");
}

QString conditionsText(const AnalysisSettings& settings, bool inches) {
    const CutConditions& cut = settings.conditions;
    QStringList parts{text(settings.method),
                      cut.speedRpm ? tr("%1 rpm").arg(shortText(*cut.speedRpm)) : tr("no speed given")};
    if (cut.teeth) {
        parts << tr("teeth: %1").arg(*cut.teeth);
    }
    if (cut.cutting) {
        parts << tr("starts in the cut");
    }
    if (const std::optional<double> depth = settings.guidance.depth) {
        parts << (inches ? tr("depth %1 in") : tr("depth %1 mm"))
                     .arg(shortText(*depth / (inches ? inch : millimetre), 4));
    }
    const SpeedLimits& limits = settings.limits;
    if (limits.minRpm) {
        parts << tr("at least %1 rpm").arg(shortText(*limits.minRpm));
    }
    if (limits.maxRpm) {
        parts << tr("at most %1 rpm").arg(shortText(*limits.maxRpm));
    }
    if (!limits.speedsRpm.empty()) {
        QStringList speeds;
        for (const double speedRpm : limits.speedsRpm) {
            speeds << shortText(speedRpm);
        }
        parts << tr("only %1 rpm").arg(speeds.join(u"; "));
    }
    return parts.join(QStringLiteral(", "));
}

QString detailsText(const ReviewJobs& jobs, const DetectorRun* run, bool inches) {
    const Session& session = *jobs.reviewed().session;
    const SessionHeader& header = session.header();
    QStringList lines{text(header.title) + (header.simulated ? tr(" (simulated)") : QString())};
    for (const CaptionedText& fact : shiftFacts(header, jobs.facts().jobs, framesIn(session.leftOut()))) {
        lines << text(fact.caption + ": " + fact.text);
    }
    lines << tr("%1 s at %2 Hz: %3")
                 .arg(fixedText(static_cast<double>(session.frames()) / header.stream.rateHz, 2),
                      shortText(header.stream.rateHz, 8),
                      QString::fromStdString(channelsText(header.stream)));
    if (run != nullptr) {
        lines << QString() << conditionsText(run->settings, inches)
              << resultText(run->settings, run->summary, inches);
        if (run->summary.speedRpm) {
            lines << tr("Measured speed: %1 rpm").arg(fixedText(*run->summary.speedRpm));
        }
        lines << tr("Samples lost: %1").arg(run->summary.lostSamples);
    }
    const std::vector<SettingsChange>& changes = jobs.facts().settings;
    if (!changes.empty() && !changes.back().setup.empty()) {
        lines << QString() << tr("Setup in use at the end:") << text(changes.back().setup);
    }
    return lines.join(u'\n');
}

QString logText(const ReviewJobs& jobs, bool inches) {
    const ReviewFacts& facts = jobs.facts();
    std::multimap<double, QString> entries;
    for (const JobEntry& entry : facts.jobs) {
        entries.emplace(entry.time, text(jobText(entry.details)));
    }
    for (const SettingsChange& change : facts.settings) {
        entries.emplace(static_cast<double>(change.index) / jobs.reviewed().session->header().stream.rateHz,
                        tr("Conditions: %1").arg(conditionsText(change.settings, inches)));
    }
    for (const AdviceEntry& entry : facts.advice) {
        QString line = tr("The advice ends");
        if (const std::optional<Advice>& advice = entry.advice) {
            const AnalysisSummary summary{
                .verdict = CutState::Chatter,
                .chatterHz = advice->chatterHz > 0.0 ? std::optional(advice->chatterHz) : std::nullopt,
                .advice = advice};
            line = tr("Advice: %1")
                       .arg(resultText(facts.runs.empty() ? AnalysisSettings() : facts.runs.front().settings,
                                       summary, inches));
        }
        entries.emplace(entry.time, line);
    }
    for (const LogEntry& entry : facts.log) {
        const std::array kinds{tr("Command: %1"), tr("Warning: %1"), tr("Error: %1")};
        entries.emplace(entry.time, kinds.at(static_cast<std::size_t>(entry.kind)).arg(text(entry.text)));
    }
    QStringList lines;
    for (const auto& [time, line] : entries) {
        lines << clockPrefix(jobs, time) + tr("%1 s\t%2").arg(fixedText(time, 2), line);
    }
    return lines.join(u'\n');
}

void addHint(QListWidget& list, const QString& hint) {
    (new QListWidgetItem(hint, &list))->setFlags(Qt::ItemIsEnabled);
}

void listEvents(QListWidget& list, const ReviewJobs& jobs, std::span<const Episode> episodes) {
    const QSignalBlocker quiet(list);
    list.clear();
    std::multimap<double, std::pair<double, QString>> events;
    for (const Episode& episode : episodes) {
        QString line =
            episode.chatterHz ? tr("▲ Episode, %1 Hz").arg(fixedText(*episode.chatterHz)) : tr("▲ Episode");
        if (const std::string tool = jobAt(jobs.facts().jobs, episode.alarm).tool; !tool.empty()) {
            line += text(", " + tool);
        }
        events.insert({episode.start, {episode.end, line}});
    }
    for (const Mark& mark : joinedMarks(jobs.marks())) {
        const QString kind = mark.label ? tr("Labelled %1").arg(markText({.label = mark.label})) : tr("Note");
        events.insert({mark.from, {mark.to, mark.note.empty() ? kind : kind + text(": " + mark.note)}});
    }
    for (const auto& [start, rest] : events) {
        auto* item = new QListWidgetItem(clockPrefix(jobs, start) + spanText({start, rest.first}) +
                                             QStringLiteral("    ") + rest.second,
                                         &list);
        item->setData(Qt::UserRole, QPointF(start, rest.first));
    }
    if (events.empty()) {
        addHint(list, tr("This run has no episodes. Select a stretch to label it or to add a note."));
    }
}

QPlainTextEdit* addPage(QTabWidget& tabs, const QString& name, const QString& hint) {
    auto* page = new QPlainTextEdit;
    page->setAccessibleName(name);
    page->setReadOnly(true);
    page->setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
    page->setFrameShape(QFrame::NoFrame);
    page->setPlaceholderText(hint);
    tabs.addTab(page, name);
    return page;
}

} // namespace

QWidget* createSessionLists(ReviewJobs& jobs, ReviewPlots& plots, QAction& inches) {
    auto* tabs = new QTabWidget;
    tabs->setObjectName(QStringLiteral("reviewLists"));
    QListWidget* events = createWrappingList();
    events->setAccessibleName(tr("Episodes and marks"));
    events->setFrameShape(QFrame::NoFrame);
    events->setSpacing(2);
    addHint(*events, tr("Open a file to list its episodes, labels and notes."));
    tabs->addTab(events, events->accessibleName());
    QPlainTextEdit* details = addPage(*tabs, tr("Conditions"), tr("Open a file to read how it was cut."));
    QPlainTextEdit* log =
        addPage(*tabs, tr("Log"), tr("A session recorded in Live lists its advice and commands here."));

    const auto list = [events, &jobs, &plots] { listEvents(*events, jobs, plots.episodes()); };
    const auto write = [details, log, &jobs, &plots, &inches] {
        if (jobs.reviewed().session) {
            details->setPlainText(detailsText(jobs, plots.run(), inches.isChecked()));
            log->setPlainText(logText(jobs, inches.isChecked()));
        }
    };
    const auto go = [&plots](const QListWidgetItem* item) {
        if (item != nullptr && item->data(Qt::UserRole).isValid()) {
            const QPointF span = item->data(Qt::UserRole).toPointF();
            plots.goTo({span.x(), span.y()});
        }
    };
    QObject::connect(&plots, &ReviewPlots::runChosen, tabs, list);
    QObject::connect(&jobs, &ReviewJobs::marksChanged, tabs, list);
    QObject::connect(&plots, &ReviewPlots::runChosen, tabs, write);
    QObject::connect(&inches, &QAction::toggled, tabs, write);
    QObject::connect(events, &QListWidget::itemClicked, &plots, go);
    QObject::connect(events, &QListWidget::itemSelectionChanged, &plots,
                     [events, go] { go(events->selectedItems().value(0)); });
    return tabs;
}

} // namespace chatter
