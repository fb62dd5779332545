chatter_room(dynamics SOURCES cutter.cpp materials.cpp mode.cpp response_curve.cpp setup.cpp structure_edit.cpp wheel.cpp PUBLIC chatter::base)
