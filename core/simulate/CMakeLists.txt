chatter_room(simulate
    SOURCES axis.cpp decimator.cpp drives.cpp milling_model.cpp simulation.cpp surface.cpp turning_model.cpp
        wheel_model.cpp
    PUBLIC chatter::dynamics chatter::signal
    PRIVATE fmt::fmt)
