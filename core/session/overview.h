// Envelopes and spectra of a session at every scale: tiles of cells, each level half as fine as the one
// below. A tile is stored once it is whole. One that is not stored is made from the two below it, or from the
// samples, so the end of a session needs no finishing and a kill leaves nothing to repair.
#pragma once

#include "core/session/database.h"
#include "core/session/session.h"
#include "core/signal/fft.h"

#include <set>

namespace chatter {

std::size_t spectrumWindowFor(double rateHz);
bool isSpectrumWindow(std::size_t window);

class Overview {
public:
    Overview(const Database& database, const StreamInfo& stream, std::size_t window);

    /// Told each range whose samples have been stored, in order.
    void grow(FrameRange stored);

    // As Session's. Frames from `end` on are not looked at.
    std::vector<EnvelopePoint> envelope(std::size_t channel, FrameRange range, std::size_t parts,
                                        std::int64_t end);
    SpectrumGrid spectrogram(std::size_t channel, FrameRange range, std::size_t columns);

private:
    struct Envelopes;
    struct Spectra;
    struct Place {
        int level = 0;
        std::int64_t tile = 0;

        auto operator<=>(const Place&) const = default;
    };
    template <typename Kind>
    class Cursor;

    [[nodiscard]] FrameRange rangeOf(Place place) const;
    template <typename Kind>
    std::vector<typename Kind::Value> tile(std::size_t channel, Place place);
    template <typename Kind>
    void store(std::size_t channel, Place place);
    /// Raises `levels` to those of the spectra within `range`.
    void holdSpectra(std::size_t channel, FrameRange range, std::size_t columns,
                     std::span<std::int16_t> levels);
    void holdPower(std::span<const double> samples, std::span<double> power);

    const Database* database_;
    double rateHz_;
    std::size_t channels_;
    std::vector<double> taper_;
    RealFft fft_;
    std::set<Place> unfinished_;
};

} // namespace chatter
