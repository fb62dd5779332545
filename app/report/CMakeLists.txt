chatter_room(report WINDOW
    SOURCES pages.cpp report.cpp result_text.cpp
    PUBLIC chatter::review
    PRIVATE chatter::widgets fmt::fmt)
