#include "app/cli/command_line.h"
#include "app/cli/commands.h"

int main(int argc, char** argv) {
    return chatter::runCommandLine(chatter::allCommands(), argc, argv);
}
