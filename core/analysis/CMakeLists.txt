chatter_room(analysis
    SOURCES analysis.cpp choices.cpp method_log.cpp replay.cpp traces.cpp
    PUBLIC chatter::process chatter::session
    PRIVATE chatter::advise chatter::setup_file fmt::fmt)
