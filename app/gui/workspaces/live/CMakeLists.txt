chatter_room(live_workspace WINDOW
    SOURCES alarm.cpp chart_pane.cpp control_bar.cpp cuts_menu.cpp live_detectors.cpp live_workspace.cpp machine_bar.cpp
        program_line.cpp recording_controls.cpp setup_choice.cpp tool_bar.cpp
    PUBLIC chatter::shop chatter::stability_jobs chatter::gui_parts chatter::workspace
    PRIVATE chatter::gui_shop chatter::gui_devices chatter::gui_detectors Qt6::Multimedia)
