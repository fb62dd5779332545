#include "core/learn/machines.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/learn/bell.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter::learn {
namespace {

/// A few hundred machines cannot show that anything is surer than this.
constexpr float leastDoubt = 0.004F;

float withDoubt(float sum, std::size_t machines) {
    return std::lerp(leastDoubt, 1.0F - leastDoubt, std::min(1.0F, sum / static_cast<float>(machines)));
}

float vetoAt(std::span<const Veto> vetoes, double speedRpm) {
    // Shares of the speed: so far it holds in full, and then it fades.
    constexpr float held = 0.03F;
    constexpr float faded = 0.06F;
    float drop = 0.0F;
    for (const Veto& veto : vetoes) {
        const float apart = std::abs(static_cast<float>(speedRpm) / veto.speedRpm - 1.0F);
        drop = std::max(drop, veto.drop * std::min(1.0F, (faded - apart) / (faded - held)));
    }
    return drop;
}

/// Of each machine at each probe, corrected: one machine after another.
std::vector<float> marginsAt(std::span<const Machine> machines, const Cutting& cutting,
                             std::span<const Probe> probes, const std::stop_token& stop) {
    std::vector<Correction::Place> places;
    for (const Probe& probe : probes) {
        places.push_back(cutting.correction.placeOf(probe.speedRpm, cutting.narrowing));
    }
    std::vector<float> margins(machines.size() * probes.size());
    const auto solve = [&](std::size_t which) {
        const Machine& machine = machines[which];
        std::vector<Onset> onsets(probes.size());
        cutting.contact.solve(machine.draw, probes, onsets);
        for (std::size_t i = 0; i < probes.size(); ++i) {
            margins[which * probes.size() + i] =
                onsets[i].margin +
                Correction::at(places[i], machine.terms, machine.corrections, machine.seed) -
                vetoAt(machine.vetoes, probes[i].speedRpm);
        }
    };
    parallelFor(machines.size(), solve, stop);
    return margins;
}

std::vector<double> chancesAt(std::span<const Machine> machines, const Cutting& cutting,
                              std::span<const Probe> probes, const std::stop_token& stop) {
    const std::vector<float> margins = marginsAt(machines, cutting, probes, stop);
    std::vector<double> chances;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        float sum = 0.0F;
        for (std::size_t which = 0; which < machines.size(); ++which) {
            sum += shareBelow(margins[which * probes.size() + i] / machines[which].terms.scatter);
        }
        chances.push_back(withDoubt(sum, machines.size()));
    }
    return chances;
}

/// Each cell is solved, so a part of the machines has to do.
Chances cellByCell(std::span<const Machine> machines, const Cutting& cutting,
                   std::span<const double> speedsRpm, std::span<const double> depths,
                   const std::stop_token& stop) {
    constexpr std::size_t enough = 80;
    std::vector<Machine> some;
    for (std::size_t i = 0; i < enough; ++i) {
        some.push_back(machines[i * machines.size() / enough]);
    }
    Chances grid{depths.size()};
    for (const double speedRpm : speedsRpm) {
        std::vector<Probe> probes;
        for (const double depth : depths) {
            probes.push_back({speedRpm, depth, cutting.contact.loadAt(depth)});
        }
        for (const double chance : chancesAt(some, cutting, probes, stop)) {
            grid.values.push_back(static_cast<float>(chance));
        }
    }
    return grid;
}

/// The median of a factor, and half the logarithm of the span that holds two in three.
std::pair<double, double> middleAndSpread(std::span<const DrawnMode> modes, float DrawnMode::* value) {
    constexpr double oneDeviation = 0.16;
    std::vector<double> values;
    for (const DrawnMode& mode : modes) {
        values.push_back(mode.*value);
    }
    return {median(values),
            std::log(quantile(values, 1.0 - oneDeviation) / quantile(values, oneDeviation)) / 2.0};
}

Mode typicalOf(std::span<const DrawnMode> drawn, Mode mode) {
    std::tie(mode.frequencyHz, mode.spread.frequency) = middleAndSpread(drawn, &DrawnMode::hz);
    std::tie(mode.dampingRatio, mode.spread.damping) = middleAndSpread(drawn, &DrawnMode::damping);
    std::tie(mode.stiffness, mode.spread.stiffness) = middleAndSpread(drawn, &DrawnMode::compliance);
    mode.stiffness = 1.0 / mode.stiffness;
    mode.givenByMass = false;
    return mode;
}

/// The unforeseen mode on whose frequency most machines agree, if they do.
std::optional<Mode> agreedMode(std::span<const Machine> machines, std::size_t known) {
    constexpr float alike = 1.15F;
    std::vector<DrawnMode> found;
    for (const Machine& machine : machines) {
        if (const auto extra = machine.draw.modes().subspan(known); !extra.empty()) {
            found.push_back(std::ranges::max(extra, {}, &DrawnMode::peak));
        }
    }
    std::ranges::sort(found, {}, &DrawnMode::hz);
    std::span<const DrawnMode> most;
    for (auto first = found.begin(); first != found.end(); ++first) {
        const std::span<const DrawnMode> near(
            first, std::ranges::upper_bound(first, found.end(), alike * first->hz, {}, &DrawnMode::hz));
        most = near.size() > most.size() ? near : most;
    }
    if (2 * most.size() < machines.size()) {
        return std::nullopt;
    }
    const bool inY = 2 * std::ranges::count(most, true, &DrawnMode::inY) > std::ssize(most);
    return typicalOf(most, {.direction = inY ? Direction::Y : Direction::X});
}

} // namespace

Chances gridChances(std::span<const Machine> machines, const Cutting& cutting,
                    std::span<const double> speedsRpm, std::span<const double> depths,
                    const std::stop_token& stop) {
    if (!cutting.contact.proportional()) {
        return cellByCell(machines, cutting, speedsRpm, depths, stop);
    }
    std::vector<Probe> probes;
    for (const double speedRpm : speedsRpm) {
        probes.push_back({speedRpm});
    }
    std::vector<float> loads;
    for (const double depth : depths) {
        loads.push_back(std::max(cutting.contact.loadAt(depth), loads.empty() ? -INFINITY : loads.back()));
    }
    const std::vector<float> limits = marginsAt(machines, cutting, probes, stop);
    Chances grid{depths.size(), std::vector<float>(speedsRpm.size() * depths.size())};
    const auto column = [&](std::size_t speed) {
        // A machine is in doubt only near its limit. Below that it counts as one, summed up at the end.
        std::vector<float> sureBelow(depths.size() + 1);
        const auto sums = std::span(grid.values).subspan(speed * depths.size(), depths.size());
        for (std::size_t which = 0; which < machines.size(); ++which) {
            const float limit = limits[which * probes.size() + speed];
            const float scatter = machines[which].terms.scatter;
            auto row = static_cast<std::size_t>(std::ranges::lower_bound(loads, limit - 3.0F * scatter) -
                                                loads.begin());
            sureBelow[row] += 1.0F;
            for (; row < loads.size() && loads[row] < limit + 3.0F * scatter; ++row) {
                sums[row] += shareBelow((limit - loads[row]) / scatter);
            }
        }
        float sure = 0.0F;
        for (std::size_t row = depths.size(); row-- > 0;) {
            sure += sureBelow[row + 1];
            sums[row] = withDoubt(sums[row] + sure, machines.size());
        }
    };
    parallelFor(speedsRpm.size(), column, stop);
    return grid;
}

std::vector<double> pointChances(std::span<const Machine> machines, const Cutting& cutting,
                                 std::span<const OperatingPoint> points) {
    constexpr std::size_t batch = 1024;
    std::vector<double> chances;
    for (std::size_t first = 0; first < points.size(); first += batch) {
        std::vector<Probe> probes;
        for (const auto [speedRpm, depth] : points.subspan(first, std::min(batch, points.size() - first))) {
            probes.push_back({speedRpm, depth, cutting.contact.loadAt(depth)});
        }
        std::ranges::copy(chancesAt(machines, cutting, probes, {}), std::back_inserter(chances));
    }
    return chances;
}

std::vector<Mode> typicalModes(std::span<const Machine> machines, const Prior& prior) {
    std::vector<Mode> modes;
    for (std::size_t slot = 0; slot < prior.modes().size(); ++slot) {
        std::vector<DrawnMode> drawn;
        for (const Machine& machine : machines) {
            drawn.push_back(machine.draw.slots.at(slot));
        }
        modes.push_back(typicalOf(drawn, prior.modes()[slot]));
    }
    std::ranges::sort(modes, {}, [](const Mode& mode) { return std::pair(mode.place(), mode.frequencyHz); });
    if (const std::optional<Mode> agreed = agreedMode(machines, modes.size())) {
        modes.push_back(*agreed);
    }
    return modes;
}

} // namespace chatter::learn
