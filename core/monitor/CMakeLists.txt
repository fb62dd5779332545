chatter_room(monitor
    SOURCES machine_controller.cpp monitor.cpp pre_record_buffer.cpp recorder.cpp source_reader.cpp
        trace_builder.cpp
    PUBLIC chatter::advise chatter::control
    PRIVATE chatter::setup_file chatter::live_jobs fmt::fmt)
