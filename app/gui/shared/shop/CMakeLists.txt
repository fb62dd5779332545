chatter_room(gui_shop QT WINDOW
    SOURCES cut_choice.cpp shop_link.cpp tool_text.cpp
    PUBLIC chatter::shop_jobs chatter::widgets
    PRIVATE chatter::gui_state chatter::report chatter::stability_jobs)
