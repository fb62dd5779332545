chatter_room(tap_workspace QT WINDOW
    SOURCES hit_plots.cpp response_pane.cpp ring_panes.cpp tap_files.cpp tap_panes.cpp tap_questions.cpp
        tap_settings_form.cpp tap_workspace.cpp
    PUBLIC chatter::tap_jobs chatter::workspace
    PRIVATE chatter::gui_parts chatter::gui_devices)
