// The table of commands.
#pragma once

#include "app/cli/command.h"

namespace chatter {

Command infoCommand();
Command detectCommand();
Command trainCommand();
Command scoreCommand();
Command pointCommand();
Command limitCommand();
Command chartCommand();
Command bestCommand();
Command learnCommand();
Command testProgramCommand();
Command cardCommand();
Command forcesCommand();
Command coefficientsCommand();
Command pitchCommand();
Command variationCommand();
Command dampingCommand();
Command simulateCommand();
Command tapCommand();
Command modesCommand();
Command devicesCommand();
Command monitorCommand();
Command convertCommand();
Command reportCommand();
Command shopCommand();

/// In the order of the help text.
inline std::vector<Command> allCommands() {
    return {
        infoCommand(),    detectCommand(),   trainCommand(),        scoreCommand(), pointCommand(),
        limitCommand(),   chartCommand(),    bestCommand(),         learnCommand(), testProgramCommand(),
        cardCommand(),    forcesCommand(),   coefficientsCommand(), pitchCommand(), variationCommand(),
        dampingCommand(), simulateCommand(), tapCommand(),          modesCommand(), devicesCommand(),
        monitorCommand(), convertCommand(),  reportCommand(),       shopCommand(),
    };
}

} // namespace chatter
