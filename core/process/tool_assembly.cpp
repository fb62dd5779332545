// The values of spindles and joints are typical ones, recalled and not measured. Their spreads say so.
#include "core/process/tool_assembly.h"

#include "core/base/units.h"
#include "core/process/engagement.h"
#include "core/process/keys.h"
#include "core/wording/setup.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

struct TypicalSpindle {
    double shaftMm = 0.0;
    double spanMm = 0.0;  ///< between the bearings
    double bearing = 0.0; ///< the front one with its housing, N/m
    double taper = 0.0;   ///< N m/rad
    double flangeMm = 0.0;
    double holderLengthMm = 0.0;
};

struct TypicalHolder {
    /// Its diameter is this, and `perShank` times the shank's.
    double baseMm = 0.0;
    double perShank = 0.0;
    double gripLength = 0.0;
    double gripLoss = 0.0;
};

// Each in the order of its enumeration.
// clang-format off
constexpr std::array<BeamMaterial, 7> toolMaterials{{
    {580e9, 14'500.0, 0.22}, // carbide
    {210e9,   8100.0, 0.29}, // high-speed steel
    {205e9,   7850.0, 0.29}, // steel
    {350e9, 17'500.0, 0.28}, // heavy metal
    { 70e9,   2750.0, 0.33}, // aluminium
    {100e9,   8500.0, 0.34}, // brass
    {114e9,   4430.0, 0.34}, // titanium
}};

constexpr std::array<TypicalSpindle, 7> typicalSpindles{{
    { 22.0, 120.0, 4e6, 5e4,    25.0,  20.0}, // router
    { 40.0, 200.0, 2e7, 4e5,    40.0,  20.0}, // R8
    { 50.0, 200.0, 1e8, 1e6,    46.0,  60.0}, // 30
    { 70.0, 300.0, 2e8, 3e6,    63.0,  70.0}, // 40
    {100.0, 400.0, 4e8, 1.2e7, 100.0, 100.0}, // 50
    { 70.0, 300.0, 2e8, 3e6,    63.0,  70.0}, // rigid: only the holder's values count
    { 90.0, 400.0, 4e8, 1e7,   160.0,  80.0}, // lathe
}};

constexpr std::array<TypicalHolder, 7> typicalHolders{{
    { 15.0, 1.1, 0.4, 0.06}, // shrink
    { 22.0, 1.5, 0.8, 0.11}, // collet
    { 20.0, 1.5, 0.9, 0.09}, // side-lock
    { 22.0, 1.1, 0.7, 0.14}, // hydraulic
    { 22.0, 1.5, 0.8, 0.11}, // rigid: none counts
    { 30.0, 1.5, 0.9, 0.12}, // sleeve
    {120.0, 1.5, 2.0, 0.16}, // chuck
}};
// clang-format on

constexpr AssemblyValues untappedSpread{.shaftDiameter = 0.15,
                                        .shaftLength = 0.25,
                                        .bearingStiffness = 0.6,
                                        .bearingLoss = 0.4,
                                        .taperStiffness = 0.6,
                                        .gripLength = 0.45,
                                        .gripLoss = 0.45,
                                        .holderDiameter = 0.1,
                                        .holderLength = 0.25,
                                        .fluteShare = 0.06,
                                        .modulus = 0.04,
                                        .metalLoss = 0.4};

template <typename Table, typename Kind>
const auto& rowOf(const Table& table, Kind kind) {
    return table.at(static_cast<std::size_t>(kind));
}

void addSpindle(Beam& beam, const ToolDimensions& tool, const AssemblyValues& values) {
    // In shares of the shaft's diameter, of the span and of the front bearing.
    constexpr double bore = 0.4;
    constexpr double tail = 0.25;
    constexpr double nose = 0.7;
    constexpr double rearBearing = 0.5;
    constexpr double shaftLoss = 0.5; // of the bearings': spacers and the drawbar rub as the shaft bends
    constexpr double shearPerDiameter = 1.5e10; // of the taper, N/m for each m of the shaft

    if (tool.spindle == SpindleKind::Rigid) {
        beam.emplace_back(rigidClamp);
        return;
    }
    const auto shaft = [&](double length) {
        return BeamSegment{length, values.shaftDiameter, bore * values.shaftDiameter,
                           rowOf(toolMaterials, ToolMaterial::Steel), shaftLoss * values.bearingLoss};
    };
    beam.emplace_back(shaft(tail * values.shaftLength));
    beam.emplace_back(BeamSupport{rearBearing * values.bearingStiffness, 0.0, values.bearingLoss});
    beam.emplace_back(shaft(values.shaftLength));
    beam.emplace_back(BeamSupport{values.bearingStiffness, 0.0, values.bearingLoss});
    beam.emplace_back(shaft(nose * values.shaftDiameter));
    beam.emplace_back(
        BeamJoint{shearPerDiameter * values.shaftDiameter, values.taperStiffness, values.bearingLoss});
}

void addHolder(Beam& beam, const ToolDimensions& tool, const AssemblyValues& values,
               const BeamSegment& shank) {
    constexpr double flangePerDiameter = 0.4;
    constexpr double shearPerDiameter = 7e9; // of a grip one diameter long, N/m for each m of the shank
    constexpr double rigidity = 1e4;

    BeamMaterial steel = rowOf(toolMaterials, ToolMaterial::Steel);
    steel.modulus *= tool.holder == ToolHolder::Rigid ? rigidity : 1.0;
    const double flange = rowOf(typicalSpindles, tool.spindle).flangeMm * millimetre;
    const double flangeLength = std::min(flangePerDiameter * flange, values.holderLength / 2.0);
    beam.emplace_back(
        BeamSegment{flangeLength, std::max(flange, values.holderDiameter), 0.0, steel, values.metalLoss});
    beam.emplace_back(
        BeamSegment{values.holderLength - flangeLength, values.holderDiameter, 0.0, steel, values.metalLoss});
    if (tool.holder != ToolHolder::Rigid) {
        beam.emplace_back(BeamJoint{shearPerDiameter * shank.diameter / values.gripLength,
                                    shank.bendingStiffness() / (values.gripLength * shank.diameter),
                                    values.gripLoss});
    }
}

std::optional<SetupConflict> fitOrRingConflict(const ToolShape& tool) {
    for (const AssemblyQuantity& quantity : assemblyQuantities) {
        if (quantity.fitted != nullptr && (tool.fit.*quantity.fitted).size() > 2) {
            return {{spindleFitTable, 0, spindleFitTable, say::needsOneOrXAndY()}};
        }
    }
    if (tool.fit != SpindleFit() && !tool.fit.spindle) {
        return {{spindleFitTable, 0, "spindle", say::mustBeGiven()}};
    }
    const ToolRing& ring = tool.ring;
    if (ring != ToolRing() && !ring.stickOut) {
        return {{ringTable, 0, "struck_at_mm", say::mustBeGiven()}};
    }
    if (ring.frequenciesX.size() != ring.dampingsX.size()) {
        return {{ringTable, 0, "x_damping_ratio", say::needsOneForEachFrequency()}};
    }
    if (ring.frequenciesY.size() != ring.dampingsY.size()) {
        return {{ringTable, 0, "y_damping_ratio", say::needsOneForEachFrequency()}};
    }
    if (!std::ranges::is_sorted(ring.frequenciesX) || !std::ranges::is_sorted(ring.frequenciesY)) {
        return {{ringTable, 0, std::ranges::is_sorted(ring.frequenciesX) ? "y_hz" : "x_hz", say::mustRise()}};
    }
    return std::nullopt;
}

} // namespace

ToolDimensions dimensionsOf(const Setup& setup) {
    constexpr double flutesPerDiameter = 2.5;
    constexpr double largestSolidCarbide = 26.0 * millimetre; // larger cutters have inserts in a steel body

    const ToolShape& given = setup.tool;
    const Engagement engagement = engagementOf(setup);
    const bool turns = engagement.contact == ContactKind::Teeth;
    const double diameter = engagement.diameter.value_or(0.0);
    ToolDimensions tool;
    tool.stickOut = given.stickOut.value_or(0.0);
    tool.holder = given.holder.value_or(turns ? ToolHolder::Collet : ToolHolder::Sleeve);
    tool.shankDiameter =
        given.shankDiameter.value_or(turns || tool.body() == Body::Workpiece ? diameter : 0.0);
    tool.cutterDiameter = turns ? diameter : tool.shankDiameter;
    tool.fluteLength =
        given.fluteLength.value_or(turns ? std::min(flutesPerDiameter * diameter, tool.stickOut) : 0.0);
    tool.bore = given.boreDiameter.value_or(0.0);
    tool.material = given.material.value_or(turns && diameter < largestSolidCarbide ? ToolMaterial::Carbide
                                                                                    : ToolMaterial::Steel);
    const bool clamped = tool.holder == ToolHolder::Rigid;
    const SpindleKind usual = turns ? SpindleKind::Taper40 : SpindleKind::Lathe;
    tool.spindle = given.spindle.value_or(clamped ? SpindleKind::Rigid : usual);
    tool.holderLength = given.holderLength.value_or(
        clamped ? 0.0 : rowOf(typicalSpindles, tool.spindle).holderLengthMm * millimetre);
    tool.holderLengthGiven = given.holderLength.has_value();
    return tool;
}

std::optional<SetupConflict> toolConflict(const Setup& setup, bool predicting) {
    constexpr double thinnestWall = 0.01; // of the diameter
    constexpr double mostDiameters = 100.0;

    const ToolShape& given = setup.tool;
    if (given.stickOut && given.fluteLength > given.stickOut) {
        return {{toolTable, 0, "flute_length_mm", say::exceedsStickOut({*given.stickOut})}};
    }
    if (given == ToolShape() && !predicting) {
        return std::nullopt;
    }
    const ToolDimensions tool = dimensionsOf(setup);
    if (tool.holder == ToolHolder::Chuck && engagementOf(setup).contact == ContactKind::Teeth) {
        return {{toolTable, 0, "holder", say::chuckIsForTurning()}};
    }
    if (const double widest = (1.0 - 2.0 * thinnestWall) * tool.shankDiameter;
        widest > 0.0 && tool.bore > widest) {
        return {{toolTable, 0, "bore_diameter_mm", say::leavesNoWall({widest})}};
    }
    if (predicting && (tool.stickOut == 0.0 || tool.shankDiameter == 0.0)) {
        return {
            {toolTable, 0, tool.stickOut == 0.0 ? stickOutKey : "shank_diameter_mm", say::neededToPredict()}};
    }
    if (const double longest = mostDiameters * tool.shankDiameter; predicting && tool.stickOut > longest) {
        return {{toolTable, 0, stickOutKey, say::tooSlenderToPredict(mostDiameters, {longest})}};
    }
    return fitOrRingConflict(given);
}

AssemblyValues AssemblyPrior::valuesAt(const AssemblyOffsets& offsets) const {
    AssemblyValues values = typical;
    for (std::size_t index = 0; index < offsets.size(); ++index) {
        const auto member = assemblyQuantities.at(index).value;
        values.*member *= std::exp(spread.*member * offsets.at(index));
    }
    return values;
}

Beam AssemblyPrior::beamAt(const AssemblyOffsets& offsets) const {
    const ToolDimensions& tool = dimensions;
    const AssemblyValues values = valuesAt(offsets);
    BeamMaterial material = rowOf(toolMaterials, tool.material);
    material.modulus = values.modulus;
    const double fluteLength = std::min(tool.fluteLength, tool.stickOut);
    const BeamSegment shank{tool.stickOut - fluteLength, tool.shankDiameter, tool.bore, material,
                            values.metalLoss};
    const double core = values.fluteShare * tool.cutterDiameter;
    Beam beam;
    addSpindle(beam, tool, values);
    addHolder(beam, tool, values, shank);
    beam.emplace_back(shank);
    beam.emplace_back(
        BeamSegment{fluteLength, core, core * tool.bore / tool.shankDiameter, material, values.metalLoss});
    return beam;
}

AssemblyPrior priorOf(const ToolDimensions& dimensions, const SpindleFit& fit, Direction direction) {
    // The share of its spread that a tap leaves. A grip differs each time that it is tightened.
    constexpr double leftOfSpindle = 0.4;
    constexpr double leftOfGrip = 0.6;
    constexpr double spreadOfGivenLength = 0.03;

    const TypicalSpindle& spindle = rowOf(typicalSpindles, dimensions.spindle);
    const TypicalHolder& holder = rowOf(typicalHolders, dimensions.holder);
    const double shank = dimensions.shankDiameter;
    const double widest = std::max(spindle.flangeMm * millimetre, 2.0 * shank);
    AssemblyPrior prior{
        dimensions,
        {.shaftDiameter = spindle.shaftMm * millimetre,
         .shaftLength = spindle.spanMm * millimetre,
         .bearingStiffness = spindle.bearing,
         .bearingLoss = 0.1,
         .taperStiffness = spindle.taper,
         .gripLength = holder.gripLength,
         .gripLoss = holder.gripLoss,
         .holderDiameter = std::min(holder.baseMm * millimetre + holder.perShank * shank, widest),
         .holderLength = dimensions.holderLength,
         .fluteShare = 0.8,
         .modulus = rowOf(toolMaterials, dimensions.material).modulus,
         // Far more than the metal's own: it stands for what even a good clamp takes.
         .metalLoss = 0.02},
        untappedSpread};
    if (dimensions.holderLengthGiven) {
        prior.spread.holderLength = spreadOfGivenLength;
    }
    for (const AssemblyQuantity& quantity : assemblyQuantities) {
        if (quantity.fitted == nullptr || fit.spindle != dimensions.spindle ||
            (quantity.ofGrip && fit.holder != dimensions.holder)) {
            continue;
        }
        if (const std::vector<double>& values = fit.*quantity.fitted; !values.empty()) {
            prior.typical.*quantity.value = direction == Direction::Y ? values.back() : values.front();
            prior.spread.*quantity.value *= quantity.ofGrip ? leftOfGrip : leftOfSpindle;
        }
    }
    return prior;
}

std::vector<Mode> assemblyModes(const Beam& beam) {
    // A spindle has up to six below the mode of a short tool.
    constexpr std::size_t most = 10;
    constexpr double highestHz = 50'000.0;
    constexpr double usualDamping = 0.01;
    // With this share of the static compliance in hand, the modes above cannot matter.
    constexpr double enough = 0.9;
    constexpr double highestUsualHz = 8000.0;

    const double compliance = staticCompliance(beam);
    std::vector<Mode> modes = beamModes(beam, most, highestUsualHz);
    double found = 0.0;
    for (const Mode& mode : modes) {
        found += 1.0 / mode.stiffness;
    }
    if (modes.size() < 2 || found < enough * compliance) {
        modes = beamModes(beam, 2 * most, highestHz);
    }
    if (modes.empty()) {
        modes.push_back(
            {.frequencyHz = highestHz, .dampingRatio = usualDamping, .stiffness = 1.0 / compliance});
    }
    return modes;
}

} // namespace chatter
