chatter_room(cli
    SOURCES
        command.cpp command_line.cpp console.cpp json.cpp recording_input.cpp
        info_command.cpp
    PRIVATE chatter::io CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
# These run once, and their libraries compile several times faster unoptimised.
set_source_files_properties(command_line.cpp json.cpp PROPERTIES COMPILE_OPTIONS -O0)

chatter_program(chatterscope-cli main.cpp chatter::cli)
