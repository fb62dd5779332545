chatter_room(tap
    SOURCES hit_average.cpp hit_check.cpp hits.cpp pulse.cpp trusted_band.cpp
        fit_lines.cpp modal_fit.cpp modal_model.cpp mode_average.cpp mode_search.cpp
    PUBLIC chatter::dynamics chatter::signal
    PRIVATE Eigen3::Eigen fmt::fmt)
