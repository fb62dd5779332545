// What the pane of `peak-ratio` draws, gathered from its readings in bounded memory.
#pragma once

#include "core/detect/peak/growth.h"
#include "core/detect/reading.h"
#include "core/signal/spectrum_scale.h"

namespace chatter::peak {

struct RatioPoint {
    double time = 0.0;    ///< of cutting
    double removed = 0.0; ///< m³
    double ratio = 0.0;
};

class PeakHistory {
public:
    static constexpr std::size_t keptSeconds = 300;
    static constexpr std::size_t keptPasses = 11;
    static constexpr std::size_t keptPoints = 3600;

    /// `removalRate` is in m³/s. A rate that is given late is taken to have held from the start.
    void add(const Reading& reading, std::optional<double> removalRate);

    /// Over the mean force, one for each second of cutting.
    [[nodiscard]] const SpectrumColumns& seconds() const { return seconds_; }
    /// The mean of those of each pass. `time` is the number of the pass.
    [[nodiscard]] const SpectrumColumns& passes() const { return passes_; }
    [[nodiscard]] double highestHz() const { return scaler_.scale().maxHz; }
    [[nodiscard]] const std::deque<RatioPoint>& points() const { return points_; }
    /// Of the last stretch of cutting.
    [[nodiscard]] std::optional<double> lineHz() const { return lineHz_; }
    [[nodiscard]] const std::optional<Growth>& growth() const { return growth_; }
    [[nodiscard]] std::optional<double> removalRate() const { return removalRate_; }

    /// Where the line will reach a threshold; nothing if it is there, or does not grow.
    [[nodiscard]] std::optional<RatioPoint> forecast(double threshold) const;

private:
    void addPoint(double time, double ratio, std::optional<double> removalRate);
    void addSpectrum(const LineSpectrum& spectrum, double time, std::int64_t pass);

    SpectrumColumns seconds_;
    SpectrumColumns passes_;
    std::size_t spectraInPass_ = 0;
    SpectrumScaler scaler_;
    std::deque<RatioPoint> points_;
    std::optional<double> lineHz_;
    std::optional<Growth> growth_;
    bool growing_ = false;
    std::optional<double> removalRate_;
};

} // namespace chatter::peak
