chatter_room(stability_workspace QT WINDOW
    SOURCES best_cuts_panel.cpp cuts_panel.cpp detail_tabs.cpp point_bar.cpp result_strip.cpp
        sensitivity_panel.cpp stability_workspace.cpp
    PUBLIC chatter::job_runner chatter::widgets chatter::workspace
    PRIVATE chatter::setup_file chatter::stability_jobs chatter::gui_state chatter::gui_parts)
