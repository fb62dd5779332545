// Follows the spindle's true speed through sag, ramps and a given speed that is a little off.
#pragma once

#include "core/detect/auto/comb_fit.h"
#include "core/detect/detector.h"

namespace chatter::tones {

/// What is known of the spindle in one window.
struct Spindle {
    double hz = 0.0;       ///< 0 if not known, or too slow for its harmonics to be told apart
    double errorHz = 0.0;  ///< standard deviation
    bool measured = false; ///< its harmonics are in the signal
    bool given = false;    ///< otherwise `hz` is only the signal's period, and may be the tooth frequency
    std::optional<int> teeth;

    /// How many times `hz` the teeth pass, as far as that is known.
    [[nodiscard]] int toothOrder() const { return given ? teeth.value_or(1) : 1; }
};

/// Keeps a few rival speeds and scores each over the recent windows, so one odd window changes nothing.
class SpeedTracker {
public:
    void setConditions(const CutConditions& conditions);
    Spindle update(std::span<const Spectrum> spectra);

private:
    struct Hypothesis {
        CombFit fit;
        double score = 0.0;   ///< 0 for the best
        double support = 0.0; ///< running mean of the fit's
        std::size_t age = 0;  ///< hops for which it has had support
    };

    [[nodiscard]] bool following() const;
    [[nodiscard]] bool searching() const;
    [[nodiscard]] std::vector<double> candidates(std::span<const CombLine> lines, double lowestHz) const;
    [[nodiscard]] Hypothesis extend(const CombFit& fit) const;
    [[nodiscard]] double surprise(double hz) const;
    void noteAnchor(std::span<const CombLine> lines);
    [[nodiscard]] bool confirmed(const Hypothesis& best) const;

    std::optional<double> givenHz_;
    std::optional<int> teeth_;
    std::optional<double> lastMeasuredHz_;
    /// A loud, low harmonic. While it stays where it is, so does the speed, whatever other lines appear.
    CombLine anchor_;
    std::size_t anchorHops_ = 0;
    bool measured_ = false;
    std::size_t hops_ = 0;
    std::vector<Hypothesis> hypotheses_;
};

} // namespace chatter::tones
