chatter_room(devices
    SOURCES address.cpp discovery.cpp open_machine.cpp open_source.cpp pacer.cpp
        audio/audio_source.cpp audio/audio_thread.cpp audio/loss_finder.cpp audio/pulse_input.cpp
        machines/grbl.cpp machines/grbl_report.cpp machines/http_client.cpp machines/line_link.cpp
        machines/linuxcnc.cpp machines/linuxcnc_replies.cpp machines/mtconnect.cpp
        machines/mtconnect_documents.cpp machines/polled_machine.cpp
        mqtt/broker_address.cpp mqtt/outbox.cpp mqtt/publisher.cpp
        ni/daqmx.cpp ni/ni_address.cpp ni/ni_source.cpp
        sources/channel_settings.cpp sources/file_source.cpp sources/hammer_source.cpp
        sources/reconnecting.cpp sources/sim_source.cpp sources/stream_source.cpp
        streams/frame_decoder.cpp streams/line_decoder.cpp streams/rate_check.cpp streams/stream_decoder.cpp
        streams/timeline.cpp
        transports/asio_links.cpp transports/byte_stream.cpp transports/host_and_port.cpp
        transports/qt_bluetooth.cpp transports/system_ports_posix.cpp
    PUBLIC chatter::monitor
    PRIVATE chatter::simulate chatter::setup_file chatter::recordings Boost::headers PkgConfig::MOSQUITTO
        PkgConfig::PULSE Qt6::Bluetooth Qt6::Core Qt6::Multimedia fmt::fmt)
# It includes the kernel's termios, which clashes with the C library's.
set_source_files_properties(transports/system_ports_posix.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
