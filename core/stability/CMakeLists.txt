chatter_room(stability
    SOURCES
        boundary.cpp chart.cpp cure.cpp model.cpp solver.cpp
        wheel/bands.cpp wheel/count.cpp wheel/locus.cpp wheel/loop.cpp wheel/margins.cpp wheel/roots.cpp
        wheel/wheel_model.cpp
    PUBLIC chatter::base chatter::dynamics
    PRIVATE fmt::fmt)
