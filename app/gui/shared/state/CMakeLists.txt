chatter_room(gui_state QT WINDOW
    SOURCES column_memory.cpp detector_memory.cpp device_memory.cpp level_tap.cpp live_run.cpp
        machine_link.cpp material_memory.cpp recording_folder.cpp setup_document.cpp spindle_memory.cpp
        source_choice.cpp view_memory.cpp
    PUBLIC chatter::setup_file chatter::live_jobs chatter::devices Qt6::Widgets
    PRIVATE chatter::widgets)
