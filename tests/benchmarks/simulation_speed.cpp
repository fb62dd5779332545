// How many times faster than real time a cut is simulated, with noise and all channels.
#include "core/setup_file/setup_file.h"
#include "core/simulate/simulation.h"

#include <fmt/core.h>

#include <ctime>

int main() {
    using namespace chatter;
    constexpr int seconds = 100;
    const CutPlan plan{.speedRpm = 3000.0, .depth = 1.5e-3};
    for (const char* example : {"turning-two-modes", "milling-4-flutes"}) {
        Simulation simulation(loadSetup(example), plan);
        const std::clock_t start = std::clock();
        for (int block = 0; block < 100 * seconds; ++block) {
            simulation.next(static_cast<std::size_t>(plan.rateHz / 100));
        }
        const double used = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        fmt::print("simulation of {}: {:.0f} times real time\n", example, seconds / used);
    }
}
