// learn: the chance of a stable cut, from a setup and the cuts that were made with it.
#include "app/cli/chart_output.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/in_unit.h"
#include "app/cli/json.h"
#include "app/cli/mode_listing.h"
#include "app/cli/picture_options.h"
#include "app/cli/stability_options.h"
#include "app/report/chart_figure.h"
#include "core/base/error.h"
#include "core/formats/output_file.h"
#include "core/learn/doubts.h"
#include "core/learn/proposal.h"
#include "core/setup_file/setup_notes.h"
#include "core/setup_file/test_cuts_file.h"
#include "core/stability/planning/cut_plan.h"
#include "core/wording/learn.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

Json chanceJson(std::optional<double> chance) {
    return inUnit(chance, 1.0, 4);
}

Json proposedJson(const Setup& setup, const std::optional<ProposedCut>& proposed) {
    if (!proposed) {
        return {};
    }
    const ProgrammedCut cut = programmedCut(setup, proposed->point);
    return Json::object({{"rpm", inUnit(cut.speedRpm)},
                         {"depth_mm", inUnit(proposed->point.depth, millimetre)},
                         {"p_stable", chanceJson(proposed->chance)},
                         {"width_mm", inUnit(cut.width, millimetre)},
                         {"feed_mm_per_min", inUnit(cut.feed, mmPerMinute)},
                         {"removal_cm3_per_min", inUnit(proposed->load.removalRate, cubicCmAMinute)}});
}

std::string proposedText(const Setup& setup, const ProposedCut& proposed) {
    const ProgrammedCut cut = programmedCut(setup, proposed.point);
    return fmt::format("{:g} rpm{}, {:.4g} mm deep{}: {:.0f} % likely to be stable", cut.speedRpm,
                       cut.feed ? fmt::format(", {:.0f} mm/min", *cut.feed / mmPerMinute) : "",
                       cut.depth / millimetre,
                       cut.width ? fmt::format(", {:.4g} mm wide", *cut.width / millimetre) : "",
                       std::floor(proposed.chance / percent));
}

struct Lesson {
    Proposal proposal;
    std::vector<Observation> asked;
    std::vector<double> chances; ///< of those
    std::vector<std::string> warnings;
};

void printLessonJson(const Belief& belief, const Lesson& lesson) {
    const Setup& setup = belief.setup();
    const auto all = [](const auto& items, const auto& toJson) {
        std::vector<Json> list;
        std::ranges::transform(items, std::back_inserter(list), toJson);
        return list;
    };
    const auto ofCut = [&](const ProposedCut& cut) { return proposedJson(setup, cut); };
    printLine(Json::object({{"best", proposedJson(setup, lesson.proposal.best)},
                            {"next", proposedJson(setup, lesson.proposal.next)},
                            {"others", all(lesson.proposal.others, ofCut)},
                            {"p_stable", all(lesson.chances, chanceJson)},
                            {"modes", all(belief.modes(),
                                          [](const Mode& mode) { return listedModeJson(mode, "learnt"); })},
                            {"cutting_factor", inUnit(belief.fit().cuttingFactor, 1.0, 3)},
                            {"cuts_learnt", belief.learntCount()},
                            {"cuts_p_stable", all(belief.fit().chances, chanceJson)},
                            {"contradicted", isContradicted(belief)},
                            {"warnings", lesson.warnings},
                            {"assumptions", assumptionsOf(setup)}})
                  .text());
}

void printLesson(const Belief& belief, const Lesson& lesson) {
    const Setup& setup = belief.setup();
    printLine(fmt::format("Learnt from {}{}.", english(say::countOfCuts(belief.learntCount())),
                          assumptionsText(setup)));
    if (const std::optional<ProposedCut>& best = lesson.proposal.best) {
        printLine("Best cut: " + proposedText(setup, *best));
        printLine(lesson.proposal.next ? "Try next: " + proposedText(setup, *lesson.proposal.next)
                                       : english(say::noTestIsWorthIt()));
    }
    for (const Mode& mode : belief.modes()) {
        printLine(listedModeText(mode, "learnt"));
    }
    for (std::size_t row = 0; row < lesson.asked.size(); ++row) {
        printLine(fmt::format("{:g} rpm, {:g} mm: {:.0f} %", lesson.asked[row].speedRpm.value(),
                              lesson.asked[row].depth.value() / millimetre,
                              std::floor(lesson.chances[row] / percent)));
    }
}

int runLearn(const Arguments& arguments) {
    ProposalRange range;
    if (arguments.has("--rpm")) {
        range.speedsRpm = speedRangeOf(arguments);
    }
    if (arguments.has("--max-depth")) {
        range.deepest = positiveNumber(arguments, "--max-depth") * millimetre;
    }
    const std::optional<std::string> out = arguments.text("--out");
    const std::optional<PictureFormat> format = out ? chartFormatOf(*out) : std::nullopt;
    const PictureLook look = pictureLookOf(arguments, format.has_value());
    const LearningOptions options{static_cast<std::uint64_t>(arguments.wholeNumber("--seed").value_or(1))};
    NotedSetup loaded = loadNotedSetup(arguments.text("SETUP").value());
    if (const std::optional<std::string> file = arguments.text("--cuts")) {
        loaded.notes.cuts = loadTestCuts(*file, TableRows::Any);
    }
    Lesson lesson;
    if (const std::optional<std::string> file = arguments.text("--predict")) {
        lesson.asked = loadPlannedCuts(*file);
    }
    std::optional<OutputFile> file;
    if (out) {
        for (const std::string_view input : {"--cuts", "--predict"}) {
            refuseToOverwrite("--out", *out, arguments.text(input).value_or(""));
        }
        file.emplace(*out);
    }

    const Belief belief(loaded.setup, std::move(loaded.notes.cuts), options);
    lesson.proposal = propose(belief, range);
    if (!lesson.proposal.best) {
        throw UsageError(lesson.proposal.doubts.front());
    }
    lesson.chances = belief.chancesOf(lesson.asked);
    for (const std::vector<Message>& doubts : {doubtsAbout(belief), lesson.proposal.doubts}) {
        std::ranges::transform(doubts, std::back_inserter(lesson.warnings), english);
    }
    if (file) {
        const ChartGrid grid = learntGrid(belief, lesson.proposal, range.deepest);
        if (format && grid.speedsRpm.step() <= 0.0) {
            throw UsageError("a picture needs a range of speeds; widen --rpm, or write a .csv");
        }
        writeChart(*file, learntFigure(belief, lesson.proposal, grid).value(), format, look, true);
    }
    std::ranges::for_each(lesson.warnings, printWarning);
    (arguments.has("--json") ? printLessonJson : printLesson)(belief, lesson);
    return exitDone;
}

} // namespace

Command learnCommand() {
    return {"learn", "Learn the chance of a stable cut from cuts that were made",
            withPictureOptions(
                {setupOption(),
                 {"--cuts", "F.csv",
                  "The cuts and how they went, in place of the setup's own; it may have no rows"},
                 {"--rpm", "A:B", "Propose speeds from A to B, as far as machine and material allow"},
                 {"--max-depth", "MM", "Propose no deeper cut; the default is the flute length"},
                 {"--predict", "G.csv", "Give the chance for each row of this table of rpm and depth_mm"},
                 {"--out", "F", "Write the chart of chances: .png, .svg, .pdf or .csv"},
                 {"--seed", "N", "Of the random draws; the default is 1"}}),
            runLearn};
}

} // namespace chatter
