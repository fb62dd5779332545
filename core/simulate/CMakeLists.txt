chatter_room(simulate
    SOURCES axis.cpp decimator.cpp drives.cpp grit_model.cpp hammer.cpp milling_model.cpp simulation.cpp surface.cpp
        stepping.cpp trial.cpp turning_model.cpp wheel_model.cpp wheel_surface.cpp
    PUBLIC chatter::dynamics chatter::signal chatter::stability
    PRIVATE fmt::fmt)
