// One channel's present window, sorted into what the spindle forces, what is background, and the rest.
#pragma once

#include "core/detect/auto/line_place.h"
#include "core/detect/auto/tone_tracks.h"

#include <cstdint>

namespace chatter::tones {

struct PlacedLine {
    const Line* line = nullptr;
    Track* track = nullptr;
    std::size_t bin = 0;
    bool harmonic = false;   ///< of the spindle
    bool ofTeeth = false;    ///< a harmonic of the tooth frequency
    bool folded = false;     ///< such a harmonic, folded about half the rate
    double mains = 0.0;      ///< evidence
    bool surelyHum = false;  ///< the mains frequency itself, or one of a series of its multiples
    bool background = false; ///< hum, or a tone that has stayed as it was while the cut came or went
};

class Scene {
public:
    /// Follows `tracks` into this window. The scene refers to all three until the next call.
    void take(const Spectrum& spectrum, const Spindle& spindle, std::vector<Track>& tracks, bool firstWindow);

    [[nodiscard]] const Spectrum& spectrum() const { return *spectrum_; }
    [[nodiscard]] const Spindle& spindle() const { return spindle_; }
    /// Strongest first. The highest peak that does not repeat is among them, even if it is broad.
    [[nodiscard]] std::span<const PlacedLine> lines() const { return placed_; }
    /// Null if there is none within a bin.
    [[nodiscard]] const PlacedLine* lineNear(double hz) const;

    // Powers, without the background.
    [[nodiscard]] double total() const { return total_; }
    [[nodiscard]] double forced() const { return forced_; }
    /// Of each bin, and also without the forced lines.
    [[nodiscard]] std::span<const double> aperiodic() const { return aperiodic_; }
    [[nodiscard]] double between(double lowHz, double highHz) const;
    [[nodiscard]] double forcedBetween(double lowHz, double highHz) const;
    /// That of a line's own bins, and that of all others.
    [[nodiscard]] double own(const PlacedLine& line) const;
    [[nodiscard]] double rest(const PlacedLine& line) const;
    /// The strongest harmonic that is neither this line nor an overtone of it; else the noise around it.
    [[nodiscard]] double strongestForced(const PlacedLine& line, bool ofTeethOnly) const;

    /// How many clear harmonics are neither this line nor its overtones, and so tell the speed without it.
    [[nodiscard]] int witnesses(const PlacedLine& line) const;

    /// The level that most frequencies have, which no tone moves.
    [[nodiscard]] double breadthDb() const { return breadthDb_; }

    /// The shares of the power that the strongest line holds, and a mode's band around it.
    struct Lead {
        double tone = 0.0;
        double band = 0.0;
    };
    [[nodiscard]] Lead lead() const;

private:
    void addBroadPeak();
    void place(std::vector<Track>& tracks);
    void sumPowers();

    const Spectrum* spectrum_ = nullptr;
    Spindle spindle_;
    std::vector<Line> lines_;
    std::vector<PlacedLine> placed_;
    std::vector<std::int8_t> lineOfBin_; ///< its place in `placed_`, or -1
    std::vector<double> power_;          ///< with the background taken out
    std::vector<double> aperiodic_;
    double total_ = 0.0;
    double forced_ = 0.0;
    double breadthDb_ = 0.0;
};

} // namespace chatter::tones
