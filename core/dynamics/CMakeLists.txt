chatter_room(dynamics
    SOURCES mode.cpp response_curve.cpp
    PRIVATE chatter::base)
