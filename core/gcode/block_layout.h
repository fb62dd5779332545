// Where straight passes lie in a block, so that each meets the setup's width at its own depth and no more.
// X runs along the block and Y across it, from the front left corner of its top.
//
// The passes take one strip after another from the front side. A pass would also meet the floor of a
// shallower strip before it, or the fillet that a round corner leaves there, so safe cuts first clear that
// strip deeper. Slots lie apart, and need none.
#pragma once

#include "core/base/message.h"
#include "core/process/setup.h"

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace chatter {

struct Stock {
    double length = 0.0; ///< along the passes
    double width = 0.0;
    double height = 0.0;
};

inline constexpr Interval stockSides{1.0 * millimetre, 5000.0 * millimetre};
/// Between the holder and the block, and between the tip and the vice's jaws.
inline constexpr double toolClearance = 2.0 * millimetre;

struct TestPass {
    OperatingPoint point;
    double chance = 0.0; ///< of being stable
};

/// One straight cut through the block.
struct Stroke {
    double y = 0.0;      ///< of the tool's axis
    double bottom = 0.0; ///< how far the tip is below the top
    double speedRpm = 0.0;
    double feed = 0.0; ///< m/s
};

struct PlacedPass {
    TestPass cut;
    Stroke stroke;
    std::vector<Stroke> clearing; ///< of its strip, for the passes that follow
};

struct BlockLayout {
    Stock stock;
    std::vector<PlacedPass> passes;
    /// Of every stroke. At both, the tool is clear of the block.
    double fromX = 0.0;
    double toX = 0.0;
    double deepest = 0.0; ///< of any stroke
    std::vector<Message> warnings;
};

/// The smallest step of a program's coordinates, in m.
constexpr double coordinateStep(bool inches) {
    return inches ? 1e-4 * inch : 1e-3 * millimetre;
}

/// A milling setup in a block.
class BlockPlanner {
public:
    /// Throws UsageError if the setup is not of milling, or no cut fits.
    BlockPlanner(Setup setup, const Stock& stock, bool inches);

    /// Keeps the shank and the holder above the block, and the tip above the vice.
    [[nodiscard]] double deepest() const { return std::min(byTool_, byStock_); }
    [[nodiscard]] bool stockLimitsDepth() const { return byStock_ < byTool_; }
    /// Whether there can be a second pass at all.
    [[nodiscard]] bool takesSeveral() const;
    /// Of a pass that follows one of this depth; 0 or less if none can. Steps are cleared by `safeCut`.
    [[nodiscard]] double deepestAfter(double depth, const std::optional<OperatingPoint>& safeCut) const;

    /// In their order, less those that do not fit, with a warning. Speeds become whole, and depths whole
    /// steps. Throws UsageError if the first does not fit.
    [[nodiscard]] BlockLayout layOut(std::span<const TestPass> passes,
                                     const std::optional<OperatingPoint>& safeCut) const;

private:
    [[nodiscard]] bool slots() const { return width_ >= diameter_; }
    [[nodiscard]] double flareAt(double depth) const;
    [[nodiscard]] double wallAt(double depth) const;
    [[nodiscard]] double stripStart(std::size_t index, double depth) const;
    [[nodiscard]] double widthNeeded(std::span<const TestPass> passes) const;
    [[nodiscard]] double clearingLayer(const std::optional<OperatingPoint>& safeCut) const;
    [[nodiscard]] double wholeSpeed(double speedRpm) const;
    [[nodiscard]] std::vector<TestPass> fitting(std::span<const TestPass> passes,
                                                const std::optional<OperatingPoint>& safeCut,
                                                std::vector<Message>& warnings) const;
    [[nodiscard]] std::vector<Stroke> clearingBelow(Stroke stroke, double bottom,
                                                    const OperatingPoint& safeCut) const;
    void addDoubts(BlockLayout& layout) const;

    Setup setup_;
    Stock stock_;
    double step_;
    double diameter_ = 0.0;
    double width_ = 0.0;
    double cornerHeight_ = 0.0;
    double slope_ = 0.0; ///< by which the radius grows with height, above the corner
    /// Below this a round corner passes beside the strip.
    double firstContact_ = 0.0;
    double byTool_ = 0.0;
    double byStock_ = 0.0;
};

} // namespace chatter
