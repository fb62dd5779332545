// How often the default detector is right on simulated cuts, for each kind of sensor.
#include "tests/core/detect/survey.h"

#include <fmt/core.h>

int main() {
    // No constant of the detector was chosen with these seeds in view.
    constexpr std::uint64_t firstSeed = 5001;
    constexpr int cuts = 400;
    fmt::print("{:<14}{:>8}{:>14}{:>8}{:>16}\n", "channels", "right", "false alarms", "missed",
               "alarms in time");
    for (const auto& [name, unit] :
         {std::pair{"all", ""}, {"acceleration", "m/s2"}, {"force", "N"}, {"displacement", "m"}}) {
        const chatter::test::SurveyScore score = chatter::test::survey(firstSeed, cuts, unit);
        fmt::print("{:<14}{:>6.1f} %{:>14}{:>8}{:>9} of {}\n", name, 100.0 * score.right / score.cuts,
                   score.falseAlarms, score.missed, score.inTime, score.timed);
    }
}
