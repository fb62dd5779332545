// test-program: the next test cuts as G-code.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/in_unit.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/output_file.h"
#include "core/gcode/test_program.h"
#include "core/setup_file/setup_notes.h"
#include "core/setup_file/test_cuts_file.h"
#include "core/shop/tool_entry.h"
#include "core/stability/planning/cut_plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

Stock stockOf(const Arguments& arguments) {
    const std::string given = arguments.text("--stock").value();
    std::vector<double> sides;
    for (const std::string_view part : split(given, ':')) {
        sides.push_back(parseNumber(part).value_or(0.0) * millimetre);
    }
    const auto isSide = [](double side) { return side >= stockSides.low && side <= stockSides.high; };
    if (sides.size() != 3 || !std::ranges::all_of(sides, isSide)) {
        throw UsageError(fmt::format("--stock {}: give the block's length, width and height in mm, such as "
                                     "150:60:40, each from {:g} to {:g}",
                                     given, stockSides.low / millimetre, stockSides.high / millimetre));
    }
    return {sides[0], sides[1], sides[2]};
}

std::optional<int> countUpTo(const Arguments& arguments, std::string_view name, int most) {
    const std::optional<int> count = arguments.wholeNumber(name, most);
    if (count && *count < 1) {
        throw UsageError(fmt::format("{} {}: give a whole number from 1 to {}", name, *count, most));
    }
    return count;
}

TestProgramRequest programRequestOf(const Arguments& arguments) {
    TestProgramRequest request;
    request.stock = stockOf(arguments);
    request.passes = countUpTo(arguments, "--passes", maxTestPasses).value_or(usualTestPasses);
    request.toolNumber = countUpTo(arguments, "--tool-number", maxToolNumber);
    const std::string units = arguments.text("--units").value_or("mm");
    if (units != "mm" && units != "inch") {
        throw UsageError(fmt::format("--units {}: give mm or inch", units));
    }
    request.inches = units == "inch";
    if (arguments.has("--rpm")) {
        request.speedsRpm = speedRangeOf(arguments);
    }
    if (arguments.has("--max-depth")) {
        request.deepest = positiveNumber(arguments, "--max-depth") * millimetre;
    }
    request.seed = static_cast<std::uint64_t>(arguments.wholeNumber("--seed").value_or(1));
    return request;
}

Json passJson(const Setup& setup, const PlacedPass& pass) {
    return Json::object({{"rpm", inUnit(pass.stroke.speedRpm)},
                         {"depth_mm", inUnit(pass.cut.point.depth, millimetre)},
                         {"width_mm", inUnit(programmedCut(setup, pass.cut.point).width, millimetre)},
                         {"feed_mm_per_min", inUnit(pass.stroke.feed, mmPerMinute)},
                         {"p_stable", inUnit(pass.cut.chance, 1.0, 4)},
                         {"y_mm", inUnit(pass.stroke.y, millimetre)},
                         {"clearing_cuts", pass.clearing.size()}});
}

void printPasses(const TestProgram& program, bool inches) {
    const double unit = inches ? inch : millimetre;
    for (std::size_t index = 0; index < program.passes.size(); ++index) {
        const PlacedPass& pass = program.passes[index];
        printLine(fmt::format(
            "Pass {0}: {1:g} rpm, {2:.4g} {4}/min, {3:.4g} {4} deep: {5:.0f} % likely to be stable{6}",
            index + 1, pass.stroke.speedRpm, pass.stroke.feed * secondsPerMinute / unit,
            pass.cut.point.depth / unit, inches ? "in" : "mm", std::floor(pass.cut.chance / percent),
            pass.clearing.empty() ? "" : "; then light cuts clear its step"));
    }
}

int runTestProgram(const Arguments& arguments) {
    const TestProgramRequest request = programRequestOf(arguments);
    const std::string out = arguments.text("--out").value();
    for (const std::string_view input : {"SETUP", "--cuts"}) {
        refuseToOverwrite("--out", out, arguments.text(input).value_or(""));
    }
    NotedSetup loaded = loadNotedSetup(arguments.text("SETUP").value());
    if (const std::optional<std::string> file = arguments.text("--cuts")) {
        loaded.notes.cuts = loadTestCuts(*file, TableRows::Any);
    }
    OutputFile file(out);
    const TestProgram program = planTestProgram(loaded.setup, std::move(loaded.notes.cuts), request);
    file.write(program.text);
    file.commit();

    std::vector<std::string> warnings;
    std::ranges::transform(program.warnings, std::back_inserter(warnings), english);
    std::ranges::for_each(warnings, printWarning);
    if (arguments.has("--json")) {
        std::vector<Json> passes;
        for (const PlacedPass& pass : program.passes) {
            passes.push_back(passJson(loaded.setup, pass));
        }
        printLine(Json::object({{"file", out},
                                {"units", request.inches ? "inch" : "mm"},
                                {"passes", passes},
                                {"proving", program.proving},
                                {"deepest_mm", inUnit(program.deepest, millimetre)},
                                {"warnings", warnings},
                                {"assumptions", assumptionsOf(loaded.setup)}})
                      .text());
    } else {
        printPasses(program, request.inches);
        printLine(fmt::format("Wrote {}{}. Check it before you run it.", out, assumptionsText(loaded.setup)));
    }
    return exitDone;
}

} // namespace

Command testProgramCommand() {
    return {
        "test-program",
        "Write the next test cuts as G-code, for you to check and run",
        {setupOption(),
         {"--stock", "L:W:H", "The block's length along the passes, its width and its height, in mm", true},
         {"--out", "F.ngc", "The program to write", true},
         {"--cuts", "F.csv", "The cuts made so far, in place of the setup's own; it may have no rows"},
         {"--passes", "N", "At most this many test passes; the default is 3"},
         {"--units", "UNIT", "Of the program: mm (G21, the default) or inch (G20)"},
         {"--tool-number", "N", "Change to this tool, and use its length offset"},
         {"--rpm", "A:B", "Use speeds from A to B, as far as machine and material allow"},
         {"--max-depth", "MM", "Make no deeper test pass"},
         {"--seed", "N", "Of the random draws; the default is 1"}},
        runTestProgram};
}

} // namespace chatter
