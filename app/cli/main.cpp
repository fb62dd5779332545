#include "app/cli/command_line.h"
#include "app/cli/commands.h"
#include "core/base/abandoned_threads.h"
#include "core/base/platform.h"

int main(int argc, char** argv) {
    chatter::removeUnfinishedFilesOnSignals();
    const int exitCode = chatter::runCommandLine(chatter::allCommands(), argc, argv);
    chatter::exitIfAbandonedThreadsRun(exitCode);
    return exitCode;
}
