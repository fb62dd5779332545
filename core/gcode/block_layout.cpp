#include "core/gcode/block_layout.h"

#include "core/base/error.h"
#include "core/process/machine_load.h"
#include "core/process/process_kind.h"
#include "core/wording/test_program.h"

#include <cmath>

namespace chatter {
namespace {

/// The vice holds this share of the block's height, and at least this much, with the clearance above it.
constexpr double heldShare = 0.25;
constexpr double leastHeld = 5.0 * millimetre;
/// In diameters, as the best cuts assume it.
constexpr double unknownFlutes = 3.0;
/// Between the cutter and the block's end, where a stroke starts and ends.
constexpr double runUp = 5.0 * millimetre;
/// More would make clearing most of the program.
constexpr double mostClearingLayers = 20.0;
/// An ear and a detector both need about this long in the full cut.
constexpr double audibleSeconds = 1.0;
/// Of a coordinate's step.
constexpr double stepNoise = 1e-6;

double wholeStepsIn(double length, double step) {
    return step * std::floor(length / step + stepNoise);
}

double deepestOf(std::span<const TestPass> passes) {
    double deepest = 0.0;
    for (const TestPass& pass : passes) {
        deepest = std::max(deepest, pass.point.depth);
    }
    return deepest;
}

double reachOf(const ToolShape& tool, double diameter) {
    // A shank may be thicker than the flutes, and must not graze the top.
    constexpr double shankShare = 0.05;
    constexpr double shankClearance = 0.5 * millimetre;
    const double flutes = tool.fluteLength > 0.0 ? *tool.fluteLength : unknownFlutes * diameter;
    return std::min(flutes - std::min(shankClearance, shankShare * flutes),
                    tool.stickOut.value_or(INFINITY) - toolClearance);
}

} // namespace

BlockPlanner::BlockPlanner(Setup setup, const Stock& stock, bool inches)
    : setup_(std::move(setup)), stock_(stock), step_(coordinateStep(inches)) {
    const Engagement cutter = engagementOf(setup_);
    if (cutter.contact != ContactKind::Teeth || !cutter.diameter || !cutter.sweptWidth) {
        throw UsageError(say::programNeedsMilling(setup_.process.kind().spokenName()));
    }
    for (const double side : {stock.length, stock.width, stock.height}) {
        if (!(side >= stockSides.low && side <= stockSides.high)) {
            throw UsageError(say::blockIsOutOfRange({stockSides.low}, {stockSides.high}));
        }
    }
    diameter_ = *cutter.diameter;
    width_ = *cutter.sweptWidth;
    const EdgeShape& shape = cutter.shape;
    cornerHeight_ = shape.cornerHeight();
    slope_ = shape.edgeAngle < 90.0 * degree ? 1.0 / std::tan(shape.edgeAngle) : 0.0;
    const double missed = std::max(0.0, shape.cornerRadius * std::sin(shape.edgeAngle) - width_);
    firstContact_ = shape.cornerRadius - std::sqrt(std::pow(shape.cornerRadius, 2) - missed * missed);

    const double held = std::max(leastHeld, heldShare * stock.height);
    byTool_ = wholeStepsIn(reachOf(setup_.tool, diameter_), step_);
    byStock_ = wholeStepsIn(stock.height - held, step_);
    if (byTool_ < firstContact_ + step_) {
        throw UsageError(say::toolIsTooShort({std::max(byTool_, 0.0)}));
    }
    if (byStock_ < firstContact_ + step_) {
        throw UsageError(say::blockIsTooLow({stock.height}, {held}));
    }
}

bool BlockPlanner::takesSeveral() const {
    return slots() || slope_ == 0.0;
}

double BlockPlanner::flareAt(double depth) const {
    return slope_ * std::max(0.0, depth - cornerHeight_);
}

/// What stays standing beside a cut. A thinner wall would itself vibrate.
double BlockPlanner::wallAt(double depth) const {
    constexpr double thinnest = 2.0 * millimetre;
    return std::max(thinnest, depth / 2.0) + flareAt(depth);
}

/// `depth` is that of the deepest pass.
double BlockPlanner::stripStart(std::size_t index, double depth) const {
    const auto before = static_cast<double>(index);
    if (slots()) {
        return wallAt(depth) + before * (width_ + wallAt(depth) + flareAt(depth));
    }
    return before * width_ - flareAt(depth) / 2.0;
}

double BlockPlanner::widthNeeded(std::span<const TestPass> passes) const {
    const double depth = deepestOf(passes);
    const double cleared = slots() || passes.size() == 1 ? depth : depth + cornerHeight_;
    return stripStart(passes.size() - 1, depth) + width_ + wallAt(cleared);
}

double BlockPlanner::clearingLayer(const std::optional<OperatingPoint>& safeCut) const {
    return safeCut ? std::max(0.0, wholeStepsIn(safeCut->depth - firstContact_, step_)) : 0.0;
}

double BlockPlanner::deepestAfter(double depth, const std::optional<OperatingPoint>& safeCut) const {
    if (slots()) {
        return deepest();
    }
    const double cleared = std::min(deepest(), depth + mostClearingLayers * clearingLayer(safeCut));
    return takesSeveral() ? wholeStepsIn(cleared - cornerHeight_, step_) : 0.0;
}

/// Some controls refuse a decimal point in an S word.
double BlockPlanner::wholeSpeed(double speedRpm) const {
    const double lower = std::floor(speedRpm + stepNoise);
    return std::max({lower, std::ceil(allowedSpeedsRpm(setup_).low - stepNoise), 1.0});
}

std::vector<TestPass> BlockPlanner::fitting(std::span<const TestPass> passes,
                                            const std::optional<OperatingPoint>& safeCut,
                                            std::vector<Message>& warnings) const {
    std::vector<TestPass> kept;
    double allowed = deepest();
    for (TestPass pass : passes) {
        pass.point = {wholeSpeed(pass.point.speedRpm),
                      std::max(step_, wholeStepsIn(std::min(pass.point.depth, deepest()), step_))};
        if (pass.point.depth <= allowed + stepNoise * step_) {
            kept.push_back(pass);
            allowed = std::min(allowed, deepestAfter(pass.point.depth, safeCut));
        }
    }
    if (kept.size() < passes.size() && takesSeveral()) {
        warnings.push_back(say::stepCannotBeCleared());
    }
    const auto roundedWidth = [&] {
        return Length{std::ceil(widthNeeded(kept) / millimetre - stepNoise) * millimetre};
    };
    const Length forAll = roundedWidth();
    const std::size_t wanted = kept.size();
    while (widthNeeded(kept) > stock_.width + stepNoise * step_) {
        if (kept.size() == 1) {
            throw UsageError(say::blockIsTooNarrow(roundedWidth()));
        }
        kept.pop_back();
    }
    if (kept.size() < wanted) {
        warnings.push_back(say::blockHoldsFewerPasses(static_cast<double>(kept.size()),
                                                      static_cast<double>(wanted), forAll));
    }
    return kept;
}

std::vector<Stroke> BlockPlanner::clearingBelow(Stroke stroke, double bottom,
                                                const OperatingPoint& safeCut) const {
    const double steps = std::ceil((bottom - stroke.bottom) / step_ - stepNoise);
    const int layers = static_cast<int>(std::ceil(steps / std::round(clearingLayer(safeCut) / step_)));
    const double top = stroke.bottom;
    stroke.speedRpm = wholeSpeed(safeCut.speedRpm);
    stroke.feed = feedSpeed(setup_, stroke.speedRpm);
    std::vector<Stroke> strokes;
    for (int layer = 1; layer <= layers; ++layer) {
        stroke.bottom = top + step_ * std::floor(steps * layer / layers);
        strokes.push_back(stroke);
    }
    return strokes;
}

void BlockPlanner::addDoubts(BlockLayout& layout) const {
    double fastest = 0.0;
    for (const PlacedPass& pass : layout.passes) {
        fastest = std::max(fastest, pass.stroke.feed);
    }
    // The cut is full only once the cutter has entered, which takes up to its radius.
    if (const double needed = audibleSeconds * fastest + diameter_ / 2.0; stock_.length < needed) {
        layout.warnings.push_back(
            say::passIsBrief(stock_.length / fastest, {std::ceil(needed / millimetre) * millimetre}));
    }
    if (!(setup_.tool.fluteLength > 0.0)) {
        layout.warnings.push_back(say::checkFluteLength({layout.deepest}));
    }
    if (!takesSeveral()) {
        layout.warnings.push_back(say::slopedEdgeGetsOnePass());
    }
    // Half a turn changes no vibration.
    if (const double angle = engagementOf(setup_).feedAngle; std::abs(std::sin(angle)) > std::sin(degree)) {
        layout.warnings.push_back(say::programFeedsAlongX(angle / degree));
    }
    if (setup_.variation.active()) {
        layout.warnings.push_back(say::programHasNoSwing());
    }
}

BlockLayout BlockPlanner::layOut(std::span<const TestPass> passes,
                                 const std::optional<OperatingPoint>& safeCut) const {
    BlockLayout layout;
    layout.stock = stock_;
    const std::vector<TestPass> kept = fitting(passes, safeCut, layout.warnings);
    for (std::size_t index = 0; index < kept.size(); ++index) {
        const auto [speedRpm, depth] = kept[index].point;
        PlacedPass& pass = layout.passes.emplace_back();
        pass.cut = kept[index];
        pass.stroke = {stripStart(index, deepestOf(kept)) + width_ - diameter_ / 2.0, depth, speedRpm,
                       feedSpeed(setup_, speedRpm)};
        const double needed = deepestOf(std::span(kept).subspan(index + 1)) + cornerHeight_;
        if (!slots() && index + 1 < kept.size() && needed > depth + stepNoise * step_) {
            pass.clearing = clearingBelow(pass.stroke, needed, safeCut.value());
        }
        layout.deepest =
            std::max(layout.deepest, pass.clearing.empty() ? depth : pass.clearing.back().bottom);
    }
    const double outside = diameter_ / 2.0 + flareAt(layout.deepest) + runUp;
    layout.fromX = -outside;
    layout.toX = stock_.length + outside;
    // With M3 the teeth move towards +X at the wall behind the tool, so climb milling feeds the other way.
    if (engagementOf(setup_).direction == CutDirection::Down) {
        std::swap(layout.fromX, layout.toX);
    }
    addDoubts(layout);
    return layout;
}

} // namespace chatter
