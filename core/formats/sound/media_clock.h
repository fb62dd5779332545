// Numbers the decoded samples of a sound track, so that a hole in the file stays a hole in time.
#pragma once

#include <cstdint>
#include <optional>

namespace chatter {

class MediaClock {
public:
    /// `slack` is by how many samples the file's stamps may be off; nothing for those of a recorder's own
    /// clock, whose scatter is learnt.
    MediaClock(double rateHz, std::optional<double> slack) : rateHz_(rateHz), slack_(slack) {}

    /// So many samples are known to be lost before the next. A stamp overrules their number.
    void lose(double samples) { known_ += samples; }

    /// The samples lost before these, which the file stamps with this time in seconds.
    std::int64_t advance(std::optional<double> stamp, std::int64_t frames);

private:
    double rateHz_;
    std::optional<double> slack_;
    double known_ = 0.0;
    std::optional<double> expected_; ///< the next stamp, in samples
    double earliest_ = 0.0;          ///< the most by which a stamp came before its time
    double lastFrames_ = 0.0;
    std::int64_t packets_ = 0;
};

} // namespace chatter
