chatter_room(devices
    SOURCES address.cpp open_source.cpp pacer.cpp sources/file_source.cpp sources/hammer_source.cpp
        sources/sim_source.cpp
    PUBLIC chatter::signal
    PRIVATE chatter::io chatter::simulate fmt::fmt Threads::Threads)

target_sources(chatter_devices PRIVATE mqtt/broker_address.cpp mqtt/outbox.cpp mqtt/publisher.cpp)
target_link_libraries(chatter_devices PRIVATE PkgConfig::MOSQUITTO)

target_sources(chatter_devices PRIVATE
    sources/channel_settings.cpp sources/reconnecting.cpp sources/stream_source.cpp
    streams/frame_decoder.cpp streams/line_decoder.cpp streams/rate_check.cpp streams/stream_decoder.cpp
    streams/timeline.cpp transports/find_links.cpp transports/qt_bluetooth.cpp
    transports/asio_links.cpp transports/byte_stream.cpp transports/serial_line.cpp)
target_link_libraries(chatter_devices PRIVATE Boost::headers Qt6::Bluetooth)

target_sources(chatter_devices PRIVATE
    audio/audio_source.cpp audio/audio_thread.cpp audio/loss_finder.cpp
    discovery.cpp ni/daqmx.cpp ni/ni_address.cpp ni/ni_source.cpp)
target_link_libraries(chatter_devices PRIVATE Qt6::Multimedia)

target_sources(chatter_devices PRIVATE
    open_machine.cpp machines/grbl.cpp machines/grbl_report.cpp machines/http_client.cpp machines/line_link.cpp
    machines/linuxcnc.cpp machines/linuxcnc_replies.cpp machines/mtconnect.cpp
    machines/mtconnect_documents.cpp machines/polled_machine.cpp)
target_link_libraries(chatter_devices PRIVATE Qt6::Core)
