chatter_room(devices
    SOURCES address.cpp open_source.cpp pacer.cpp sources/file_source.cpp sources/sim_source.cpp
    PUBLIC chatter::signal
    PRIVATE chatter::io chatter::simulate fmt::fmt Threads::Threads)
