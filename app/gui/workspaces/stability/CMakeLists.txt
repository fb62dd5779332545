chatter_room(stability_workspace QT WINDOW
    SOURCES best_cuts_panel.cpp coefficient_dialog.cpp cuts_panel.cpp detail_tabs.cpp forces_pane.cpp
        improve_panel.cpp point_bar.cpp result_strip.cpp search_card.cpp sensitivity_panel.cpp
        stability_workspace.cpp width_pane.cpp
    PUBLIC chatter::job_runner chatter::widgets chatter::workspace
    PRIVATE chatter::setup_file chatter::stability_jobs chatter::gui_state chatter::gui_parts)
