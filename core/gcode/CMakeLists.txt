chatter_room(gcode
    SOURCES block_layout.cpp program_text.cpp test_passes.cpp test_program.cpp
    PUBLIC chatter::learn
    PRIVATE chatter::wording fmt::fmt)
