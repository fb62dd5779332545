chatter_room(analysis
    SOURCES analysis.cpp choices.cpp replay.cpp traces.cpp
    PUBLIC chatter::session
    PRIVATE chatter::setup_file fmt::fmt)
