// Learns what air cutting is like, and follows the tool from air through entry, cutting and exit.
#pragma once

#include "core/detect/revolution/revolution_rows.h"

namespace chatter {

/// The numbers are those of the `phase` feature.
enum class CutPhase { Air = 0, Entry = 1, Cutting = 2, Exit = 3 };

class AirStatistics {
public:
    void add(const RevolutionMeasures& measures);

    [[nodiscard]] bool known() const;
    [[nodiscard]] double ci() const { return ci_; }
    [[nodiscard]] double ciSd() const;
    [[nodiscard]] double miLimit() const;
    [[nodiscard]] std::complex<double> position() const { return position_; }
    /// Whether this `ci` is clearly more than air gives.
    [[nodiscard]] bool exceededBy(double ci) const;

private:
    double count_ = 0.0;
    double ci_ = 0.0;
    double ciVariance_ = 0.0;
    double mi_ = 0.0;
    std::complex<double> position_;
};

/// Times the mean `ci` of air, beyond which the vibration is not that of air.
inline constexpr double loudOverAir = 2.0;

class CutPhases {
public:
    /// Takes each window in turn. Only one that is `likeAir` goes into the air statistics.
    void update(const RevolutionMeasures& now, bool likeAir);
    /// The next window does not follow on the last.
    void interrupt() { interrupted_ = true; }

    [[nodiscard]] const AirStatistics& air() const { return air_; }
    /// These hold once the air is known.
    [[nodiscard]] CutPhase phase() const { return phase_; }
    /// While cutting: how far the cut holds the mean position from that in air.
    [[nodiscard]] double deflection() const { return deflection_; }

private:
    [[nodiscard]] double leastDeflection() const;
    void inAir(const RevolutionMeasures& now, double offset, bool likeAir);
    void inCut(const RevolutionMeasures& now, double offset);
    void inPassage(const RevolutionMeasures& now, double offset);
    void begin(CutPhase phase);

    AirStatistics air_;
    CutPhase phase_ = CutPhase::Air;
    double deflection_ = 0.0;
    int steadyWindows_ = 0;
    bool interrupted_ = false;
    bool cutsAreLoud_ = false; ///< so that quiet means air, wherever the mean position is
};

} // namespace chatter
