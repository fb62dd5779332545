chatter_room(signal
    SOURCES block.cpp butterworth.cpp channel_choice.cpp envelope.cpp fft.cpp spectrogram.cpp
        spectrum_scale.cpp
    PRIVATE chatter::base PkgConfig::FFTW fmt::fmt)
