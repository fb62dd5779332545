chatter_room(dynamics SOURCES cutter.cpp materials.cpp mode.cpp setup.cpp structure_edit.cpp wheel.cpp PUBLIC chatter::base)
