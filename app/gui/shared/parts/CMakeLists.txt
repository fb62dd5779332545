chatter_room(gui_parts
    SOURCES banner_text.cpp recent_menu.cpp run_status.cpp setup_menu.cpp
    PUBLIC chatter::widgets
    PRIVATE chatter::setup_file chatter::report chatter::gui_state)
