#include "core/review/report_contents.h"

#include "core/base/error.h"
#include "core/review/marking.h"
#include "core/review/session_traces.h"
#include "core/session/frame_ranges.h"

#include <algorithm>

namespace chatter {
namespace {

/// About 150 to the inch across the page.
constexpr std::size_t plotPixels = 1000;
constexpr std::size_t chartSpeeds = 480;
/// A periodic model's cells are many times dearer.
constexpr std::size_t periodicChartSpeeds = 200;
/// As multiples of the cut's speed and depth: what advice spans unless it is limited.
constexpr Interval speedsAround{0.5, 2.0};
constexpr double depthsAround = 5.0;

ReportChart chartOf(const Setup& setup, const Observation& cut) {
    const std::unique_ptr<Model> model = makeModel(setup);
    ReportChart result{.traits = model->traits()};
    Interval speeds = result.traits.speedsRpm;
    double deepest = result.traits.depths.high;
    if (const std::optional<double> speedRpm = cut.speedRpm) {
        speeds = {speedsAround.low * *speedRpm, speedsAround.high * *speedRpm};
        if (cut.depth) {
            result.point = {*speedRpm, *cut.depth};
            deepest = std::max(result.traits.banded ? deepest : 0.0, depthsAround * *cut.depth);
        }
    }
    const std::size_t count = result.traits.periodic ? periodicChartSpeeds : chartSpeeds;
    const ChartGrid grid{{speeds.low, speeds.high, count}, {0.0, deepest, count / 2}};
    result.chart = std::make_shared<const Chart>(solveChart(*model, grid, Layer::Class).value());
    return result;
}

TimeSpan highlightIn(const Session& session, const std::vector<Episode>& episodes) {
    if (episodes.empty()) {
        const FrameRange cutting = cuttingPart(session);
        const double rateHz = session.header().stream.rateHz;
        return {static_cast<double>(cutting.first) / rateHz, static_cast<double>(cutting.end) / rateHz};
    }
    const Episode longest =
        std::ranges::max(episodes, {}, [](const Episode& episode) { return episode.end - episode.start; });
    return {longest.start, longest.end};
}

} // namespace

std::shared_ptr<const ReportContents> gatherReport(const Reviewed& reviewed, std::optional<std::int64_t> run,
                                                   std::shared_ptr<const Setup> setup) {
    const Session& session = *reviewed.session;
    // One by one: see "A fault of GCC 12" in docs/architecture.md.
    ReportContents contents;
    contents.header = session.header();
    contents.otherRuns = session.runs();
    contents.advice = session.advice();
    contents.log = session.log();
    contents.jobs = session.jobs();
    contents.leftOutFrames = framesIn(session.leftOut());
    contents.marks = joinedMarks(session.marks());
    contents.warnings = reviewed.warnings;
    std::vector<DetectorRun>& runs = contents.otherRuns;
    const auto chosen = run ? std::ranges::find(runs, *run, &DetectorRun::id) : runs.begin();
    if (chosen == runs.end()) {
        throw Error(session.file().string() + ": holds no such analysis to report on; run a detector first");
    }
    contents.run = *chosen;
    runs.erase(chosen);
    std::ranges::stable_sort(contents.marks, {}, &Mark::from);

    const AnalysisSummary& summary = contents.run.summary;
    const StreamInfo& stream = contents.header.stream;
    const std::size_t channel = Analysis(stream, contents.run.settings).channels().front();
    contents.traces = tracesOf(session, {.channel = channel,
                                         .span = {0.0, static_cast<double>(session.frames()) / stream.rateHz},
                                         .pixels = plotPixels,
                                         .runs = {contents.run.id},
                                         .toneHz = summary.chatterHz});
    contents.highlight = highlightIn(session, summary.episodes);
    const auto [start, end] = contents.highlight;
    contents.spectrum = meanSpectrum(session, channel, framesBetween(session, start, end));
    const double middle = (start + end) / 2;
    const RecordedCuts cuts(session, contents.run);
    contents.cut = cuts.at(middle);
    for (const Episode& episode : summary.episodes) {
        contents.episodeCuts.push_back(cuts.at(episode.alarm));
    }
    if (!setup) {
        setup = cuts.setupAt(middle);
    }
    if (setup) {
        contents.setupName = setup->name;
        try {
            contents.chart = chartOf(*setup, contents.cut);
        } catch (const Error& error) {
            contents.warnings.push_back(std::string("The setup has no chart: ") + error.what());
        }
    }
    return std::make_shared<const ReportContents>(std::move(contents));
}

} // namespace chatter
