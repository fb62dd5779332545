// What the window does with a stretch of a session: measure it, hear it and export it.
#pragma once

#include "core/review/recorded_cut.h"
#include "core/review/review.h"

namespace chatter {

/// The frames that these times take in, as far as the session has them.
FrameRange framesBetween(const Session& session, double from, double to);

/// The mean over the range, in the channel's unit. Long ranges are sampled. Empty if it is too short.
LineSpectrum meanSpectrum(const Session& session, std::size_t channel, FrameRange range);

/// A stretch's spectrum and level, to lay over another's.
struct Signature {
    struct Level {
        double time = 0.0; ///< from the stretch's start
        double rms = 0.0;  ///< about the mean, in the channel's unit
    };

    std::filesystem::path file; ///< as the user knows it; for the caller to fill in
    Channel channel;
    double from = 0.0;
    double to = 0.0;
    CutConditions conditions; ///< in its middle
    LineSpectrum spectrum;
    std::vector<Level> levels; ///< long stretches are sampled
    double rms = 0.0;
};

/// `run` is as in cutAt().
Signature signatureOf(const Session& session, std::size_t channel, FrameRange range,
                      const std::optional<DetectorRun>& run = {});

struct Comparison {
    Signature own;
    Signature other;

    [[nodiscard]] bool isOfOneStretch() const;
    /// Of the RMS level, from the other to its own. Nothing if their units differ or one is silent.
    [[nodiscard]] std::optional<double> changeDb() const;
};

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
