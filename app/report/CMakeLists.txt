chatter_room(report WINDOW
    SOURCES chart_figure.cpp chart_tables.cpp pages.cpp report.cpp result_text.cpp
    PUBLIC chatter::learn chatter::review chatter::widgets
    PRIVATE fmt::fmt)
