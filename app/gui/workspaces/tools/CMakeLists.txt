chatter_room(tools_workspace QT WINDOW
    SOURCES best_pane.cpp entry_dialog.cpp guide_pane.cpp guide_view.cpp history_pane.cpp machine_editor.cpp
        shop_commands.cpp shop_edits.cpp shop_files.cpp tool_chart.cpp tool_editor.cpp tool_list.cpp
        tools_workspace.cpp
    PUBLIC chatter::gui_shop chatter::job_runner chatter::report chatter::workspace
    PRIVATE chatter::tool_lists chatter::gui_state chatter::gui_parts chatter::gui_devices)
