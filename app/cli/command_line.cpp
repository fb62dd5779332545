// The only file that includes CLI11, which is slow to compile.
#include "app/cli/command_line.h"

#include "app/cli/console.h"
#include "core/base/error.h"
#include "core/base/version.h"

#include <CLI/CLI.hpp>

namespace chatter {
namespace {

void declare(CLI::App& parser, const Option& option) {
    const bool named = option.name.starts_with('-');
    if (named && option.value.empty()) {
        parser.add_flag(option.name, option.help)->disable_flag_override();
        return;
    }
    CLI::Option* declared = parser.add_option(option.name, CLI::callback_t{}, option.help);
    declared->type_name(option.value)->required(option.required);
    if (option.many) {
        declared->expected(1, -1)->allow_extra_args(!named);
    }
}

Arguments collect(const CLI::App& parser) {
    Arguments arguments;
    for (const CLI::Option* option : parser.get_options()) {
        if (option->count() > 0) {
            arguments.add(option->get_name(), option->results());
        }
    }
    return arguments;
}

int parseAndRun(const std::vector<Command>& commands, int argc, const char* const* argv) {
    CLI::App parser("Finds machining chatter, and the spindle speeds that cure it.", "chatterscope-cli");
    parser.set_version_flag("--version", "chatterscope-cli " + std::string(version()));
    parser.require_subcommand(0, 1);
    std::string names;
    for (const Command& command : commands) {
        CLI::App* subparser = parser.add_subcommand(command.name, command.summary)->group("Commands");
        for (const Option& option : command.options) {
            declare(*subparser, option);
        }
        declare(*subparser, {.name = "--json", .help = "Print the result as JSON"});
        names += (names.empty() ? "" : ", ") + command.name;
    }
    const std::string chooseCommand = "give one of the commands " + names + "; --help explains them";
    try {
        parser.parse(argc, argv);
    } catch (const CLI::Success& request) {
        return parser.exit(request);
    } catch (const CLI::ParseError& failure) {
        const auto chosen = parser.get_subcommands();
        if (chosen.empty() && argc > 1 && argv[1][0] != '-') {
            throw UsageError(std::string(argv[1]) + " is not a command; " + chooseCommand);
        }
        throw UsageError(std::string(failure.what()) + "; " +
                         (chosen.empty() ? chooseCommand
                                         : "see chatterscope-cli " + chosen.front()->get_name() + " --help"));
    }
    for (const Command& command : commands) {
        if (const CLI::App* subparser = parser.get_subcommand(command.name); subparser->parsed()) {
            return command.run(collect(*subparser));
        }
    }
    throw UsageError(chooseCommand);
}

} // namespace

int runCommandLine(const std::vector<Command>& commands, int argc, const char* const* argv) {
    try {
        return parseAndRun(commands, argc, argv);
    } catch (const std::exception& failure) {
        return reportFailure(failure);
    }
}

} // namespace chatter
