#include "app/cli/shift_options.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <fmt/core.h>

namespace chatter {

std::vector<Option> withShiftOptions(std::vector<Option> options) {
    options.push_back(
        {"--record-only", "cuts|chatter", "Keep only these samples, and the seconds around them"});
    options.push_back({"--job", "TEXT", "The job that the run is filed under"});
    options.push_back({"--part", "TEXT", "The part that is cut"});
    options.push_back({"--operator", "TEXT", "Who runs the machine"});
    return options;
}

JobDetails jobOf(const Arguments& arguments) {
    const auto given = [&](std::string_view name) {
        return toUtf8(trimmed(arguments.text(name).value_or("")));
    };
    return {.job = given("--job"), .part = given("--part"), .operatorName = given("--operator")};
}

RecordingScope recordingScopeOf(const Arguments& arguments) {
    const std::optional<std::string> word = arguments.text("--record-only");
    if (!word) {
        return RecordingScope::Everything;
    }
    if (*word != "cuts" && *word != "chatter") {
        throw UsageError(fmt::format("--record-only takes cuts or chatter, not \"{}\"", *word));
    }
    if (!arguments.has("--record")) {
        throw UsageError("--record-only needs a session to record into; add --record F.chatter");
    }
    return *word == "cuts" ? RecordingScope::Cuts : RecordingScope::Chatter;
}

} // namespace chatter
