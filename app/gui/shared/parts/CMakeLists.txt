chatter_room(gui_parts WINDOW
    SOURCES banner_text.cpp figure_dialog.cpp pane_filler.cpp plot_export.cpp recent_menu.cpp run_status.cpp setup_menu.cpp
    PUBLIC chatter::monitor chatter::widgets
    PRIVATE chatter::setup_file chatter::report chatter::gui_state)
