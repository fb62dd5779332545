// What the window does with a stretch of a session: measure it, hear it and export it.
#pragma once

#include "core/review/review.h"

namespace chatter {

/// The frames that these times take in, as far as the session has them.
FrameRange framesBetween(const Session& session, double from, double to);

/// A stretch's spectrum and level, to lay over another's.
struct Signature {
    struct Level {
        double time = 0.0; ///< from the stretch's start
        double rms = 0.0;  ///< about the mean, in the channel's unit
    };

    std::string name;
    std::string unit;
    LineSpectrum spectrum;
    std::vector<Level> levels; ///< long stretches are sampled
    double rms = 0.0;
};

Signature signatureOf(const Session& session, std::size_t channel, FrameRange range);

/// From the first to the last cutting that its first run found, or else all of it.
FrameRange cuttingPart(const Session& session);

/// One channel at this rate, without its mean, scaled so that its peak is near full scale. Gaps are silent.
std::vector<std::int16_t> soundOf(const Session& session, std::size_t channel, FrameRange range,
                                  double rateHz);

/// The run's readings in the range, with the spectra of the last of them, which are measured again.
std::vector<Reading> readingsWithSpectra(const Session& session, const DetectorRun& run, FrameRange range,
                                         const std::stop_token& stop = {});

/// In the format of the file's ending; its time starts at 0. A session gets the marks that lie in the range.
/// Returns the warnings. Nothing is written if it is stopped. Throws Error.
std::vector<std::string> exportStretch(const Session& session, FrameRange range, std::span<const Mark> marks,
                                       const std::filesystem::path& file, const std::stop_token& stop = {},
                                       const Progress& progress = {});

} // namespace chatter
