// Writes chatterscope-cli's manual page from the table of commands, so that the two cannot differ.
#include "app/cli/commands.h"

#include <fstream>

namespace chatter {
namespace {

/// As text for roff, which takes a line that starts with a dot or an apostrophe for a request.
std::string escaped(std::string_view text) {
    std::string result = "\\&";
    for (const char letter : text) {
        if (letter == '\n') {
            result += "\n.br\n\\&";
        } else if (letter == '\\') {
            result += "\\e";
        } else if (letter == '-') {
            result += "\\-";
        } else {
            result += letter;
        }
    }
    return result;
}

void write(const Command& command, std::ostream& page) {
    page << ".SS " << command.name << '\n' << escaped(command.summary) << ".\n";
    for (const Option& option : command.options) {
        page << ".TP\n\\fB" << escaped(option.name) << "\\fR"
             << (option.value.empty() ? "" : " \\fI" + escaped(option.value) + "\\fR")
             << (option.many ? " ..." : "") << (option.required ? " (required)" : "") << '\n'
             << escaped(option.help) << ".\n";
    }
}

constexpr std::string_view opening = R"(.TH CHATTERSCOPE\-CLI 1 "" ChatterScope "User Commands"
.nh
.ad l
.SH NAME
chatterscope\-cli \- find machining chatter, and the spindle speeds that advice it
.SH SYNOPSIS
.B chatterscope\-cli
.I COMMAND
.RI [ OPTIONS ]
.RB [ \-\-json ]
.SH DESCRIPTION
Needs no display.
Results go to standard output, as short text or with
.B \-\-json
as JSON.
Warnings and errors go to standard error.
.SH COMMANDS
)";

constexpr std::string_view closing = R"(.SH EXIT STATUS
0 when done, whatever the verdict; 1 if a file or device failed; 2 for wrong usage.
.SH SEE ALSO
.BR chatterscope (1),
and for JSON fields and addresses
.I /usr/share/doc/chatterscope/docs/command\-line.md
)";

} // namespace
} // namespace chatter

int main(int argc, char** argv) {
    using namespace chatter;
    if (argc != 2) {
        return exitWrongUsage;
    }
    std::ofstream page(argv[1]);
    page << opening;
    for (const Command& command : allCommands()) {
        write(command, page);
    }
    return page << closing << std::flush ? exitDone : exitFailed;
}
