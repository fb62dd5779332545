// Follows the lines of the force from stretch to stretch and pass to pass, and picks the chatter line.
#pragma once

#include "core/detect/peak/force_spectrum.h"
#include "core/detect/peak/growth.h"

namespace chatter::peak {

struct FollowedLine {
    std::vector<GrowthPoint> points; ///< the latest last; never empty
    std::optional<Growth> growth;
    double amplitude = 0.0;
    double leastAmplitude = 0.0; ///< and the next: the least it has surely been under
    double leastRatio = 0.0;
    bool grown = false;
    int missed = 0; ///< stretches of cutting since it was last seen

    [[nodiscard]] const GrowthPoint& now() const { return points.back(); }
    /// The median of its last few ratios, or the last while it grows.
    [[nodiscard]] double settledRatio() const;
};

class LineFollower {
public:
    void setWheelHz(std::optional<double> hz) { wheelHz_ = hz; }
    void addAir(const ForceSpectrum& spectrum) { air_ = spectrum; }
    /// What was taken for a cut so far was air.
    void startOver();

    /// The chatter line, valid until the next call. Null if no line could be chatter.
    const FollowedLine* addCut(const ForceSpectrum& spectrum, double force, double cuttingTime);

    /// Whether run-out, unbalance or the mains could give a steady line here.
    [[nodiscard]] bool amongRunOut(double hz) const;

private:
    void follow(const ForceLine& line, double resolutionHz, double force, double cuttingTime);
    [[nodiscard]] bool couldChatter(const FollowedLine& line) const;
    [[nodiscard]] bool isOvertone(const FollowedLine& line, double resolutionHz) const;

    std::optional<double> wheelHz_;
    std::vector<FollowedLine> lines_;
    ForceSpectrum air_;
    ForceSpectrum last_;
    double lastForce_ = 0.0;
};

} // namespace chatter::peak
