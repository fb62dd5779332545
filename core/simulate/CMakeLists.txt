chatter_room(simulate
    SOURCES axis.cpp decimator.cpp drives.cpp grit_model.cpp hammer.cpp milling_model.cpp short_simulation.cpp
        simulation.cpp stepping.cpp surface.cpp turning_model.cpp wheel_model.cpp wheel_surface.cpp
    PUBLIC chatter::signal chatter::process
    PRIVATE chatter::wording Eigen3::Eigen fmt::fmt)
