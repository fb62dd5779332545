chatter_room(tap
    SOURCES hits.h
    PUBLIC chatter::dynamics chatter::signal
    PRIVATE Eigen3::Eigen fmt::fmt)
set_target_properties(chatter_tap PROPERTIES LINKER_LANGUAGE CXX)
