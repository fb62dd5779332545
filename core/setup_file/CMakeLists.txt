chatter_room(setup_file
    SOURCES modes_into_file.cpp response_files.cpp setup_file.cpp setup_notes.cpp setup_parser.cpp
        setup_writer.cpp test_cuts_file.cpp toml_values.cpp
    PUBLIC chatter::process
    PRIVATE chatter::formats tomlplusplus::tomlplusplus fmt::fmt)
include(examples.cmake)
