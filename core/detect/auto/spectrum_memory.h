// What a sensor heard before now: in air, lately, and since this cut began.
#pragma once

#include "core/detect/auto/spectrum.h"

#include <deque>
#include <optional>

namespace chatter::tones {

/// Learns each window only once it no longer overlaps the present one, so a tone is not its own reference.
class SpectrumMemory {
public:
    /// `cutting` is false in air. `suspect` keeps a window with chatter in it from being learnt.
    void add(const Spectrum& spectrum, bool cutting, bool suspect);
    /// The cut has changed, so its level is learnt anew.
    void forgetCut();

    /// Power around a frequency lately or in the last air, whichever is less; nothing at the very start.
    [[nodiscard]] std::optional<double> backgroundPower(double hz) const;

    /// Whether any of this cut has been learnt. The functions below need that.
    [[nodiscard]] bool knowsCut() const { return cutHops_ > 0; }
    /// The cut's own level around a frequency: its mean over the first windows.
    [[nodiscard]] double cutPower(double hz) const;
    /// The most that this level can be, given how few windows it is known from. Growth does not raise it.
    [[nodiscard]] double cutPowerBound(double hz) const;
    /// How far the spectrum has risen over the cut's level at most frequencies.
    [[nodiscard]] double broadRiseDb(const Spectrum& spectrum) const;

private:
    struct Pending {
        std::vector<double> power;
        bool inAir = false;
        bool cutting = false;
    };
    void adoptResolution(const Spectrum& spectrum);
    void learn(const Pending& window);
    [[nodiscard]] double powerNear(const std::vector<double>& power, double hz) const;

    double binHz_ = 0.0;
    std::size_t bins_ = 0;
    std::deque<Pending> pending_;
    std::vector<double> recent_;
    std::vector<double> air_;
    std::vector<double> cut_;
    std::vector<double> cutBound_;
    std::size_t recentHops_ = 0;
    std::size_t airHops_ = 0;
    std::size_t cutHops_ = 0;
    std::size_t hopsInCut_ = 0;
};

} // namespace chatter::tones
