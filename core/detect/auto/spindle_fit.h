// The spindle that the lines show, also where they contradict the given speed or teeth.
#pragma once

#include "core/detect/auto/speed_tracker.h"

#include <array>

namespace chatter::tones {

/// Whether a spindle at this frequency is behind a spectrum, and not one tone with its overtones: the
/// strongest line is a harmonic, and there are several more that are no multiples of it.
bool spindleExplains(const Spectrum& spectrum, const Spindle& spindle);

class SpindleFit {
public:
    void setConditions(const CutConditions& conditions);

    /// Where the given speed fits nothing and another does, that one, as if none were given.
    Spindle update(std::span<const Spectrum> spectra);

    /// Once it has lasted.
    [[nodiscard]] const std::optional<Misfit>& misfit() const { return misfit_; }
    /// Of the measured speed within the last window, as a part of it.
    [[nodiscard]] double change() const;

private:
    static constexpr std::size_t orders = 24;

    [[nodiscard]] std::optional<Spindle> otherSpindle(std::span<const Spectrum> spectra);
    void noteHarmonics(std::span<const Spectrum> spectra, double hz);
    [[nodiscard]] double strideScore(int stride) const;
    [[nodiscard]] std::optional<int> clearStride(int expected) const;
    void noteMisfit(const Spindle& spindle, std::optional<int> stride);

    CutConditions conditions_;
    SpeedTracker near_;
    SpeedTracker anywhere_;
    std::size_t unmeasuredHops_ = 0;
    std::size_t otherHops_ = 0;
    std::array<double, hopsPerWindow + 1> pastHz_{}; ///< newest first; 0 where it was not measured
    std::array<double, orders + 2> levelsDb_{};      ///< the running mean of each harmonic, from the first
    std::size_t heardOrders_ = 0;
    std::size_t heardHops_ = 0;
    double heardHz_ = 0.0;
    std::size_t misfitHops_ = 0;
    std::optional<Misfit> misfit_;
};

} // namespace chatter::tones
