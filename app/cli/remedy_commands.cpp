// pitch, variation and damping: searches over the values of a setup.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/stability_options.h"
#include "core/base/error.h"
#include "core/process/keys.h"
#include "core/stability/planning/remedies.h"

#include <fmt/format.h>

namespace chatter {
namespace {

int runPitch(const Arguments& arguments) {
    const Interval speeds = speedRangeOf(arguments);
    const Setup setup = setupOf(arguments);
    const PitchDesign design = designPitch(setup, speeds, solverOf(arguments)).value();
    const double before = design.limitBefore / millimetre;
    const double after = design.limitAfter / millimetre;
    if (arguments.has("--json")) {
        printLine(Json::object({{"pitch_deg", design.pitchesDeg},
                                {"limit_before_mm", before},
                                {"limit_after_mm", after},
                                {"better", design.better},
                                {"assumptions", assumptionsOf(setup)}})
                      .text());
        return exitDone;
    }
    printLine(design.better ? fmt::format("pitch_deg = [{}]", fmt::join(design.pitchesDeg, ", "))
                            : "No other pitches were found that help.");
    printLine(fmt::format("From {:g} to {:g} rpm the lowest limit is {:.3g} mm{}{}.", speeds.low, speeds.high,
                          after, design.better ? fmt::format(", and was {:.3g} mm", before) : "",
                          assumptionsText(setup)));
    return exitDone;
}

int runVariation(const Arguments& arguments) {
    const double speedRpm = positiveNumber(arguments, "--rpm");
    Setup setup = setupOf(arguments);
    if (arguments.has("--acceleration")) {
        setup.machine.acceleration = positiveNumber(arguments, "--acceleration");
    }
    const VariationDesign design = designVariation(setup, speedRpm).value();
    const SpeedVariation& best = design.variation;
    const auto ifAny = [&](double value) { return best.active() ? Json(value) : Json(); };
    if (arguments.has("--json")) {
        printLine(Json::object({{"amplitude_percent", ifAny(std::round(best.amplitude / percent))},
                                {"period_s", ifAny(best.period)},
                                {"acceleration_rpm_per_s", ifAny(best.acceleration(speedRpm))},
                                {"max_acceleration_rpm_per_s", design.mostAcceleration},
                                {"limit_before_mm", design.limitBefore / millimetre},
                                {"limit_after_mm", design.limitAfter / millimetre},
                                {"assumptions", assumptionsOf(setup)}})
                      .text());
    } else if (best.active()) {
        printLine(fmt::format("Swing the speed by ±{:g} % (±{:.0f} rpm) every {:g} s. That needs {:.0f} "
                              "rpm/s, of the {:g} allowed.",
                              best.amplitude / percent, best.amplitude * speedRpm, best.period,
                              best.acceleration(speedRpm), design.mostAcceleration));
        printLine(fmt::format("The limit rises from {:.3g} to {:.3g} mm{}.", design.limitBefore / millimetre,
                              design.limitAfter / millimetre, assumptionsText(setup)));
    } else {
        printLine(fmt::format("No swing within {:g} rpm/s raises the limit of {:.3g} mm{}.",
                              design.mostAcceleration, design.limitBefore / millimetre,
                              assumptionsText(setup)));
    }
    return exitDone;
}

int runDamping(const Arguments& arguments) {
    const OperatingPoint point = pointOf(arguments);
    const Setup setup = setupOf(arguments);
    const double damping = dampingFromQuietCut(setup, point).value();
    warnOfPrediction(setup);
    printLine(arguments.has("--json") ? Json::object({{processDampingKey, damping}}).text()
                                      : fmt::format("{} = {:.3g}", processDampingKey, damping));
    return exitDone;
}

} // namespace

Command pitchCommand() {
    return {"pitch", "Design a cutter's pitches for a range of speeds",
            stabilityOptions({{"--rpm", "A:B", "The spindle speeds from A to B", true}}), runPitch};
}

Command variationCommand() {
    return {"variation",
            "Find the variation of the spindle's speed that allows the deepest cut",
            {setupOption(),
             {"--rpm", "N", "The mean speed", true},
             {"--acceleration", "RPM/S",
              fmt::format("The most that the spindle can do; else the setup's, or {:g}", usualAcceleration)}},
            runVariation};
}

Command dampingCommand() {
    return {"damping",
            "Work out the process damping from the speed at which chatter stops",
            {setupOption(),
             {"--rpm", "N", "The speed at which chatter stopped as the spindle was slowed", true},
             {"--depth", "MM", "The depth of that cut", true}},
            runDamping};
}

} // namespace chatter
