// How a TDMS channel was recorded over the segments: its changes of rate, and its pauses.
#pragma once

#include "core/formats/columns/column_reader.h"
#include "core/formats/tdms/segments.h"

namespace chatter::tdms {

/// Samples of one rate.
struct Stretch {
    std::int64_t first = 0;
    std::int64_t frames = 0;
    double interval = 0.0; ///< in seconds; 0 if none is stated
};

class History {
public:
    /// A segment's samples, with the properties that hold for them. False if the rate changes too often.
    [[nodiscard]] bool add(const Properties& properties, std::int64_t frames);

    [[nodiscard]] std::int64_t frames() const { return frames_; }
    [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
    /// For readColumns(). Empty if the stretch has no pause.
    [[nodiscard]] ColumnSource sampleNumbers(const Stretch& stretch) const;

private:
    struct Pause {
        std::int64_t before = 0; ///< the sample
        double seconds = 0.0;
    };

    std::int64_t frames_ = 0;
    double increment_ = 0.0; ///< of the last stretch, as the file spells it
    std::vector<Stretch> stretches_;
    std::vector<Pause> pauses_;
    std::optional<double> stamp_; ///< the last start time, and its sample
    std::int64_t stampedFrame_ = 0;
    double earliest_ = 0.0; ///< the most by which a stamp came before its time
};

/// The stated seconds between samples; 0 if there are none.
double intervalOf(const Properties& properties);

} // namespace chatter::tdms
