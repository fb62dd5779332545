chatter_room(tap
    SOURCES fit_lines.cpp hit_average.cpp hit_check.cpp hits.cpp modal_fit.cpp modal_model.cpp
        mode_average.cpp mode_search.cpp pulse.cpp tap_test.cpp trusted_band.cpp
    PUBLIC chatter::signal chatter::process
    PRIVATE chatter::wording Eigen3::Eigen fmt::fmt)
