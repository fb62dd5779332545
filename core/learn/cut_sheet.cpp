#include "core/learn/cut_sheet.h"

#include "core/base/round_numbers.h"
#include "core/learn/doubts.h"
#include "core/learn/safe_map.h"
#include "core/process/parameters.h"
#include "core/process/process_kind.h"
#include "core/process/values.h"
#include "core/stability/model.h"
#include "core/stability/planning/cut_plan.h"
#include "core/stability/planning/width.h"
#include "core/wording/cut_sheet.h"
#include "core/wording/learn.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

// Widths, as shares of the cutter's diameter.
constexpr double usualFinishingWidth = 0.05;
constexpr double widestFinishing = 0.08;
constexpr double usualRoughingWidth = 0.5;
constexpr double narrowestSlot = 0.95;
/// Of the setup's chip.
constexpr double finishingChip = 0.5;
/// In diameters. A deeper slot does not clear its chips.
constexpr double deepestSlot = 1.0;
/// About a nose radius. It is 0.02 in, and rounds down to 0.5 mm.
constexpr double finishingPassOfLathe = 0.508 * millimetre;
/// Any machine is stable at some depth, but one below this rubs more than it cuts.
constexpr double lightestChipCut = 0.05 * millimetre;

/// One that is a whole number of steps but for the noise of a change of units stays.
double flooredToStep(double value, double step) {
    constexpr double noise = 1e-7;
    constexpr int digits = 9;
    return roundedToDigits(step * std::floor(value / step + noise), digits);
}

double flooredToDigits(double value, double unit, int digits) {
    return unit *
           flooredToStep(value / unit, std::pow(10.0, std::floor(std::log10(value / unit)) + 1 - digits));
}

/// Within what the key allows. The setup stays as it is if its process has no such key.
Setup withSiValue(const Setup& setup, std::string_view name, double value) {
    const std::vector<SetupKey>& keys = setup.process.kind().keys;
    const auto key = std::ranges::find(keys, name, &SetupKey::name);
    return key == keys.end()
               ? setup
               : withValue(setup, name, std::clamp(value / key->toSi, key->allowed.low, key->allowed.high));
}

/// With this share of its chip, rounded down where the machine is programmed with the value itself.
Setup withSheetFeed(const Setup& setup, double share, double unit) {
    const Engagement engagement = engagementOf(setup);
    const double chip = share * engagement.feedPerEdge;
    if (engagement.contact == ContactKind::Teeth) {
        return share == 1.0 ? setup : withSiValue(setup, "feed_mm_per_tooth", chip);
    }
    if (engagement.contact == ContactKind::Continuous) {
        const bool round = flooredToDigits(chip, unit, 3) > (1.0 - 1e-6) * chip;
        return withSiValue(setup, "feed_mm_per_rev", flooredToDigits(chip, unit, round ? 3 : 2));
    }
    return engagement.feed > 0.0 ? withSiValue(setup, "feed_mm_per_min",
                                               flooredToDigits(engagement.feed, unit / secondsPerMinute, 3))
                                 : setup;
}

/// What one row is searched with.
struct RowSearch {
    CutPurpose purpose = CutPurpose::Best;
    Setup cutting;
    learn::Aim aim = learn::Aim::Removal;
    double deepest = INFINITY;
};

std::vector<RowSearch> millingSearches(const Setup& setup, double unit) {
    const Engagement cutter = engagementOf(setup);
    const double diameter = cutter.diameter.value();
    const double own = cutter.sweptWidth.value();
    // The test cuts were made at the setup's own width, so it stays for the purpose that it suits.
    const double roughing = own > widestFinishing * diameter && own < narrowestSlot * diameter
                                ? flooredToDigits(own, unit, 3)
                                : flooredToDigits(usualRoughingWidth * diameter, unit, 2);
    const double finishing = own <= widestFinishing * diameter
                                 ? flooredToDigits(own, unit, 3)
                                 : flooredToDigits(usualFinishingWidth * diameter, unit, 1);
    const auto atWidth = [&](double width) {
        constexpr double narrowestMm = 1e-3;
        constexpr int digits = 9;
        constexpr double lastDigit = 1e-8;
        const double widthMm = std::max(roundedToDigits(width / millimetre, digits), narrowestMm);
        // A slot must not be wider than the cutter by rounding.
        return withValue(setup, radialDepthKey,
                         widthMm * millimetre > diameter ? (1.0 - lastDigit) * widthMm : widthMm);
    };
    return {
        {CutPurpose::Slotting, atWidth(diameter), learn::Aim::Removal, deepestSlot * diameter},
        {CutPurpose::Roughing, atWidth(roughing)},
        {CutPurpose::Finishing, withSheetFeed(atWidth(finishing), finishingChip, unit), learn::Aim::Depth}};
}

std::vector<RowSearch> rowSearches(const Setup& setup, double unit) {
    if (setup.process.kind().grinding) {
        return {{CutPurpose::Best, withSheetFeed(setup, 1.0, unit)}};
    }
    if (hasRadialDepth(setup)) {
        return millingSearches(setup, unit);
    }
    return {{CutPurpose::Roughing, withSheetFeed(setup, 1.0, unit)},
            {CutPurpose::Finishing, withSheetFeed(setup, finishingChip, unit), learn::Aim::Removal,
             flooredToDigits(finishingPassOfLathe, unit, 1)}};
}

/// The machine's gears, or else round ones and those at which a cut was stable.
std::vector<double> sheetSpeeds(const Belief& belief, Interval range) {
    if (range.low > range.high) {
        return {};
    }
    if (!belief.setup().machine.speedsRpm.empty()) {
        return gearsWithin(belief.setup().machine, range);
    }
    const double count = belief.monotonic() ? 400.0 : 120.0;
    const double step = roundedUp(std::max((range.high - range.low) / count, 1.0), {1.0, 2.0, 5.0});
    std::vector<double> speedsRpm;
    for (double steps = std::max(1.0, std::ceil(range.low / step)); steps * step <= range.high; ++steps) {
        speedsRpm.push_back(steps * step);
    }
    for (const Observation& cut : belief.cuts()) {
        if (const double whole = std::round(cut.speedRpm.value_or(0.0));
            cut.outcome == Outcome::Stable && whole > 0.0 && whole >= range.low && whole <= range.high &&
            speedsRpm.size() < 2 * static_cast<std::size_t>(count)) {
            speedsRpm.push_back(whole);
        }
    }
    std::ranges::sort(speedsRpm);
    speedsRpm.erase(std::unique(speedsRpm.begin(), speedsRpm.end()), speedsRpm.end());
    return speedsRpm.empty() ? std::vector{range.high} : speedsRpm;
}

/// Of at most three digits, and no finer than a control is programmed.
std::vector<double> sheetDepths(const Belief& belief, double deepest, double unit) {
    // A wheel solves each depth on each machine.
    constexpr std::size_t oneInOfWheel = 8;
    const bool grinding = belief.setup().process.kind().grinding;
    const double finest = unit == millimetre ? (grinding ? 0.001 : 0.01) : (grinding ? 0.0001 : 0.0005);
    std::vector<double> depths;
    for (const double depth : roundDepths(deepest, unit)) {
        const double round = unit * flooredToStep(flooredToDigits(depth, unit, 3) / unit, finest);
        if (round > (depths.empty() ? 0.0 : depths.back()) && (grinding || round >= lightestChipCut)) {
            depths.push_back(round);
        }
    }
    if (!belief.monotonic()) {
        std::erase_if(depths, [left = depths.size()](double) mutable { return --left % oneInOfWheel != 0; });
    }
    return depths;
}

std::optional<SheetCut> sheetCutOf(const learn::SafeMap& map, const RowSearch& search, double unit) {
    const std::optional<std::size_t> speed = learn::bestSpeed(map, search.cutting, search.aim);
    if (!speed) {
        return std::nullopt;
    }
    const std::size_t row = map.deepestSafe[*speed].value_or(0);
    SheetCut cut;
    cut.setup = search.cutting;
    cut.point = {map.speedsRpm[*speed], map.depths[row]};
    cut.chance = map.chances.at(*speed, row);
    if (const Engagement cutter = engagementOf(cut.setup); cutter.contact == ContactKind::Teeth) {
        // A mill is programmed with the feed a minute. Stability does not depend on it.
        const double exact = cutter.feedAt(cut.point.speedRpm);
        const double feed = flooredToDigits(exact, unit / secondsPerMinute, 3);
        cut.setup = withSiValue(cut.setup, "feed_mm_per_tooth", cutter.feedPerEdge * feed / exact);
    }
    const ProgrammedCut programmed = programmedCut(cut.setup, cut.point);
    cut.depth = programmed.depth;
    cut.width = programmed.width;
    cut.feed = programmed.feed;
    cut.cuttingSpeed = programmed.cuttingSpeed;
    if (!cut.setup.process.kind().grinding) {
        cut.chip = engagementOf(cut.setup).feedPerEdge;
    }
    cut.load = machineLoad(cut.setup, cut.point);
    return cut;
}

Message untriedWidthsOf(const Belief& belief, const std::vector<SheetRow>& rows) {
    constexpr double alike = 0.1;
    if (belief.learntCount() == 0 || !hasRadialDepth(belief.setup())) {
        return {};
    }
    std::vector<Length> untried;
    for (const SheetRow& row : rows) {
        const double width = row.cut ? row.cut->width.value_or(0.0) : 0.0;
        bool tried = width == 0.0;
        for (std::size_t i = 0; i < belief.cuts().size() && !tried; ++i) {
            tried = belief.fit().chances[i] &&
                    std::abs(learn::widthOfCut(belief, belief.cuts()[i]).value_or(0.0) / width - 1.0) < alike;
        }
        if (!tried) {
            untried.push_back({width});
        }
    }
    if (untried.size() < 2) {
        return untried.empty() ? Message() : say::widthIsUntried(untried[0]);
    }
    return untried.size() == 2 ? say::twoWidthsAreUntried(untried[0], untried[1])
                               : say::allWidthsAreUntried();
}

std::vector<Message> sheetDoubts(const Belief& belief, const Proposal& proposal,
                                 const std::vector<SheetRow>& rows) {
    const Setup& setup = belief.setup();
    std::vector<Message> doubts = proposal.best ? std::vector<Message>() : proposal.doubts;
    std::ranges::copy(doubtsAbout(belief), std::back_inserter(doubts));
    double deepest = 0.0;
    for (const SheetRow& row : rows) {
        deepest = std::max(deepest, row.cut ? row.cut->point.depth : 0.0);
    }
    if (deepest == 0.0) {
        return doubts;
    }
    const auto proves = [&](const Observation& cut) {
        return cut.outcome == Outcome::Stable && cut.depth >= deepest;
    };
    if (!belief.monotonic() && std::ranges::none_of(belief.cuts(), proves)) {
        doubts.push_back(say::deeperThanAnyGround());
    }
    doubts.push_back(untriedWidthsOf(belief, rows));
    std::ranges::copy(planDoubts(setup, deepest), std::back_inserter(doubts));
    if (!powerAt(setup.machine, proposal.speedsRpm.high) && !setup.machine.torque) {
        doubts.push_back(say::powerIsUnchecked());
    }
    std::erase_if(doubts, [](const Message& doubt) { return doubt.empty(); });
    return doubts;
}

} // namespace

CutSheet cutSheet(const Belief& belief, const Proposal& proposal, double lengthUnit,
                  const std::stop_token& stop) {
    const Setup& setup = belief.setup();
    const double deepest = plannedRange(setup, makeModel(setup)->traits(), {}).deepest;
    const learn::SafeMap own = learn::safeMap(belief, setup, sheetSpeeds(belief, proposal.speedsRpm),
                                              sheetDepths(belief, deepest, lengthUnit), stop);
    const learn::SpeedVerdicts speeds = learn::judgeSpeeds(belief, own);
    CutSheet sheet{.tellsSpeedsApart = speeds.toldApart,
                   .avoided = speeds.avoided,
                   .moreToAvoid = speeds.moreToAvoid,
                   .telltaleDepth = speeds.telltaleDepth};
    for (const RowSearch& search : rowSearches(setup, lengthUnit)) {
        const learn::SafeMap map =
            learn::safeMap(belief, search.cutting, speeds.othersRpm,
                           sheetDepths(belief, std::min(deepest, search.deepest), lengthUnit), stop);
        sheet.rows.push_back({search.purpose, sheetCutOf(map, search, lengthUnit)});
    }
    sheet.doubts = sheetDoubts(belief, proposal, sheet.rows);
    return sheet;
}

} // namespace chatter
