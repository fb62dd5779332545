chatter_room(report
    SOURCES pages.cpp report.cpp result_text.cpp
    PUBLIC chatter::engine
    PRIVATE chatter::io chatter::widgets fmt::fmt)
