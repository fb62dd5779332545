chatter_room(review_workspace QT WINDOW
    SOURCES compare_pane.cpp player.cpp review_commands.cpp review_detectors.cpp review_files.cpp
        review_plots.cpp review_workspace.cpp send_cuts.cpp session_lists.cpp wrapping_list.cpp
    PUBLIC chatter::review_jobs chatter::widgets chatter::workspace
    PRIVATE chatter::recordings chatter::report chatter::gui_parts chatter::gui_devices chatter::gui_detectors
        Qt6::Multimedia)
