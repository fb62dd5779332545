// How often the default detector is right on simulated cuts, for each kind of sensor.
#include "tests/core/detect/survey.h"

#include <fmt/core.h>

#include <tuple>

int main() {
    // No constant of the detector was chosen with these seeds in view.
    constexpr std::uint64_t firstSeed = 5001;
    constexpr int cuts = 400;
    fmt::print("{:<14}{:>8}{:>14}{:>8}{:>16}\n", "channels", "right", "false alarms", "missed",
               "alarms in time");
    using enum chatter::test::Told;
    for (const auto& [name, unit, told] : {std::tuple{"all", "", SpeedAndTeeth},
                                           {"acceleration", "m/s2", SpeedAndTeeth},
                                           {"force", "N", SpeedAndTeeth},
                                           {"displacement", "m", SpeedAndTeeth},
                                           {"all, no speed", "", Nothing}}) {
        const chatter::test::SurveyScore score = chatter::test::survey(firstSeed, cuts, unit, told);
        fmt::print("{:<14}{:>6.1f} %{:>14}{:>8}{:>9} of {}\n", name, 100.0 * score.right / score.cuts,
                   score.falseAlarms, score.missed, score.inTime, score.timed);
    }
}
