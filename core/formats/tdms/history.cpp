#include "core/formats/tdms/history.h"

#include "core/formats/tdms/scaling.h"
#include "core/formats/text/heading.h"

#include <algorithm>
#include <cmath>

namespace chatter::tdms {
namespace {

constexpr std::size_t mostStretches = 1000;
/// A converter's stamps are exact, but a program may take them from the computer's clock.
constexpr double shortestPause = 0.002;
constexpr double mostScatter = 0.1;
constexpr double longestPause = 86'400.0;
constexpr double mostLost = 1e12;

} // namespace

double intervalOf(const Properties& properties) {
    const double interval = numberOf(properties, "wf_increment").value_or(0.0);
    return interval > 0.0 ? interval * secondsPer(textOf(properties, "wf_xunit_string")).value_or(1.0) : 0.0;
}

bool History::add(const Properties& properties, std::int64_t frames) {
    constexpr double sameInterval = 1e-6;
    double interval = numberOf(properties, "wf_increment").value_or(0.0);
    // LabVIEW's interval of 1 may only mean that it is not set yet.
    interval = interval > 0.0 && interval != 1.0 && std::isfinite(interval) ? interval : 0.0;
    const bool changes = stretches_.empty() || (interval > 0.0 && increment_ > 0.0 &&
                                                std::abs(interval / increment_ - 1.0) > sameInterval);
    if (changes) {
        stretches_.push_back({.first = frames_});
        stamp_.reset();
    }
    Stretch& stretch = stretches_.back();
    if (interval > 0.0 && (changes || stretch.interval == 0.0)) {
        increment_ = interval;
        stretch.interval = intervalOf(properties);
    }
    std::optional<double> stamp = numberOf(properties, "wf_start_time");
    if (const std::optional<double> offset = numberOf(properties, "wf_start_offset")) {
        stamp = stamp.value_or(0.0) + *offset;
    }
    if (stamp && stamp != stamp_) {
        const double late = *stamp - stamp_.value_or(*stamp) -
                            static_cast<double>(frames_ - stampedFrame_) * stretch.interval;
        if (stamp_ && stretch.interval > 0.0 && late > std::max(shortestPause, 0.9 * stretch.interval)) {
            pauses_.push_back({frames_, std::min(late, longestPause)});
        } else if (stamp_ && late > -mostScatter) {
            earliest_ = std::max(earliest_, -late);
        }
        stamp_ = stamp;
        stampedFrame_ = frames_;
    }
    stretch.frames += frames;
    frames_ += frames;
    return stretches_.size() <= mostStretches;
}

ColumnSource History::sampleNumbers(const Stretch& stretch) const {
    std::vector<Pause> pauses; // the last first
    std::copy_if(pauses_.rbegin(), pauses_.rend(), std::back_inserter(pauses), [&](const Pause& pause) {
        return pause.before > stretch.first && pause.before < stretch.first + stretch.frames &&
               pause.seconds > 3.0 * earliest_;
    });
    if (pauses.empty()) {
        return {};
    }
    return [pauses, stretch, frame = stretch.first, number = -1.0](std::span<double> values) mutable {
        for (double& value : values) {
            for (; !pauses.empty() && pauses.back().before <= frame; pauses.pop_back()) {
                number += std::round(std::min(pauses.back().seconds / stretch.interval, mostLost));
            }
            value = number += 1.0;
            ++frame;
        }
    };
}

} // namespace chatter::tdms
