chatter_room(gui_parts WINDOW
    SOURCES banner_text.cpp card_output.cpp figure_dialog.cpp job_dialog.cpp pane_filler.cpp plot_export.cpp recent_menu.cpp run_status.cpp setup_menu.cpp
        test_program_dialog.cpp
    PUBLIC chatter::monitor chatter::widgets
    PRIVATE chatter::gcode chatter::job_runner chatter::setup_file chatter::report chatter::gui_state Qt6::PrintSupport)
