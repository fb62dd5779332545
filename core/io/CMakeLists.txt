chatter_room(io
    SOURCES
        channel_range.cpp csv_cell.cpp csv_writer.cpp formats.cpp input_file.cpp output_file.cpp
        sample_rate.cpp sound_reader.cpp wav_writer.cpp
        text/text_reader.cpp
    PUBLIC chatter::signal
    PRIVATE PkgConfig::SNDFILE fmt::fmt)
