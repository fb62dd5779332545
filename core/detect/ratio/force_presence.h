// Tells a cut from air in three force channels, so that no ratio is taken of noise.
#pragma once

#include "core/detect/auto/spectrum.h"
#include "core/detect/ratio/ratio_rule.h"

namespace chatter {

struct ForceWindow {
    Triple levels{}; ///< the average variances
    Triple means{};
    std::span<const tones::Spectrum> spectra;
    std::optional<double> speedRpm;
};

struct ForceVerdict {
    enum class Kind {
        Air,
        Cut,
        Unsure,      ///< noise on a steady force, which is a cut or an offset
        DeadChannel, ///< a cut that `channel` does not show
    };
    Kind kind = Kind::Air;
    std::size_t channel = 0;
};

/// A cut shows by its tones, or by a force that is both shifted and livelier than in the quietest window.
class ForcePresence {
public:
    ForceVerdict update(const ForceWindow& window);

private:
    void rememberQuiet(const ForceWindow& window);
    [[nodiscard]] bool unloadedAgain(const ForceWindow& window) const;

    std::optional<Triple> quietLevels_;
    Triple quietMeans_{};
    std::optional<Triple> cutMeans_; ///< of the last window that was a cut
    double heaviest_ = 0.0;          ///< mean force of a cut that was shifted and lively
};

} // namespace chatter
