chatter_room(live_workspace WINDOW
    SOURCES alarm.cpp chart_pane.cpp control_bar.cpp cuts_menu.cpp live_detectors.cpp live_workspace.cpp machine_bar.cpp
        recording_controls.cpp setup_choice.cpp
    PUBLIC chatter::stability_jobs chatter::gui_parts chatter::workspace
    PRIVATE chatter::gui_devices chatter::gui_detectors Qt6::Multimedia)
