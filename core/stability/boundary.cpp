// Marching squares between stable cells and the others.
#include "core/stability/chart.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

namespace chatter {
namespace {

constexpr int smoothingPasses = 4;
/// In cells: rounding never takes a line across a cell's centre by much, nor closes a thin band.
constexpr double largestShift = 0.2;

/// Speed and depth in half cells. One is odd: the line crosses between two neighbours along that axis.
using GridEdge = std::array<std::size_t, 2>;
using Place = std::array<double, 2>; ///< in cells

/// For each crossing, the next one along the line, with the stable side always on the same hand.
std::map<GridEdge, GridEdge> linksOf(const Chart& chart) {
    const auto stable = [&chart](std::size_t speed, std::size_t depth) {
        return chart.at(speed, depth).stability == Stability::Stable;
    };
    std::map<GridEdge, GridEdge> links;
    for (std::size_t x = 0; x + 1 < chart.grid.speedsRpm.count; ++x) {
        for (std::size_t y = 0; y + 1 < chart.grid.depths.count; ++y) {
            const std::array corners{stable(x, y), stable(x + 1, y), stable(x + 1, y + 1), stable(x, y + 1)};
            if (corners[0] == corners[1] && corners[1] == corners[2] && corners[2] == corners[3]) {
                continue;
            }
            const std::array<GridEdge, 4> sides{
                {{2 * x + 1, 2 * y}, {2 * x + 2, 2 * y + 1}, {2 * x + 1, 2 * y + 2}, {2 * x, 2 * y + 1}}};
            for (std::size_t side = 0; side < 4; ++side) {
                if (corners[side] && !corners[(side + 1) % 4]) {
                    std::size_t exit = side + 1;
                    while (!corners[(exit + 1) % 4]) {
                        ++exit;
                    }
                    links[sides[side]] = sides[exit % 4];
                }
            }
        }
    }
    return links;
}

/// Removes the line from the links. A closed one ends where it began.
std::vector<GridEdge> takeLine(std::map<GridEdge, GridEdge>& links, GridEdge start) {
    std::vector<GridEdge> line{start};
    while (const auto link = links.extract(line.back())) {
        line.push_back(link.mapped());
    }
    return line;
}

/// A stair's tread becomes a slope from the step before it to the step after it.
std::vector<Place> withoutStairs(const std::vector<GridEdge>& line) {
    std::vector<Place> places;
    for (const GridEdge& crossing : line) {
        places.push_back({static_cast<double>(crossing[0]) / 2.0, static_cast<double>(crossing[1]) / 2.0});
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
        std::optional<std::size_t> step;
        for (std::size_t index = 0; index < line.size(); ++index) {
            if (line[index][axis] % 2 == 1) {
                continue;
            }
            if (step && line[*step][axis] != line[index][axis]) {
                const double rise =
                    (places[index][axis] - places[*step][axis]) / static_cast<double>(index - *step - 1);
                for (std::size_t tread = *step + 1; tread < index; ++tread) {
                    places[tread][axis] =
                        places[*step][axis] + rise * (static_cast<double>(tread - *step) - 0.5);
                }
            }
            step = index;
        }
    }
    return places;
}

std::vector<Place> rounded(const std::vector<Place>& rough) {
    const std::size_t last = rough.size() - 1;
    const bool closed = rough.front() == rough.back();
    std::vector<Place> places = rough;
    for (int pass = 0; pass < smoothingPasses; ++pass) {
        const std::vector<Place> old = places;
        for (std::size_t index = closed ? 0 : 1; index < last; ++index) {
            for (std::size_t axis = 0; axis < 2; ++axis) {
                const double before = old[(index == 0 ? last : index) - 1][axis];
                const double mean = (before + 2.0 * old[index][axis] + old[index + 1][axis]) / 4.0;
                places[index][axis] =
                    std::clamp(mean, rough[index][axis] - largestShift, rough[index][axis] + largestShift);
            }
        }
        places.back() = closed ? places.front() : places.back();
    }
    return places;
}

} // namespace

Boundary boundaryOf(const Chart& chart) {
    std::map<GridEdge, GridEdge> links = linksOf(chart);
    std::set<GridEdge> openStarts;
    for (const auto& [from, to] : links) {
        openStarts.insert(from);
    }
    for (const auto& [from, to] : links) {
        openStarts.erase(to);
    }

    const auto& [speeds, depths] = chart.grid;
    Boundary boundary;
    while (!links.empty()) {
        const GridEdge start =
            openStarts.empty() ? links.begin()->first : openStarts.extract(openStarts.begin()).value();
        std::vector<OperatingPoint>& points = boundary.emplace_back();
        for (const Place& place : rounded(withoutStairs(takeLine(links, start)))) {
            points.push_back(
                {speeds.first + speeds.step() * place[0], depths.first + depths.step() * place[1]});
        }
    }
    return boundary;
}

} // namespace chatter
