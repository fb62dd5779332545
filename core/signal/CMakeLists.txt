chatter_room(signal
    SOURCES block.cpp channel_choice.cpp fft.cpp
    PUBLIC chatter::base
    PRIVATE PkgConfig::FFTW fmt::fmt)
