// What the signal plots show at one moment, and the base that they share.
#pragma once

#include "core/analysis/traces.h"
#include "widgets/plot/plot.h"

namespace chatter {

struct Scene {
    Traces traces;
    QString channel; ///< its name
    QString unit;
    bool ended = false;  ///< all that is kept is then in view
    double moment = 0.0; ///< the time that the spectra and the marks below are of
    std::optional<double> speedRpm;
    std::optional<int> teeth;
    std::optional<double> chatterHz;
    /// Of a stored run, all of which is in reach, down to single samples. The traces hold what is in view.
    std::optional<double> storedRateHz;
};

/// Draws a scene, which must outlive it.
class ScenePlot : public Plot {
public:
    ScenePlot(const QString& name, const Scene& scene) : Plot(name), scene_(scene) {}

    /// Call when the scene has changed.
    virtual void refresh() = 0;

protected:
    [[nodiscard]] const Scene& scene() const { return scene_; }
    [[nodiscard]] const Traces& traces() const { return scene_.traces; }

    /// Makes x the time axis, ending now.
    void followTime();
    /// Makes this the frequency axis, opened on the signal's content.
    void followFrequency(Qt::Orientation axis);
    /// The `depthDb` below the loudest line.
    [[nodiscard]] QwtInterval levels(double depthDb) const;
    [[nodiscard]] QString levelUnit() const;
    /// The columns from `span`, one a row, over the frequencies of `band`.
    [[nodiscard]] PlotTable levelTable(const QwtInterval& span, const QwtInterval& band) const;
    /// Over what a session left out on purpose. A middle grey shows on the spectrogram and on both themes.
    static constexpr QColor leftOutGrey{150, 160, 175, 90};
    void drawGaps(const Canvas& canvas) const;

private:
    const Scene& scene_;
};

/// The amplitude of a column for each of `peaks.size()` equal parts of a band, so that no line is missed.
void poolPeaks(const SpectrumColumn& column, const QwtInterval& band, std::span<float> peaks);

/// Where an amplitude lies in a range of decibels, from 0 to 1.
double levelShare(double amplitude, const QwtInterval& levelsDb);

} // namespace chatter
