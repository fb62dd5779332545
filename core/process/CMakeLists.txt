chatter_room(process
    SOURCES conflict.cpp engagement.cpp keys.cpp machine_load.cpp materials.cpp parameters.cpp setup.cpp
        structure_edit.cpp values.cpp
        wheel/wheel.cpp
    PUBLIC chatter::base chatter::stability
    PRIVATE fmt::fmt)
