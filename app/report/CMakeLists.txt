chatter_room(report WINDOW
    SOURCES card.cpp card_page.cpp chart_figure.cpp chart_tables.cpp pages.cpp report.cpp result_text.cpp shift_text.cpp
        shop_place.cpp
    PUBLIC chatter::learn chatter::review chatter::widgets
    PRIVATE fmt::fmt)
