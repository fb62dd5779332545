// Measures a stream's true rate by the computer's clock, and says when it is not the stated one.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace chatter {

/// In s. USB and radio links hold bytes back for less than this.
inline constexpr double shortestPause = 0.1;

class RateCheck {
public:
    RateCheck(double rateHz, std::optional<double> lineBytesPerSecond)
        : rateHz_(rateHz), lineBytesPerSecond_(lineBytesPerSecond) {}

    /// At `time`, in s, `bytes` brought `samples`; the device took `skipped` more since the last call.
    void add(double time, double samples, double skipped, double bytes);
    /// After a pause of unknown length.
    void restart() { run_.reset(); }

    /// Each is given once.
    std::vector<std::string> takeWarnings();

private:
    struct Run {
        double start = 0.0; ///< of the measurement
        double last = 0.0;
        double longestStep = 0.0; ///< these two in s: between arrivals, and of skipped samples
        double longestSkip = 0.0;
        double samples = 0.0;
        double skipped = 0.0;
        double bytes = 0.0;
    };

    void judge(const Run& run);

    double rateHz_;
    std::optional<double> lineBytesPerSecond_;
    std::optional<Run> run_;
    bool rateTold_ = false;
    std::vector<std::string> warnings_;
};

} // namespace chatter
