// train: fits a detector to labelled cuts, and saves the profile.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/cut_list_options.h"
#include "app/cli/features_file.h"
#include "app/cli/json.h"
#include "app/cli/method_options.h"
#include "app/cli/recording_input.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/calibrate/calibration.h"
#include "core/calibrate/profile_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

int countOf(const Confusion& confusion) {
    return confusion.hits + confusion.misses + confusion.falseAlarms + confusion.quiet;
}

std::optional<double> accuracyOf(const Confusion& confusion) {
    const double count = countOf(confusion);
    return count > 0.0 ? std::optional((confusion.hits + confusion.quiet) / count) : std::nullopt;
}

void printTrainText(const Calibration& calibration, const DetectorMethod& method, const std::string& out) {
    const Confusion& confusion = calibration.crossValidated;
    if (const std::optional<double> accuracy = accuracyOf(confusion)) {
        printLine(fmt::format("Cross-validated accuracy {:.0f} %: {} of {} cuts right", *accuracy / percent,
                              confusion.hits + confusion.quiet, countOf(confusion)));
        printLine("                     alarm  no alarm");
        printLine(fmt::format("  labelled chatter {:7} {:9}", confusion.hits, confusion.misses));
        printLine(fmt::format("  labelled stable  {:7} {:9}", confusion.falseAlarms, confusion.quiet));
    } else {
        printLine("No cross-validated accuracy: that takes two cuts of each class");
    }
    printLine(fmt::format("Saved in {} for {}:", out, method.name));
    for (const auto& [key, value] : calibration.tuning) {
        printLine(fmt::format("  {} = {:.4g}", key, value));
    }
}

void printTrainJson(const Calibration& calibration, const DetectorMethod& method, const std::string& out) {
    const Confusion& confusion = calibration.crossValidated;
    const Json::Members settings(calibration.tuning.begin(), calibration.tuning.end());
    printLine(Json::object({{"file", out},
                            {"method", method.name},
                            {"accuracy", accuracyOf(confusion)},
                            {"cuts", countOf(confusion)},
                            {"confusion", Json::object({{"hits", confusion.hits},
                                                        {"misses", confusion.misses},
                                                        {"false_alarms", confusion.falseAlarms},
                                                        {"quiet", confusion.quiet}})},
                            {"settings", Json::object(settings)},
                            {"warnings", calibration.warnings}})
                  .text());
}

int runTrain(const Arguments& arguments) {
    const std::vector<DetectorChoice> choices = chosenMethods(arguments);
    if (choices.size() > 1) {
        throw UsageError("train takes one --method at a time; one profile can hold them all");
    }
    const DetectorMethod& method = detectorMethod(choices.front().method);
    requireTrainable(method);
    const std::string list = arguments.text("LIST").value();
    const std::string out = arguments.text("--out").value();
    refuseToOverwrite("--out", out, list);
    std::vector<LabelledCut> cuts = loadCutList(list);
    for (LabelledCut& cut : cuts) {
        refuseToOverwrite("--out", out, cut.file);
        completeCut(cut, choices.front(), readOptions(arguments));
    }
    Profile profile = chosenProfile(arguments, choices, profileToExtend(out));

    const Calibration calibration = [&] {
        ProgressLine progress(list);
        const auto show = [&](double part) { progress.show(part); };
        return calibrate(measureCuts(cuts, method, profile, {}, show).value(), method, profile);
    }();
    std::ranges::for_each(calibration.warnings, printWarning);
    profile[std::string(method.name)] = calibration.tuning;
    saveProfile(profile, out);
    (arguments.has("--json") ? printTrainJson : printTrainText)(calibration, method, out);
    return exitDone;
}

} // namespace

Command trainCommand() {
    std::vector<Option> options{
        cutListOption(),
        {"--method", "M", "The detector to train" + methodsHelp(true), true},
        {"--out", "F.toml", "The profile to write; what it holds for other methods stays", true},
        rateOption(),
        groupOption(),
        columnsOption()};
    // The threshold is what training finds.
    std::ranges::copy_if(tuningOptions(), std::back_inserter(options),
                         [](const Option& option) { return option.name != "--threshold"; });
    return {"train", "Fit a detector's thresholds or weights to labelled cuts", std::move(options), runTrain};
}

} // namespace chatter
