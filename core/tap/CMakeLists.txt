chatter_room(tap
    SOURCES fit_lines.cpp heard_modes.cpp hit_average.cpp hit_check.cpp hits.cpp modal_fit.cpp
        modal_model.cpp mode_average.cpp mode_search.cpp pulse.cpp ring.cpp ring_down.cpp ring_lines.cpp
        ring_poles.cpp ring_search.cpp strikes.cpp tap_test.cpp trusted_band.cpp
    PUBLIC chatter::signal chatter::process
    PRIVATE chatter::wording Eigen3::Eigen fmt::fmt)
