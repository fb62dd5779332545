chatter_room(detect
    SOURCES analysis_settings.cpp channel_roles.cpp channel_screen.cpp corner_fit.cpp detector.cpp
        loss_bridge.cpp prevailing_value.cpp reading.cpp sliding_window.cpp stretch_log.cpp verdict_log.cpp
        auto/all_clear.cpp auto/auto_detector.cpp auto/band_history.cpp auto/channel_history.cpp
        auto/channel_spectra.cpp auto/comb_fit.cpp auto/cut_presence.cpp auto/line_place.cpp auto/mains.cpp
        auto/persistence.cpp auto/scene.cpp auto/scorer.cpp auto/shipped_scorer.cpp auto/spectrum.cpp
        auto/speed_tracker.cpp auto/spindle_fit.cpp auto/swing_follower.cpp auto/swing_judge.cpp
        auto/tone_choice.cpp auto/tone_finder.cpp auto/tone_tracks.cpp auto/window_features.cpp
        band/band_detector.cpp band/learning.cpp
        peak/force_spectrum.cpp peak/growth.cpp peak/line_follower.cpp peak/pass_finder.cpp
        peak/peak_detector.cpp peak/peak_history.cpp peak/steady_stretches.cpp
        ratio/force_presence.cpp ratio/ratio_detector.cpp ratio/ratio_rule.cpp
        revolution/cut_phases.cpp revolution/perceptron.cpp revolution/revolution_detector.cpp
        revolution/revolution_judge.cpp revolution/revolution_rows.cpp revolution/steadiness.cpp
        revolution/tachometer.cpp
    PUBLIC chatter::wording chatter::signal
    PRIVATE chatter::process fmt::fmt)
# The loops over bins need the vectoriser.
target_compile_options(chatter_detect PRIVATE $<$<CONFIG:Release>:-O3>)
