#include "devices/streams/rate_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

/// What waited in buffers comes in a rush, and is not measured.
constexpr double settleSeconds = 0.3;
constexpr double shortestSeconds = 2.0;
/// Twice the error of a ceramic resonator, as on an Arduino Uno.
constexpr double allowedError = 0.01;
/// How unevenly USB, radio and the scheduler deliver, beyond the longest wait that was seen.
constexpr double jitterSeconds = 0.03;

} // namespace

void RateCheck::add(double time, double samples, double skipped, double bytes) {
    if (!run_) {
        run_ = Run{.start = time, .last = time};
    }
    Run& run = *run_;
    run.longestStep = std::max(run.longestStep, time - run.last);
    // Judged only once all that came at one time is counted.
    if (time > run.last && run.samples > 0.0 && run.last - run.start >= shortestSeconds) {
        judge(run);
    }
    if (run.samples == 0.0 && (run.last - run.start < settleSeconds || time == run.last)) {
        run.last = time;
        return;
    }
    if (run.samples == 0.0) {
        run.start = run.last;
    }
    run.last = time;
    run.samples += samples;
    run.skipped += skipped;
    run.bytes += bytes;
    run.longestSkip = std::max(run.longestSkip, skipped / rateHz_);
}

void RateCheck::judge(const Run& run) {
    const double seconds = run.last - run.start;
    const double measuredHz = (run.samples + run.skipped) / seconds;
    const double doubt = (std::max(run.longestStep, run.longestSkip) + jitterSeconds) / seconds;
    if (!rateTold_ && std::abs(measuredHz / rateHz_ - 1.0) > allowedError + doubt) {
        rateTold_ = true;
        warnings_.push_back(fmt::format(
            "about {:.0f} samples a second arrive, not the stated {:g}, so frequencies and advice "
            "are wrong. Correct the rate, or the device's timing.",
            measuredHz, rateHz_));
    }
    // Bursts are how a slow line carries a high rate.
    const bool bursts = run.longestSkip > shortestPause;
    const double needed = run.bytes / run.samples * rateHz_;
    if (lineBytesPerSecond_ && !bursts && needed > *lineBytesPerSecond_) {
        warnings_.push_back(
            fmt::format("the baud rate carries {:.0f} bytes a second, and {:g} samples a second need {:.0f}. "
                        "Raise it at both ends, lower the rate, or send binary frames or bursts.",
                        *lineBytesPerSecond_, rateHz_, needed));
        lineBytesPerSecond_.reset();
    }
}

std::vector<std::string> RateCheck::takeWarnings() {
    return std::exchange(warnings_, {});
}

} // namespace chatter
