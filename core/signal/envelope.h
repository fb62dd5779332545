// The least and greatest sample of each short stretch of one channel: a waveform that is cheap to draw.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>

namespace chatter {

struct EnvelopePoint {
    double time = 0.0; ///< of the stretch's first sample
    double low = 0.0;
    double high = 0.0;
};

class Envelope {
public:
    explicit Envelope(double rateHz);

    /// Appends a point for each stretch that these samples complete. Missing values are left out.
    void push(std::int64_t firstIndex, std::span<const double> samples, std::deque<EnvelopePoint>& points);

    /// The time from one point to the next.
    [[nodiscard]] double step() const { return static_cast<double>(stretch_) / rateHz_; }

private:
    double rateHz_;
    std::int64_t stretch_;
    std::int64_t openUntil_ = 0;
    std::optional<EnvelopePoint> open_;
};

} // namespace chatter
