// The modes of repeated tests, paired by frequency and averaged.
#include "core/tap/modal_fit.h"
#include "core/wording/tap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Modes of two tests that lie further apart than this factor are different modes.
constexpr double sameMode = 1.15;
/// The most that a setup takes for the uncertainty of damping and cutting.
constexpr double widestSpread = 0.9;

using Group = std::vector<Mode>;

double mean(const Group& group, double Mode::* value) {
    double sum = 0.0;
    for (const Mode& mode : group) {
        sum += mode.*value;
    }
    return sum / static_cast<double>(group.size());
}

/// Adds each mode to the group it belongs to, or to a new one. The pairs keep their order in frequency, so
/// that two close modes which shift together are not crossed.
void join(std::vector<Group>& groups, const std::vector<Mode>& modes) {
    const auto worth = [&](std::size_t g, std::size_t m) {
        const double apart = std::log(modes[m].frequencyHz / mean(groups[g], &Mode::frequencyHz));
        return 1.0 - std::abs(apart) / std::log(sameMode);
    };
    std::vector best(groups.size() + 1, std::vector(modes.size() + 1, 0.0));
    for (std::size_t g = 0; g < groups.size(); ++g) {
        for (std::size_t m = 0; m < modes.size(); ++m) {
            best[g + 1][m + 1] = std::max({best[g][m + 1], best[g + 1][m], best[g][m] + worth(g, m)});
        }
    }
    std::size_t g = groups.size();
    for (std::size_t m = modes.size(); m > 0; --m) {
        while (g > 0 && best[g][m] == best[g - 1][m]) {
            --g;
        }
        if (g > 0 && best[g][m] > best[g][m - 1]) {
            groups[--g].push_back(modes[m - 1]);
        } else {
            groups.push_back({modes[m - 1]});
        }
    }
    std::ranges::sort(groups, {}, [](const Group& group) { return mean(group, &Mode::frequencyHz); });
}

/// Widens `spread` to take in every mode of the group.
void widen(double& spread, const Group& group, double Mode::* value) {
    const double middle = mean(group, value);
    for (const Mode& mode : group) {
        spread = std::clamp(std::abs(mode.*value / middle - 1.0), spread, widestSpread);
    }
}

} // namespace

AveragedModes averageModes(std::span<const ModalFit> tests) {
    std::vector<Group> groups;
    for (const ModalFit& test : tests) {
        join(groups, test.modes);
    }
    AveragedModes result;
    for (const Group& group : groups) {
        const double hz = mean(group, &Mode::frequencyHz);
        result.modes.push_back(
            {group.front().direction, hz, mean(group, &Mode::dampingRatio), mean(group, &Mode::stiffness)});
        widen(result.spread.frequency, group, &Mode::frequencyHz);
        widen(result.spread.damping, group, &Mode::dampingRatio);
        widen(result.spread.cutting, group, &Mode::stiffness);
        if (group.size() < tests.size()) {
            result.warnings.push_back(say::modeInSomeTests(hz, static_cast<double>(group.size()),
                                                           static_cast<double>(tests.size())));
        }
    }
    return result;
}

} // namespace chatter
