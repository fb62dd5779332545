#include "app/cli/stability_options.h"

#include "app/cli/console.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/process/engagement.h"
#include "core/process/predicted_modes.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chip/frequency_model.h"
#include "core/stability/planning/width.h"
#include "core/stability/solvable_speed.h"
#include "core/wording/setup.h"
#include "core/wording/stability.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

std::string solverNames() {
    std::vector<std::string_view> names(solverTable().size());
    std::ranges::transform(solverTable(), names.begin(), &SolverInfo::name);
    return fmt::format("{}", fmt::join(names, ", "));
}

} // namespace

Option setupOption() {
    return {.name = "SETUP", .help = "A setup file, or the name of an example", .required = true};
}

std::vector<Option> stabilityOptions(std::vector<Option> own) {
    own.insert(own.begin(), setupOption());
    own.push_back(
        {"--solver", "S", "The method: " + solverNames() + "; the default is exact where it applies"});
    own.push_back(
        {"--harmonics", "N",
         fmt::format("Of the multi-frequency solver, 0 to {}; by default it chooses", maxHarmonics)});
    return own;
}

Setup setupOf(const Arguments& arguments) {
    return loadSetup(arguments.text("SETUP").value());
}

SolverChoice solverOf(const Arguments& arguments) {
    SolverChoice choice{.harmonics = arguments.wholeNumber("--harmonics", maxHarmonics)};
    if (const std::optional<std::string> name = arguments.text("--solver")) {
        const auto found = std::ranges::find(solverTable(), *name, &SolverInfo::name);
        if (found == solverTable().end()) {
            throw UsageError(fmt::format("--solver takes one of {}, not \"{}\"", solverNames(), *name));
        }
        choice.solver = found->solver;
    }
    if (choice.harmonics) {
        choice.solver = choice.solver.value_or(Solver::MultiFrequency);
        if (choice.solver != Solver::MultiFrequency) {
            throw UsageError("--harmonics is for --solver multi-frequency only; leave it out");
        }
    }
    return choice;
}

double positiveNumber(const Arguments& arguments, std::string_view name) {
    const double value = arguments.number(name).value();
    if (value <= 0.0) {
        throw UsageError(fmt::format("{} must be above 0, not {:g}", name, value));
    }
    return value;
}

OperatingPoint pointOf(const Arguments& arguments) {
    const double depth = positiveNumber(arguments, "--depth") * millimetre;
    return {positiveNumber(arguments, "--rpm"), depth};
}

std::unique_ptr<Model> modelOf(const Setup& setup, const Arguments& arguments) {
    return arguments.has("--at-depth")
               ? makeWidthModel(setup, positiveNumber(arguments, "--at-depth") * millimetre,
                                solverOf(arguments))
               : makeModel(setup, solverOf(arguments));
}

std::vector<std::string> assumptionsOf(const Setup& setup) {
    std::vector<std::string> all;
    if (assumesStraightTeeth(setup)) {
        all.push_back(english(say::straightTeethAssumed()));
    }
    if (borrowsExampleModes(setup)) {
        all.push_back(english(say::exampleModesAssumed()));
    }
    if (hasPredictedModes(setup)) {
        all.push_back(english(say::predictedModesAssumed()));
    }
    return all;
}

std::string assumptionsText(const Setup& setup) {
    const std::vector<std::string> all = assumptionsOf(setup);
    return all.empty() ? std::string() : fmt::format(" ({})", fmt::join(all, "; "));
}

void warnOfPrediction(const Setup& setup) {
    if (hasPredictedModes(setup)) {
        printWarning(english(say::predictedModesWarning()));
    }
}

GridAxis gridAxisOf(const Arguments& arguments, std::string_view name, double toSi) {
    const std::string given = arguments.text(name).value();
    const auto refuse = [&](std::string_view cause) {
        return UsageError(fmt::format("{} {}: {}", name, given, cause));
    };
    constexpr std::string_view form = "give A:B:N for N values from A to B, such as 10:50:41, or one value";
    std::vector<double> numbers;
    for (const std::string_view part : split(given, ':')) {
        const std::optional<double> number = parseNumber(part);
        if (!number) {
            throw refuse(form);
        }
        numbers.push_back(*number);
    }
    if (numbers.size() == 1) {
        numbers = {numbers[0], numbers[0], 1.0};
    }
    if (numbers.size() != 3) {
        throw refuse(form);
    }
    const double count = numbers[2];
    if (count < 1.0 || count > static_cast<double>(maxGridSide) || count != std::floor(count)) {
        throw refuse(fmt::format("N must be a whole number from 1 to the limit of {}", maxGridSide));
    }
    if (numbers[0] < 0.0 || numbers[1] < numbers[0]) {
        throw refuse("give the lower end first, and no value below 0");
    }
    return {numbers[0] * toSi, numbers[1] * toSi, static_cast<std::size_t>(count)};
}

GridAxis speedsOf(const Arguments& arguments) {
    const GridAxis speeds = gridAxisOf(arguments, "--rpm");
    if (speeds.first <= 0.0) {
        throw UsageError("--rpm must start above 0");
    }
    return speeds;
}

Interval speedRangeOf(const Arguments& arguments) {
    const std::string given = arguments.text("--rpm").value();
    const std::vector<std::string_view> parts = split(given, ':');
    const Interval range{parts.empty() ? 0.0 : parseNumber(parts.front()).value_or(0.0),
                         parts.empty() ? 0.0 : parseNumber(parts.back()).value_or(0.0)};
    if (parts.size() > 2 || !solvableSpeed(range.low) || !solvableSpeed(range.high) ||
        range.high < range.low) {
        throw UsageError(fmt::format(
            "--rpm {}: give A:B for the speeds from A up to B, such as 4000:6000, within {:g} to {:.0f}",
            given, solvableRpm.low, solvableRpm.high));
    }
    return range;
}

} // namespace chatter
