chatter_room(recordings
    SOURCES convert.cpp format_table.cpp
    PUBLIC chatter::formats
    PRIVATE chatter::session fmt::fmt)
