chatter_room(dynamics
    SOURCES beam.cpp mode.cpp mode_selection.cpp response_curve.cpp
    PRIVATE chatter::base)
