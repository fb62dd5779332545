// The plots of the session under review. They fetch what comes into view; the newest request wins.
#pragma once

#include "core/jobs/review/review_jobs.h"
#include "widgets/review/time_selection.h"
#include "widgets/signal/scene.h"

class QTabWidget;

namespace chatter {

class IndicatorPlot;
class NoticeBar;
class OverviewPlot;
class RibbonPlot;
class StretchSpectrumPlot;
class WaterfallPlot;
struct TraceRequest;

/// Itself the plots over time. overview() and spectra() are for the owner to place.
class ReviewPlots : public QWidget {
    Q_OBJECT

public:
    ReviewPlots(ReviewJobs& jobs, NoticeBar& notices, QWidget* parent);

    [[nodiscard]] QWidget& overview() const;
    [[nodiscard]] QWidget& spectra() const;
    [[nodiscard]] TimeSelection& selection() { return selection_; }

    [[nodiscard]] std::size_t channel() const { return channel_; }
    /// The one whose indicator and episodes are shown; null if there is none.
    [[nodiscard]] const DetectorRun* run() const;
    /// For a job on another thread.
    [[nodiscard]] std::optional<DetectorRun> runCopy() const;
    [[nodiscard]] std::span<const Episode> episodes() const;
    [[nodiscard]] TimeSpan view() const;
    /// The selection, or else the view.
    [[nodiscard]] TimeSpan focus() const { return selection_.span().value_or(view()); }
    [[nodiscard]] FrameRange focusFrames() const;
    /// Of the focus, once it is measured.
    [[nodiscard]] const Signature& signature() const { return signature_; }
    [[nodiscard]] double shownHz() const { return whole_.traces.scale.maxHz; }
    /// Whether anything asked for is still to come.
    [[nodiscard]] bool busy() const;

    void setChannel(std::size_t channel);
    void setRun(std::int64_t run);
    /// A name and a result for each of the session's runs.
    void setCaptions(std::vector<std::pair<QString, QString>> captions);
    /// Selects the stretch, and shows it with a little on each side.
    void goTo(TimeSpan span);

Q_SIGNALS:
    void runChosen();
    void focusMoved();
    void measured();

private:
    void begin();
    [[nodiscard]] TraceRequest requestFor(TimeSpan span, const Plot& plot) const;
    void fetchWhole();
    void fetchView();
    void fetchSpectrum();
    void showView();
    void showSpectrum();
    void showEvents();
    void setHints(const QString& hint);
    /// Shows the ribbons of several runs, unless that would leave the plots no room.
    void fitRibbons();
    void resizeEvent(QResizeEvent* event) override;

    ReviewJobs& jobs_;
    std::size_t channel_ = 0;
    std::int64_t run_ = 0;
    std::vector<std::pair<QString, QString>> captions_;
    Scene whole_;
    Scene viewed_;
    Scene focused_;
    Signature signature_;
    QString measuredSpan_;
    TimeSelection selection_;
    std::vector<ScenePlot*> overTime_;
    IndicatorPlot* indicator_;
    RibbonPlot* ribbons_;
    OverviewPlot* overview_;
    StretchSpectrumPlot* spectrum_;
    WaterfallPlot* waterfall_;
    QTabWidget* spectra_;
    JobRunner wholeRunner_;
    JobRunner viewRunner_;
    JobRunner spectrumRunner_;
};

} // namespace chatter
