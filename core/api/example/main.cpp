// Usage: chatterscope-example SETUP RECORDING RPM
// Says whether a recorded cut chatters, and how deep the setup's chart allows at that speed.
#include <chatterscope/detect.h>
#include <chatterscope/stability.h>

#include <iostream>

int main(int argc, char** argv) {
    using namespace chatterscope;
    if (argc != 4) {
        std::cerr << "Usage: chatterscope-example SETUP RECORDING RPM\n";
        return 2;
    }
    try {
        DetectOptions options;
        options.setup = Setup::load(argv[1]);
        options.speedRpm = std::stod(argv[3]);
        const Detection cut = detect(argv[2], options);
        if (cut.verdict == Verdict::Chatter && !cut.speedsRpm.empty()) {
            std::cout << "Chatter; try " << cut.speedsRpm.front() << " rpm\n";
        } else if (cut.adviceCode == "speed-will-not-cure") {
            std::cout << "Chatter; speed will not cure it\n";
        } else {
            std::cout << "No other speed is advised\n";
        }

        const double rpm = *options.speedRpm;
        const Chart chart = solveChart(*options.setup, {rpm, rpm, 1}, {0.01, 10.0, 1000});
        double deepestMm = 0.0;
        for (std::size_t i = 0; i < chart.depthsMm.size() && chart.cells[0][i] == Stability::Stable; ++i) {
            deepestMm = chart.depthsMm[i];
        }
        std::cout << "Stable up to " << deepestMm << " mm\n";
    } catch (const std::exception& failure) {
        std::cerr << failure.what() << '\n';
        return 1;
    }
}
