chatter_room(dynamics SOURCES mode.cpp setup.cpp wheel.cpp PUBLIC chatter::base)
