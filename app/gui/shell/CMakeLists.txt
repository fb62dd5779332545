chatter_room(gui WINDOW
    SOURCES main_window.cpp welcome_dialog.cpp workspace_table.cpp
    PUBLIC chatter::gui_state chatter::workspace
    PRIVATE chatter::gui_devices chatter::gui_detectors chatter::live_workspace chatter::stability_workspace
        chatter::gui_shop chatter::tools_workspace chatter::tap_workspace chatter::review_workspace)
