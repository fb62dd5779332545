#include "core/stability/floquet/period.h"

#include "core/process/edge_slices.h"

#include <algorithm>
#include <cmath>

namespace chatter::floquet {
namespace {

/// Radians of the fastest wave in one element. The polynomials then miss 3e-5 of that wave's energy.
constexpr double phasePerElement = 5.2;
constexpr double coarsePhasePerElement = 8.0;
constexpr int coarseCorner = 8;
/// The bound on work, in elements. Edges that cut together count apart if their pitches differ.
constexpr double mostElements = 4000.0;
/// With even pitch they cost time only while the mesh is built.
constexpr double evenEdgesPerElement = 20.0;
/// Over all the periods of a varying speed.
constexpr double mostVaryingElements = 40'000.0;
/// A pause in the cut that is less than this share of a gap is not worth leaving out.
constexpr double shortestPause = 0.2;

/// √(‖·‖₁ ‖·‖∞), which is at least the spectral norm.
double normBound(const Block& block, std::size_t side) {
    std::vector<double> rows(side);
    std::vector<double> columns(side);
    for (std::size_t i = 0; i < block.size(); ++i) {
        rows[i % side] += std::abs(block[i]);
        columns[i / side] += std::abs(block[i]);
    }
    return std::sqrt(std::ranges::max(rows) * std::ranges::max(columns));
}

/// At any frequency. A mode's receptance rises to one peak and falls, so that between two neighbouring peaks
/// each is largest at one of them.
double receptanceBound(std::span<const Mode> all, Direction direction) {
    std::vector<Mode> modes;
    std::ranges::copy_if(all, std::back_inserter(modes),
                         [=](const Mode& mode) { return mode.direction == direction; });
    const auto peakHz = [](const Mode& mode) {
        return mode.frequencyHz * std::sqrt(std::max(0.0, 1.0 - 2.0 * mode.dampingRatio * mode.dampingRatio));
    };
    std::ranges::sort(modes, {}, peakHz);
    double bound = 0.0;
    for (std::size_t below = 0; below < modes.size(); ++below) {
        const std::array ends{peakHz(modes[below]), peakHz(modes[std::min(below + 1, modes.size() - 1)])};
        double sum = 0.0;
        for (std::size_t i = 0; i < modes.size(); ++i) {
            const double ratio = ends[i <= below ? 0 : 1] / modes[i].frequencyHz;
            const Complex dynamic(1.0 - ratio * ratio, 2.0 * modes[i].dampingRatio * ratio);
            sum += 1.0 / (modes[i].stiffness * std::sqrt(std::norm(dynamic)));
        }
        bound = std::max(bound, sum);
    }
    return bound;
}

/// The most tips within an arc.
double mostEdgesWithin(const Cutter& cutter, double arc) {
    return std::min<double>(cutter.edges, std::ceil(arc / std::ranges::min(cutter.pitches) - sameAngle));
}

/// Within which any height cuts. Beyond the axis, a smaller radius stays longer in the work.
Interval widestArc(const Cutter& cutter) {
    const double radius = cutter.diameter.value_or(0.0) / 2.0;
    const double toWall = radius - cutter.sweptWidth.value_or(0.0);
    if (cutter.shape.cornerRadius == 0.0 || toWall >= 0.0) {
        return cutter.arc;
    }
    return cuttingArc(1.0 - toWall / std::max(radius - cutter.shape.cornerRadius, -toWall), cutter.direction);
}

} // namespace

Period::Period(const Cutter& cutter, double speedRpm)
    : cutter_(cutter),
      angle_(cutter.even ? cutter.pitches.front() : twoPi),
      clock_(speedRpm, angle_, cutter.variation),
      chipGain_(cutter.chipGain(speedRpm)) {
    std::array<double, 3> mobilities{};
    const std::vector<Direction> directions = cutter.directions();
    for (const Mode& mode : cutter.modes) {
        if (std::ranges::count(directions, mode.direction) > 0) {
            highest_ = std::max(highest_, naturalFrequency(mode));
            mobilities.at(indexOf(mode.direction)) += 1.0 / modalMass(mode);
        }
    }
    mobility_ = std::ranges::max(mobilities);
    for (const Direction direction : directions) {
        peak_ = std::max(peak_, receptanceBound(cutter.modes, direction));
    }
    if (cutter.contact == ContactKind::Continuous) {
        phases_.push_back({.spindle = {0.0, twoPi}, .edges = {Edge()}, .gain = cutter.law.kn});
        gain_ = cutter.law.kn;
        return;
    }
    findPhases();
    if (cutter.proportional() && !cutter.shape.tilted() && cutter.law.damping == 0.0) {
        straight_.emplace(cutter, speedRpm);
    }
    for (Phase& phase : phases_) {
        phase.gain = straight_ ? normBound(straight_->gainOf(phase, phase.spindle), terms * directions.size())
                               : mostEdgesWithin(cutter, widthOf(widestArc(cutter))) *
                                     std::hypot(cutter.law.kt, cutter.law.kn,
                                                cutter.shape.tilted() ? cutter.law.ka : 0.0);
        gain_ = std::max(gain_, phase.gain);
    }
}

/// The period starts as the first edge enters, and is cut at every entry and exit.
void Period::findPhases() {
    const double arc = widthOf(cutter_.arc);
    std::vector<double> breaks{angle_};
    double ahead = 0.0;
    for (const double pitch : std::span(cutter_.pitches).first(cutter_.even ? 1 : cutter_.pitches.size())) {
        breaks.push_back(ahead > 0.0 ? twoPi - ahead : 0.0);
        breaks.push_back(std::fmod(breaks.back() + arc, angle_));
        ahead += pitch;
    }
    std::ranges::sort(breaks);
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        Phase phase{.spindle = {breaks[i - 1], breaks[i]}};
        const double middle = (breaks[i - 1] + breaks[i]) / 2.0;
        ahead = 0.0;
        for (const double pitch : cutter_.pitches) {
            const double lead = middle + ahead < twoPi ? ahead : ahead - twoPi;
            if (middle + lead < arc) {
                phase.edges.push_back({cutter_.arc.low + lead, pitch});
            }
            ahead += pitch;
        }
        if (!phase.edges.empty() && widthOf(phase.spindle) > sameAngle * angle_) {
            phases_.push_back(std::move(phase));
        }
    }
}

double Period::safeDepth() const {
    // With uneven pitch the edges' forces need not cancel, so each counts in full.
    double gain = gain_;
    for (const Phase& phase : phases_) {
        const auto edges = static_cast<double>(cutter_.even ? 0 : phase.edges.size());
        gain = std::max(gain, edges * chipGain_ * std::hypot(cutter_.law.kt, cutter_.law.kn));
    }
    // The bound is proven for equal delays at a constant speed, with no process damping.
    const bool proven = !clock_.varies() && cutter_.equalHelices() && cutter_.law.damping == 0.0;
    return cutter_.shape.depthOfLength((proven ? 1.0 : 0.5) / (2.0 * gain * peak_));
}

double Period::wave(double gain, double depth) const {
    // The directional factors turn twice in a revolution.
    return std::sqrt(highest_ * highest_ + cutter_.shape.lengthTo(depth) * gain * mobility_) +
           2.0 * clock_.meanSpin();
}

double Period::fastestWave(double depth) const {
    return wave(gain_, depth);
}

double Period::wavesPerEdge(double depth) const {
    return fastestWave(depth) / (clock_.meanSpin() * static_cast<double>(cutter_.pitches.size()));
}

Interval Period::overhang(double depth) const {
    const auto [least, most] =
        cutter_.twists.empty() ? std::ranges::minmax({0.0}) : std::ranges::minmax(cutter_.twists);
    const Interval widest = widestArc(cutter_);
    return {cutter_.arc.low - widest.low + depth * std::max(0.0, -least),
            widest.high - cutter_.arc.high + depth * std::max(0.0, most)};
}

std::optional<Layout> Period::layout(double depth, Grain grain) const {
    // Depths within a factor of two share a mesh.
    const double deepest = std::exp2(std::ceil(std::log2(depth)));
    const auto [before, after] = overhang(deepest);
    Layout spans;
    double work = 0.0;
    const auto add = [&](Interval spindle, const Phase& phase) {
        if (widthOf(spindle) <= sameAngle * angle_) {
            return;
        }
        const double turned = wave(phase.gain, deepest) * widthOf(spindle) / clock_.slowestSpin();
        const double count =
            std::ceil(turned / (grain == Grain::Fine ? phasePerElement : coarsePhasePerElement));
        const auto edges = static_cast<double>(phase.edges.size());
        work += count * (cutter_.even ? std::max(1.0, edges / evenEdgesPerElement) : edges);
        spans.push_back({spindle.low, spindle.high, static_cast<std::size_t>(std::min(count, mostElements))});
    };
    for (std::size_t i = 0; i < phases_.size(); ++i) {
        add(phases_[i].spindle, phases_[i]);
        const Interval gap{phases_[i].spindle.high,
                           i + 1 < phases_.size() ? phases_[i + 1].spindle.low : angle_};
        if (before + after > (1.0 - shortestPause) * widthOf(gap)) {
            add(gap, phases_[i]);
        } else {
            add({gap.low, gap.low + after}, phases_[i]);
            add({gap.high - before, gap.high}, phases_[i]);
        }
    }
    if (!(work <= mostElements && work * clock_.repeats() <= mostVaryingElements)) {
        return std::nullopt;
    }
    return spans;
}

Mesh Period::mesh(const Layout& layout) const {
    Mesh mesh = timedMesh(cutter_, clock_, angle_, layout);
    if (straight_) {
        straight_->load(phases_, mesh);
    } else if (cutter_.proportional()) {
        loadShapedGains(cutter_, slicesOf(cutter_, {0.0, 1.0}), 0.0, mesh);
    }
    return mesh;
}

double Period::load(double depth, Grain grain, Mesh& mesh) const {
    if (cutter_.proportional()) {
        return depth;
    }
    loadShapedGains(cutter_,
                    slicesOf(cutter_, {0.0, depth}, grain == Grain::Fine ? finestCorner : coarseCorner),
                    fastestWave(depth) / clock_.slowestSpin(), mesh);
    return 1.0;
}

} // namespace chatter::floquet
