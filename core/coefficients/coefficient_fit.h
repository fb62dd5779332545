// Cutting coefficients from mean forces, which are straight lines in the feed.
#pragma once

#include "core/coefficients/axes.h"
#include "core/coefficients/force_table.h"
#include "core/process/materials.h"

namespace chatter {

struct Estimate {
    double value = 0.0;
    std::optional<double> error; ///< standard; it takes more than two cuts
};

struct CoefficientFit {
    /// One cut, with its forces in the feed's frame and for a metre of depth.
    struct Point {
        double feed = 0.0;
        Vector3 measured{};
        Vector3 fitted{};
    };

    // In SI. In turning `kn` and `kne` are along the feed.
    Estimate kt;
    Estimate kn;
    std::optional<Estimate> ka;
    Estimate kte;
    Estimate kne;
    std::optional<Estimate> kae;

    ForceAxes axes;
    std::size_t axisCount = 3; ///< that were fitted
    std::vector<Point> points; ///< by rising feed
    std::vector<std::string> warnings;
};

/// For the cutter and the radial depth of `setup`. With no `axes` it takes those that give plausible
/// coefficients. Throws Error if there are fewer than two feeds, and UsageError for grinding.
CoefficientFit fitCoefficients(const Setup& setup, const ForceTable& table,
                               const std::optional<ForceAxes>& axes = {});

/// Throws UsageError if a coefficient is outside what a setup can hold.
Setup withCoefficients(const Setup& setup, const CoefficientFit& fit);

} // namespace chatter
