chatter_room(coefficients
    SOURCES axes.cpp coefficient_fit.cpp force_table.cpp steady_force.cpp
    PUBLIC chatter::process
    PRIVATE chatter::recordings Boost::headers Eigen3::Eigen fmt::fmt)
