chatter_room(calibrate
    SOURCES calibration.cpp cut_list.cpp measure_cuts.cpp profile_file.cpp replay.cpp score.cpp
        stretch_tally.cpp
    PUBLIC chatter::detect
    PRIVATE chatter::recordings chatter::analysis tomlplusplus::tomlplusplus fmt::fmt)
