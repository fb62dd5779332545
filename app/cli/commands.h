// The table of commands. Each is made in a file of its own.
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
Command simulateCommand();
Command tapCommand();
Command devicesCommand();
Command monitorCommand();
Command convertCommand();
Command reportCommand();

/// In the order of the help text.
inline std::vector<Command> allCommands() {
    return {
        infoCommand(),    detectCommand(),  trainCommand(),    scoreCommand(), pointCommand(),
        limitCommand(),   chartCommand(),   simulateCommand(), tapCommand(),   devicesCommand(),
        monitorCommand(), convertCommand(), reportCommand(),
    };
}

} // namespace chatter
