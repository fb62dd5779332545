#include "app/report/report.h"

#include "app/report/pages.h"
#include "app/report/result_text.h"
#include "app/report/shift_text.h"
#include "core/base/units.h"
#include "core/base/version.h"
#include "core/session/local_clock.h"
#include "widgets/look/label_text.h"
#include "widgets/look/paper_theme.h"
#include "widgets/look/state_look.h"
#include "widgets/review/overlay_plots.h"
#include "widgets/review/overview_plot.h"
#include "widgets/review/review_text.h"
#include "widgets/signal/indicator_plot.h"
#include "widgets/signal/spectrogram_plot.h"
#include "widgets/stability/chart_plot.h"

#include <QBuffer>
#include <QDateTime>
#include <qwt_scale_widget.h>

namespace chatter {
namespace {

using Rows = QList<QStringList>;

constexpr double captionShare = 0.22;

QString tr(const char* text) {
    return QObject::tr(text);
}

QString textOf(const std::string& text) {
    return QString::fromStdString(text);
}

QString seconds(double time) {
    return tr("%1 s").arg(fixedText(time, 2));
}

/// After the time of day at `time`, if that is known.
QString clocked(const ReportContents& contents, double time, const QString& text) {
    const std::string clock = LocalClock(contents.header).timeAt(time);
    return clock.empty() ? text : textOf(clock) + QLatin1String(" (") + text + u')';
}

QString momentText(const ReportContents& contents, double time) {
    return clocked(contents, time, seconds(time));
}

/// Empty for a value that is not known.
QString amount(std::optional<double> value, const QString& unit, double unitSize = 1.0) {
    constexpr double wholeFrom = 100.0;
    const double shown = value.value_or(0.0) / unitSize;
    return value ? (shown < wholeFrom ? shortText(shown, 3) : fixedText(shown)) + u' ' + unit : QString();
}

QString lengthText(std::optional<double> length, bool inches) {
    return inches ? amount(length, tr("in"), inch) : amount(length, tr("mm"), millimetre);
}

QString adviceText(const Advice& advice, bool inches) {
    const auto length = [inches](double depth) { return lengthText(depth, inches).toStdString(); };
    QStringList lines;
    std::ranges::transform(adviceLines(advice, length, {.inches = inches}), std::back_inserter(lines),
                           textOf);
    return lines.join(u'\n');
}

QString detectorText(const AnalysisSettings& settings) {
    QStringList parts{textOf(settings.method)};
    if (const auto tuning = settings.profile.find(settings.method); tuning != settings.profile.end()) {
        for (const TuningKey& key : detectorMethod(settings.method).keys) {
            if (const auto value = tuning->second.find(key.name);
                key.typed && value != tuning->second.end()) {
                parts << QStringLiteral("%1 %2 %3")
                             .arg(QString::fromUtf8(key.label), shortText(value->second),
                                  QString::fromUtf8(key.unit))
                             .trimmed();
            }
        }
    }
    return parts.join(QLatin1String("; "));
}

Rows conditionRows(const ReportContents& contents, bool inches) {
    const StreamInfo& stream = contents.header.stream;
    const Observation& cut = contents.cut;
    const AnalysisSummary& summary = contents.run.summary;
    Rows rows{{tr("Signal"), tr("%1 at %2 Hz; %3 samples missing")
                                 .arg(seconds(contents.traces.now), shortText(stream.rateHz, 8),
                                      QString::number(summary.lostSamples))},
              {tr("Channels"), textOf(channelsText(stream))},
              {tr("Spindle speed"), amount(cut.speedRpm, tr("rpm"))},
              {tr("Teeth"), cut.teeth ? QString::number(*cut.teeth) : QString()},
              {tr("Feed"), amount(cut.feed, inches ? tr("in/min") : tr("mm/min"),
                                  (inches ? inch : millimetre) / secondsPerMinute)},
              {tr("Depth"), lengthText(cut.depth, inches)},
              {tr("Setup"), textOf(contents.setupName)},
              {tr("Detector"), detectorText(contents.run.settings)}};
    rows.removeIf([](const QStringList& row) { return row.last().isEmpty(); });
    for (const DetectorRun& other : contents.otherRuns) {
        rows.append(
            {other.original ? tr("Also judged by") : tr("Judged again by"),
             detectorText(other.settings) + QLatin1String(": ") + textOf(verdictText(other.summary))});
    }
    return rows;
}

void drawPlots(Pages& pages, const ReportContents& contents, bool inches) {
    const AnalysisSummary& summary = contents.run.summary;
    const Channel& channel = contents.header.stream.channels[contents.traces.channel];
    Scene scene{.traces = contents.traces,
                .channel = textOf(channel.name),
                .unit = textOf(channel.unit),
                .ended = true,
                .speedRpm = contents.cut.speedRpm,
                .teeth = contents.cut.teeth,
                .chatterHz = summary.chatterHz,
                .storedRateHz = contents.header.stream.rateHz};
    SpectrogramPlot spectrogram(scene);
    IndicatorPlot indicator(scene);
    OverviewPlot overview(scene, indicator);
    overview.setEvents(summary.episodes, contents.marks);
    overview.setSubtitle(scene.channel);
    overview.refresh();
    indicator.setSubtitle(textOf(contents.run.settings.method));
    // The three time axes line up, though only the spectrogram has a scale on both sides.
    spectrogram.updateAxes();
    const auto beyond = [&](int axis) {
        const QwtScaleWidget* scale = spectrogram.axisWidget(axis);
        return scale->dimForLength(QWIDGETSIZE_MAX, scale->font()) -
               spectrogram.axisWidget(QwtAxis::XBottom)->endBorderDist();
    };
    pages.plot(overview, 10, {beyond(QwtAxis::YLeft), 0, beyond(QwtAxis::YRight), 0});
    pages.plot(spectrogram, 16);
    pages.plot(indicator, 10, {0, 0, beyond(QwtAxis::YRight), 0});

    if (!contents.spectrum.amplitudes.empty()) {
        scene.traces.columns = {std::make_shared<const SpectrumColumn>(columnOf(contents.spectrum))};
        StretchSpectrumPlot spectrum(scene);
        spectrum.setSubtitle((summary.episodes.empty() ? tr("mean from %1") : tr("the longest chatter, %1"))
                                 .arg(spanText(contents.highlight)));
        pages.plot(spectrum, 14);
    }
    if (contents.chart) {
        const auto& [traits, chart, point] = *contents.chart;
        ChartPlot plot;
        plot.setSubtitle(textOf(contents.setupName));
        plot.setTraits(traits);
        plot.setDepthUnit(inches ? DepthUnit::Inch : DepthUnit::Millimetre);
        plot.setRange({chart->grid.speedsRpm.first, chart->grid.speedsRpm.last},
                      {0.0, chart->grid.depths.last});
        plot.setChart(chart, boundaryOf(*chart));
        plot.setPoint(point);
        pages.plot(plot, 20);
    }
}

void drawComparison(Pages& pages, const Comparison& comparison, double maxHz) {
    constexpr double height = 14;
    constexpr double textLines = 4;
    pages.heading(tr("Before and after"), textLines + height);
    pages.table({1.0}, {}, {{comparisonLines(comparison).join(u'\n')}});
    OverlayPlot spectra(OverlayPlot::Shows::Spectra);
    spectra.setComparison(comparison, maxHz);
    pages.plot(spectra, height);
}

void drawList(Pages& pages, const QString& heading, const std::vector<double>& shares,
              const QStringList& heads, const Rows& rows) {
    if (!rows.isEmpty()) {
        constexpr double withHeading = 6.0;
        pages.heading(heading, rows.size() == 1 ? withHeading / 2 : withHeading);
        pages.table(shares, heads, rows);
    }
}

void drawEpisodes(Pages& pages, const ReportContents& contents) {
    const bool withTool =
        std::ranges::any_of(contents.jobs, [](const JobEntry& entry) { return !entry.details.tool.empty(); });
    Rows rows;
    for (std::size_t index = 0; const Episode& episode : contents.run.summary.episodes) {
        const Observation& cut = contents.episodeCuts[index++];
        rows.append({QString::number(index), momentText(contents, episode.start), seconds(episode.alarm),
                     seconds(episode.end), amount(episode.chatterHz, tr("Hz")),
                     amount(cut.speedRpm, tr("rpm")), textOf(jobAt(contents.jobs, episode.alarm).tool)});
    }
    drawList(pages, tr("Episodes of chatter"),
             withTool ? std::vector{0.06, captionShare, 0.125, 0.125, 0.125, 0.125, 0.22}
                      : std::vector{0.08, 0.26, 0.16, 0.16, 0.16, 0.18},
             {tr("No."), tr("Start"), tr("Alarm"), tr("End"), tr("Frequency"), tr("Speed"), tr("Tool")},
             rows);
}

/// Only if they changed, as the first page names them all.
void drawJobs(Pages& pages, const ReportContents& contents) {
    if (contents.jobs.empty() || contents.jobs.back().time <= 0.0) {
        return;
    }
    Rows rows;
    for (const auto& [time, details] : contents.jobs) {
        rows.append({momentText(contents, time), textOf(details.job), textOf(details.part),
                     textOf(details.tool), textOf(details.operatorName)});
    }
    drawList(pages, tr("Jobs and tools"), {captionShare, 0.18, 0.2, 0.24, 0.16},
             {tr("From"), tr("Job"), tr("Part"), tr("Tool"), tr("Operator")}, rows);
}

void drawEvents(Pages& pages, const ReportContents& contents, bool inches) {
    const std::vector<double> shares{captionShare, 1.0 - captionShare};
    Rows advice;
    for (const AdviceEntry& entry : contents.advice) {
        const QString text = entry.advice ? adviceText(*entry.advice, inches) : QString();
        if (!text.isEmpty() && (advice.isEmpty() || advice.last().last() != text)) {
            advice.append({momentText(contents, entry.time), text});
        }
    }
    Rows commands;
    Rows warnings;
    for (const std::string& warning : contents.warnings) {
        warnings.append({QString(), textOf(warning)});
    }
    for (const LogEntry& entry : contents.log) {
        (entry.kind == LogEntry::Kind::Command ? commands : warnings)
            .append({momentText(contents, entry.time), textOf(entry.text)});
    }
    Rows marks;
    for (const Mark& mark : contents.marks) {
        marks.append({clocked(contents, mark.from, spanText({mark.from, mark.to})),
                      markText({.label = mark.label}), textOf(mark.note)});
    }
    drawEpisodes(pages, contents);
    drawJobs(pages, contents);
    drawList(pages, tr("Advice given during the cut"), shares, {tr("Time"), tr("Advice")}, advice);
    drawList(pages, tr("Commands sent to the machine"), shares, {tr("Time"), tr("Command")}, commands);
    drawList(pages, tr("Notes and labels"), {captionShare, 0.12, 0.88 - captionShare},
             {tr("Time"), tr("Label"), tr("Note")}, marks);
    drawList(pages, tr("Warnings"), shares, {tr("Time"), tr("Warning")}, warnings);
}

void drawPages(QIODevice& file, const ReportContents& contents, const ReportOptions& options) {
    const QString name = textOf(contents.header.title).simplified();
    const QString title = name.isEmpty() ? tr("Chatter report") : tr("Chatter report: %1").arg(name);
    const bool simulated = contents.header.simulated;
    Pages pages(file, title,
                (simulated ? tr("SIMULATED · ") : QString()) +
                    tr("ChatterScope %1 · %2 · %3")
                        .arg(QString::fromUtf8(version()), QDate::currentDate().toString(Qt::ISODate), name));
    pages.title(title);
    if (simulated) {
        const StateLook caution{StateLook::Tone::Caution};
        pages.banner(tr("Simulated signal: no machine made this cut."), caution.fill(), caution.ink());
    }
    Rows shift;
    for (const auto& [caption, text] : shiftFacts(contents.header, contents.jobs, contents.leftOutFrames)) {
        shift.append({textOf(caption), textOf(text)});
    }
    const AnalysisSummary& summary = contents.run.summary;
    const StateLook look = stateLook(summary.verdict);
    pages.banner(tr("Verdict: %1").arg(textOf(verdictText(summary))), look.fill(), look.ink());
    pages.table({captionShare, 1.0 - captionShare}, {}, shift);
    if (summary.advice) {
        // It rests on the whole run, and so may differ a little from what was advised at the machine.
        pages.table({captionShare, 1.0 - captionShare}, {},
                    {{contents.advice.empty() ? tr("Advice") : tr("Advice in hindsight"),
                      adviceText(*summary.advice, options.inches)}});
    }
    for (const std::string& remark : remarkLines(summary)) {
        pages.table({captionShare, 1.0 - captionShare}, {}, {{tr("Remark"), textOf(remark)}});
    }
    drawList(pages, summary.episodes.empty() ? tr("Conditions") : tr("Conditions during the longest chatter"),
             {captionShare, 1.0 - captionShare}, {}, conditionRows(contents, options.inches));
    drawPlots(pages, contents, options.inches);
    if (options.comparison) {
        drawComparison(pages, *options.comparison, contents.traces.scale.maxHz);
    }
    drawEvents(pages, contents, options.inches);
}

} // namespace

std::string drawReport(const ReportContents& contents, const ReportOptions& options) {
    const PaperTheme paper;
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    drawPages(file, contents, options);
    return file.data().toStdString();
}

} // namespace chatter
