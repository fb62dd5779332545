// Raising every natural frequency by a factor is the same as lowering the speed by it, and in chip
// regeneration a higher cutting coefficient is the same as a deeper cut. So one somewhat larger chart holds
// every frequency and coefficient in between, and only the damping needs charts of its own.
#include "core/stability/planning/uncertainty.h"

#include "core/process/process_kind.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// In a close-up the larger chart gets coarser, not more than this many times as long each way.
constexpr double mostGrowth = 2.0;
/// Of a step: a value this near a cell is on it.
constexpr double onCell = 1e-6;

enum Seen : std::uint8_t { SeenStable = 1, SeenUnstable = 2 };

/// Covers `axis` times any of `factors`, and if it can, has the same step and cells.
GridAxis widened(const GridAxis& axis, Interval factors) {
    const Interval range{axis.first * factors.low, axis.last * factors.high};
    constexpr double fewest = 64.0;
    const double most = std::min(std::max(mostGrowth * static_cast<double>(axis.count), fewest),
                                 std::sqrt(static_cast<double>(maxGridCells)));
    if (const double step = axis.step(); step > 0.0) {
        const double below = std::ceil((axis.first - range.low) / step - onCell);
        const double above = std::ceil((range.high - axis.last) / step - onCell);
        const double count = static_cast<double>(axis.count) + below + above;
        if (below + above <= 0.0) {
            return axis;
        }
        if (count <= most && axis.first >= below * step) {
            return {axis.first - below * step, axis.last + above * step, static_cast<std::size_t>(count)};
        }
    }
    return {range.low, range.high, range.high > range.low ? static_cast<std::size_t>(most) : 1};
}

/// The cells from the last at or below `range` to the first at or above it.
std::pair<std::size_t, std::size_t> cellsAround(const GridAxis& axis, Interval range) {
    if (axis.step() <= 0.0) {
        return {0, 0};
    }
    const auto cell = [&](double index) {
        return static_cast<std::size_t>(std::clamp(index, 0.0, static_cast<double>(axis.count - 1)));
    };
    return {cell(std::floor((range.low - axis.first) / axis.step() + onCell)),
            cell(std::ceil((range.high - axis.first) / axis.step() - onCell))};
}

bool depthIsGain(const Setup& setup) {
    const Cutter cutter = cutterOf(setup);
    return setup.process.kind().scaleGain == nullptr ||
           (cutter.contact == ContactKind::Teeth && cutter.proportional());
}

class Envelope {
public:
    Envelope(const Setup& setup, const ChartGrid& grid)
        : setup_(setup),
          grid_(grid),
          depthIsGain_(depthIsGain(setup)),
          seen_(grid.speedsRpm.count * grid.depths.count) {}

    /// Adds the setups whose frequencies are those given times `shifts`. False if it was stopped.
    bool cover(Interval shifts, const SolverChoice& choice, const std::stop_token& stop) {
        shifts_ = shifts;
        for (const Setup& corner : corners()) {
            if (const auto chart = solveChart(*makeModel(corner, choice), largerGrid(), Layer::Class, stop)) {
                add(*chart);
            }
        }
        return !stop.stop_requested();
    }

    [[nodiscard]] UncertaintyBand band() const {
        UncertaintyBand band{grid_, seen_};
        for (std::uint8_t& cell : band.doubtful) {
            cell = cell == (SeenStable | SeenUnstable) ? 1 : 0;
        }
        return band;
    }

private:
    [[nodiscard]] ChartGrid largerGrid() const {
        return {widened(grid_.speedsRpm, {1.0 / shifts_.high, 1.0 / shifts_.low}),
                depthIsGain_ ? widened(grid_.depths, allGains()) : grid_.depths};
    }

    /// The ends of the damping's range; where the depth is no gain, as for a wheel or a helix, with those of
    /// the gain's.
    [[nodiscard]] std::vector<Setup> corners() const {
        std::vector<Setup> corners;
        for (const double sign : {-1.0, 1.0}) {
            for (const double gain : {allGains().low, allGains().high}) {
                Setup corner = setup_;
                for (Mode& mode : corner.modes) {
                    mode.dampingRatio *=
                        1.0 + sign * (setup_.responses.empty() ? setup_.uncertainty.damping : 0.0);
                }
                if (!depthIsGain_) {
                    corner.process.kind().scaleGain(corner.process, gain);
                }
                if (std::ranges::count(corners, corner) == 0) {
                    corners.push_back(std::move(corner));
                }
            }
        }
        return corners;
    }

    void add(const Chart& chart) {
        const GridAxis& speeds = chart.grid.speedsRpm;
        for (std::size_t source = 0; source < speeds.count; ++source) {
            const std::vector<Run> runs = runsOf(chart, source);
            for (std::size_t column = 0; column < grid_.speedsRpm.count; ++column) {
                const double rpm = grid_.speedsRpm.at(column);
                const auto [first, last] = cellsAround(speeds, {rpm / shifts_.high, rpm / shifts_.low});
                if (source >= first && source <= last) {
                    const double shift = speeds.at(source) > 0.0 ? rpm / speeds.at(source) : 1.0;
                    mark(column, runs,
                         depthIsGain_ ? gainsAt(std::clamp(shift, shifts_.low, shifts_.high))
                                      : Interval{1.0, 1.0});
                }
            }
        }
    }

    /// Cells of one kind in a column, and the gaps to their neighbours, in which the boundary lies.
    struct Run {
        Interval depths;
        Seen kind = SeenStable;
    };

    static std::vector<Run> runsOf(const Chart& chart, std::size_t column) {
        const GridAxis& depths = chart.grid.depths;
        const double gap = std::max((1.0 - onCell) * depths.step(), onCell * millimetre);
        std::vector<Run> runs;
        for (std::size_t row = 0; row < depths.count; ++row) {
            const Stability stability = chart.at(column, row).stability;
            if (stability == Stability::Undecided) {
                continue;
            }
            if (row == 0 || stability != chart.at(column, row - 1).stability) {
                runs.push_back({{depths.at(row) - gap, 0.0},
                                stability == Stability::Stable ? SeenStable : SeenUnstable});
            }
            runs.back().depths.high = depths.at(row) + gap;
        }
        return runs;
    }

    void mark(std::size_t column, std::span<const Run> runs, Interval gains) {
        const GridAxis& depths = grid_.depths;
        for (const Run& run : runs) {
            const Interval reach{run.depths.low / gains.high, run.depths.high / gains.low};
            auto [first, last] = cellsAround(depths, reach);
            first += depths.at(first) < reach.low ? 1 : 0;
            const std::size_t end = last + (depths.at(last) > reach.high ? 0 : 1);
            for (std::size_t row = first; row < end; ++row) {
                seen_[column * depths.count + row] |= run.kind;
            }
        }
    }

    /// The loop's gain with frequencies times `shift`, over that of the setup at the speed over `shift`.
    [[nodiscard]] Interval gainsAt(double shift) const {
        const double bySpeed = std::pow(shift, gainPowerOfSpeed_);
        Interval compliance{INFINITY, 0.0};
        for (const Mode& mode : setup_.modes) {
            const double factor = mode.givenByMass ? 1.0 / (shift * shift) : 1.0;
            compliance = {std::min(compliance.low, factor), std::max(compliance.high, factor)};
        }
        if (!setup_.responses.empty()) {
            // A measurement has no damping to vary. Its peaks go with the inverse, so that acts as a gain.
            compliance = {std::min(compliance.low, 1.0) / (1.0 + setup_.uncertainty.damping),
                          std::max(compliance.high, 1.0) / (1.0 - setup_.uncertainty.damping)};
        }
        const Uncertainty& off = setup_.uncertainty;
        return {bySpeed * compliance.low * (1.0 - off.cutting) / (1.0 + off.stiffness),
                bySpeed * compliance.high * (1.0 + off.cutting) / (1.0 - off.stiffness)};
    }

    [[nodiscard]] Interval allGains() const {
        const Interval slow = gainsAt(shifts_.low);
        const Interval fast = gainsAt(shifts_.high);
        return {std::min(slow.low, fast.low), std::max(slow.high, fast.high)};
    }

    const Setup& setup_;
    ChartGrid grid_;
    bool depthIsGain_;
    double gainPowerOfSpeed_ = engagementOf(setup_).gainPowerOfSpeed();
    Interval shifts_;
    std::vector<std::uint8_t> seen_;
};

} // namespace

std::optional<UncertaintyBand> solveUncertainty(const Setup& setup, const SolverChoice& choice,
                                                const ChartGrid& grid, const std::stop_token& stop) {
    checkGrid(grid);
    Envelope envelope(setup, grid);
    if (setup.uncertainty == Uncertainty{}) {
        return envelope.band();
    }
    // A wheel's chart holds one gain, the extreme of a range of frequencies. Half the range errs half as
    // much.
    const double off = setup.uncertainty.frequency;
    const bool halved = off > 0.0 && engagementOf(setup).contact == ContactKind::Dulling;
    if (!envelope.cover({1.0 - off, halved ? 1.0 : 1.0 + off}, choice, stop) ||
        (halved && !envelope.cover({1.0, 1.0 + off}, choice, stop))) {
        return std::nullopt;
    }
    return envelope.band();
}

} // namespace chatter
