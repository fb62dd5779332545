#include "app/gui/workspaces/review/review_plots.h"

#include "app/gui/shared/parts/splitter.h"
#include "core/review/episodes.h"
#include "core/review/session_traces.h"
#include "core/session/frame_ranges.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/review/overlay_plots.h"
#include "widgets/review/overview_plot.h"
#include "widgets/review/review_text.h"
#include "widgets/signal/indicator_plot.h"
#include "widgets/signal/ribbon_plot.h"
#include "widgets/signal/spectrogram_plot.h"
#include "widgets/signal/waterfall_plot.h"
#include "widgets/signal/waveform_plot.h"

#include <QTabWidget>
#include <QVBoxLayout>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::int64_t ridges = 36;
/// Shown on each side of a stretch, as a share of its length.
constexpr double surround = 0.3;
/// In seconds, on each side of a note that marks a single moment.
constexpr double aroundMoment = 1.0;
/// A plot that is still hidden has no width worth trusting.
constexpr int fewestPixels = 600;
/// Of text: with less height than this the three plots over time are all title and axis.
constexpr int readableLines = 19;

JobRunner runner(NoticeBar& notices) {
    return {JobRunner::Overtaken::Finishes, [&notices](const Message& message) { notices.report(message); }};
}

} // namespace

ReviewPlots::ReviewPlots(ReviewJobs& jobs, NoticeBar& notices, QWidget* parent)
    : QWidget(parent),
      jobs_(jobs),
      indicator_(new IndicatorPlot(viewed_)),
      ribbons_(new RibbonPlot(viewed_)),
      overview_(new OverviewPlot(whole_, *indicator_)),
      spectrum_(new StretchSpectrumPlot(focused_)),
      waterfall_(new WaterfallPlot(viewed_)),
      spectra_(new QTabWidget),
      wholeRunner_(runner(notices)),
      viewRunner_(runner(notices)),
      spectrumRunner_(runner(notices)) {
    auto* spectrogram = new SpectrogramPlot(viewed_);
    auto* waveform = new WaveformPlot(viewed_);
    overTime_ = {spectrogram, waveform, indicator_, ribbons_};
    Plot::linkX({spectrogram, waveform, indicator_, ribbons_});
    Plot::linkX({spectrum_, waterfall_}, Plot::Align::No);
    for (Plot* plot : std::initializer_list<Plot*>{spectrogram, waveform, indicator_, ribbons_, overview_}) {
        selection_.attach(*plot, *indicator_);
    }
    for (Plot* plot : std::initializer_list<Plot*>{spectrogram, waveform, indicator_}) {
        plot->setMinimumHeight(4 * fontMetrics().height()); // so that the window fits a small screen
    }
    spectra_->setObjectName(QStringLiteral("reviewSpectra"));
    spectra_->addTab(spectrum_, spectrum_->name());
    spectra_->addTab(waterfall_, waterfall_->name());
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(gutter);
    column->addWidget(
        splitter("reviewTime", Qt::Vertical, {{spectrogram, 44}, {waveform, 28}, {indicator_, 28}}), 1);
    column->addWidget(ribbons_);
    ribbons_->hide();
    setFocusProxy(spectrogram); // the first, as Tab would pass over any before it
    setHints(tr("Open a session or a recording, or drop one here."));

    connect(&jobs, &ReviewJobs::opened, this, &ReviewPlots::begin);
    connect(&jobs, &ReviewJobs::marksChanged, this, &ReviewPlots::showEvents);
    connect(indicator_, &Plot::viewChanged, this, [this] {
        fetchView();
        if (!selection_.span()) {
            fetchSpectrum();
        }
    });
    connect(&selection_, &TimeSelection::changed, this, &ReviewPlots::fetchSpectrum);
}

QWidget& ReviewPlots::overview() const {
    return *overview_;
}

QWidget& ReviewPlots::spectra() const {
    return *spectra_;
}

const DetectorRun* ReviewPlots::run() const {
    const std::vector<DetectorRun>& runs = jobs_.facts().runs;
    const auto found = std::ranges::find(runs, run_, &DetectorRun::id);
    return found == runs.end() ? nullptr : &*found;
}

std::optional<DetectorRun> ReviewPlots::runCopy() const {
    return run() != nullptr ? std::optional(*run()) : std::nullopt;
}

std::span<const Episode> ReviewPlots::episodes() const {
    return run() != nullptr ? std::span<const Episode>(run()->summary.episodes) : std::span<const Episode>();
}

TimeSpan ReviewPlots::view() const {
    const QwtInterval shown = indicator_->view(Qt::Horizontal);
    return {shown.minValue(), shown.maxValue()};
}

FrameRange ReviewPlots::focusFrames() const {
    return framesBetween(*jobs_.reviewed().session, focus().start, focus().end);
}

bool ReviewPlots::busy() const {
    return wholeRunner_.busy() || viewRunner_.busy() || spectrumRunner_.busy();
}

void ReviewPlots::begin() {
    const Session& session = *jobs_.reviewed().session;
    const double rateHz = session.header().stream.rateHz;
    for (JobRunner* old : {&wholeRunner_, &viewRunner_, &spectrumRunner_}) {
        old->cancel();
    }
    whole_ = {.traces = {.now = static_cast<double>(session.frames()) / rateHz}, .storedRateHz = rateHz};
    viewed_ = whole_;
    focused_ = {};
    measuredSpan_.clear();
    signature_ = {};
    channel_ = 0;
    run_ = jobs_.facts().runs.empty() ? 0 : jobs_.facts().runs.front().id;
    setHints(tr("Reading…"));
    for (ScenePlot* plot : overTime_) {
        plot->resetView();
    }
    spectrum_->resetView();
    overview_->resetView();
    overview_->refresh();
    showView();
    showSpectrum();
    selection_.setLength(whole_.traces.now);
    setChannel(0);
    setFocus();
}

void ReviewPlots::setChannel(std::size_t channel) {
    channel_ = channel;
    fetchWhole();
    fetchView();
    fetchSpectrum();
}

void ReviewPlots::setRun(std::int64_t run) {
    run_ = run;
    showEvents();
    setChannel(channel_);
    Q_EMIT runChosen();
}

void ReviewPlots::setCaptions(std::vector<std::pair<QString, QString>> captions) {
    captions_ = std::move(captions);
    showEvents();
}

void ReviewPlots::goTo(TimeSpan span) {
    if (span.end <= span.start) {
        span = {span.start - aroundMoment, span.start + aroundMoment};
    }
    const double margin = surround * (span.end - span.start);
    selection_.select(span.start, span.end);
    indicator_->setView(Qt::Horizontal, {span.start - margin, span.end + margin});
}

TraceRequest ReviewPlots::requestFor(TimeSpan span, const Plot& plot) const {
    const int pixels = std::max(fewestPixels, qRound(plot.canvas()->width() * devicePixelRatioF()));
    return {.channel = channel_, .span = span, .pixels = static_cast<std::size_t>(pixels)};
}

void ReviewPlots::fetchWhole() {
    TraceRequest request = requestFor({0.0, whole_.traces.now}, *overview_);
    request.toneHz = toneIn(episodes(), request.span.start, request.span.end);
    wholeRunner_.run(
        [this, request, session = jobs_.reviewed().session](const std::stop_token&) -> JobRunner::Delivery {
            Traces traces = tracesOf(*session, request);
            traces.columns.clear();
            return [this, traces] {
                whole_.traces = traces;
                overview_->refresh();
                showView();
                showSpectrum();
            };
        });
}

void ReviewPlots::fetchView() {
    if (!jobs_.reviewed().session) {
        return;
    }
    TraceRequest request = requestFor(view(), *indicator_);
    for (const DetectorRun& other : jobs_.facts().runs) {
        request.runs.insert(other.id == run_ ? request.runs.begin() : request.runs.end(), other.id);
    }
    viewRunner_.run([this, request,
                     session = jobs_.reviewed().session](const std::stop_token&) -> JobRunner::Delivery {
        return [this, request, channel = session->header().stream.channels.at(request.channel),
                traces = tracesOf(*session, request)] {
            viewed_.traces = traces;
            viewed_.channel = QString::fromStdString(channel.name);
            viewed_.unit = QString::fromStdString(channel.unit);
            viewed_.moment = request.span.end;
            viewed_.chatterHz = toneIn(episodes(), request.span.start, request.span.end);
            waterfall_->setDepth({request.span.end - request.span.start,
                                  std::max<std::int64_t>(1, std::ssize(traces.columns) / ridges)});
            setHints(traces.leftOut.empty() || !traces.envelope.empty()
                         ? tr("Nothing was recorded here. Double-click to see the whole run.")
                         : tr("This stretch was left out on purpose. Double-click to see the whole run."));
            showView();
        };
    });
}

void ReviewPlots::fetchSpectrum() {
    if (!jobs_.reviewed().session) {
        return;
    }
    spectrumRunner_.run([this, span = focus(), range = focusFrames(), channel = channel_, shown = runCopy(),
                         session = jobs_.reviewed().session](const std::stop_token&) -> JobRunner::Delivery {
        return [this, span, leftOut = !partsWithin(session->leftOut(), range).empty(),
                signature = signatureOf(*session, channel, range, shown)] {
            signature_ = signature;
            signature_.file = jobs_.source().file;
            measuredSpan_ = spanText(span);
            focused_ = {.unit = QString::fromStdString(signature.channel.unit),
                        .speedRpm = signature.conditions.speedRpm,
                        .teeth = signature.conditions.teeth,
                        .chatterHz = toneIn(episodes(), span.start, span.end)};
            if (!signature.spectrum.amplitudes.empty()) {
                focused_.traces.columns = {
                    std::make_shared<const SpectrumColumn>(columnOf(signature.spectrum))};
            }
            spectrum_->setHint(leftOut
                                   ? tr("This stretch was left out on purpose, so it has no spectrum.")
                                   : tr("This stretch is too short for a spectrum. Select a longer one."));
            showSpectrum();
        };
    });
    Q_EMIT focusMoved();
}

void ReviewPlots::showView() {
    // One scale for the whole run, so that a colour means the same wherever the view is.
    if (whole_.traces.scale.maxHz > 0.0) {
        viewed_.traces.scale = whole_.traces.scale;
    }
    for (ScenePlot* plot : overTime_) {
        plot->refresh();
    }
    waterfall_->refresh();
}

void ReviewPlots::showSpectrum() {
    focused_.traces.scale = whole_.traces.scale;
    spectrum_->refresh();
    spectrum_->setSubtitle(spectrum_->isEmpty() ? QString() : measuredSpan_);
    Q_EMIT measured();
}

void ReviewPlots::showEvents() {
    const std::vector<DetectorRun>& runs = jobs_.facts().runs;
    std::vector<RibbonCaption> captions;
    for (std::size_t index = 0; index < std::min(runs.size(), captions_.size()); ++index) {
        captions.insert(runs[index].id == run_ ? captions.begin() : captions.end(),
                        {captions_[index].first, captions_[index].second});
    }
    const RibbonCaption main = captions.empty() ? RibbonCaption() : captions.front();
    indicator_->setSubtitle(main.name);
    // Advice worked out from the whole run would seem to contradict the one that was given at the machine.
    overview_->setSubtitle(main.says.section(u'·', 0, jobs_.facts().advice.empty() ? 1 : 0).trimmed());
    overview_->setEvents({episodes().begin(), episodes().end()}, jobs_.marks());
    ribbons_->setCaptions(std::move(captions));
    fitRibbons();
}

void ReviewPlots::fitRibbons() {
    const int left = height() - ribbons_->sizeHint().height();
    ribbons_->setVisible(ribbons_->captions().size() > 1 && left >= readableLines * fontMetrics().height());
}

void ReviewPlots::resizeEvent(QResizeEvent*) {
    fitRibbons();
}

void ReviewPlots::setHints(const QString& hint) {
    for (Plot* plot : overTime_) {
        plot->setHint(hint);
    }
    overview_->setHint(hint);
    waterfall_->setHint(hint);
    if (focused_.traces.columns.empty() && measuredSpan_.isEmpty()) {
        spectrum_->setHint(hint);
    }
}

} // namespace chatter
