chatter_room(monitor
    SOURCES machine_controller.cpp monitor.cpp pre_record_buffer.cpp recorder.cpp run_settings.cpp
        scope_filter.cpp source_reader.cpp speed_check.cpp trace_builder.cpp
    PUBLIC chatter::advise chatter::control chatter::analysis
    PRIVATE chatter::setup_file fmt::fmt)
