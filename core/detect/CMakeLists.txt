chatter_room(detect
    SOURCES
        advice.cpp
        analysis.cpp
        channel_roles.cpp
        choices.cpp
        corner_fit.cpp
        detector.cpp
        prevailing_value.cpp
        reading.cpp
        sliding_window.cpp
        stretch_log.cpp
        verdict_log.cpp
        auto/auto_detector.cpp
        auto/chatter_rules.cpp
        auto/comb_fit.cpp
        auto/cut_presence.cpp
        auto/line_signs.cpp
        auto/sensor_spectra.cpp
        auto/sensor_watch.cpp
        auto/spectrum.cpp
        auto/spectrum_memory.cpp
        auto/speed_tracker.cpp
        auto/tone_tracks.cpp
        band/band_detector.cpp
        band/learning.cpp
        peak/force_spectrum.cpp
        peak/growth.cpp
        peak/line_follower.cpp
        peak/pass_finder.cpp
        peak/peak_detector.cpp
        peak/peak_history.cpp
        peak/steady_stretches.cpp
        ratio/force_presence.cpp
        ratio/ratio_detector.cpp
        ratio/ratio_rule.cpp
        revolution/cut_phases.cpp
        revolution/perceptron.cpp
        revolution/revolution_detector.cpp
        revolution/revolution_judge.cpp
        revolution/revolution_rows.cpp
        revolution/steadiness.cpp
        revolution/tachometer.cpp
    PUBLIC chatter::signal
    PRIVATE fmt::fmt)
# The loops over bins need the vectoriser.
target_compile_options(chatter_detect PRIVATE $<$<CONFIG:Release>:-O3>)
