// Cuts a force into stretches of up to a second in which its mean holds. Entries and exits fall in none.
#pragma once

#include "core/detect/sliding_window.h"

namespace chatter::peak {

/// The signal since the last stretch.
struct Stretch {
    double time = 0.0;               ///< at which it is known to have ended
    std::span<const double> samples; ///< its steady end; empty if the force did not hold long enough
    std::span<const double> levels;  ///< the mean of every slice, steady or not
    double sliceTime = 0.0;
    bool afterStep = false; ///< the force jumped, or samples were lost, before the steady part
};

class SteadyStretches {
public:
    using Handler = std::function<void(const Stretch&)>;
    static constexpr double longest = 1.0;

    explicit SteadyStretches(double rateHz);

    void push(const Block& block, const Handler& onStretch);
    /// What the sensor reads in air.
    void setZero(double zero) { zero_ = zero; }
    [[nodiscard]] std::size_t mostSamples() const;

private:
    void addSlice(const Handler& onStretch);
    [[nodiscard]] bool continues(double level, double deviation) const;
    void finish(bool steady, const Handler& onStretch);
    void dropRun();

    double rateHz_;
    SlidingWindow slices_;
    std::vector<double> taper_;
    double zero_ = 0.0;
    std::int64_t lastEnd_ = 0;
    std::vector<double> levels_;
    bool afterStep_ = false;

    // Of the run of steady slices that ends now.
    std::vector<double> samples_;
    std::size_t count_ = 0;
    double levelSum_ = 0.0;
    double deviationSum_ = 0.0;
};

struct Moments {
    double mean = 0.0;
    double deviation = 0.0;
};

/// Weighted by a taper, which keeps tones out of the mean.
Moments taperedMoments(std::span<const double> samples, std::span<const double> taper);

} // namespace chatter::peak
