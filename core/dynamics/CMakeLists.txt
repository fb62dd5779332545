chatter_room(dynamics SOURCES mode.cpp setup.cpp PUBLIC chatter::base)
