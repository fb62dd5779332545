chatter_room(report
    SOURCES gather.cpp pages.cpp report.cpp result_text.cpp
    PUBLIC chatter::review
    PRIVATE chatter::io chatter::widgets fmt::fmt)
