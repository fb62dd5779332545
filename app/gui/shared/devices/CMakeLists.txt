chatter_room(gui_devices QT WINDOW
    SOURCES address_form.cpp channel_table.cpp import_dialog.cpp machine_dialog.cpp machine_text.cpp
        microphone_dialog.cpp microphone_drawing.cpp microphone_verdict.cpp source_dialog.cpp source_menu.cpp
    PUBLIC chatter::job_runner chatter::gui_state
    PRIVATE chatter::recordings chatter::gui_parts)
