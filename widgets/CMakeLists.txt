chatter_room(widgets QT
    SOURCES banner.h banner.cpp indicator_plot.cpp notice_bar.h notice_bar.cpp number_field.h number_field.cpp
            plot.h plot.cpp plot_gestures.cpp plot_picture.cpp scene.cpp sentence_text.cpp spectrogram_plot.cpp spectrum_plot.cpp
            state_look.cpp theme.cpp waterfall_plot.cpp waveform_plot.cpp legend.cpp plot_canvas.cpp ribbon_plot.cpp
            level_meter.cpp fitted_text.cpp
            stability/boundary_frequency_plot.h stability/boundary_frequency_plot.cpp stability/chart_drawing.cpp
            stability/chart_plot.h stability/chart_plot.cpp stability/growth_plot.cpp stability/layer_scale.cpp
            stability/nyquist_plot.h stability/nyquist_plot.cpp stability/roots_plot.cpp stability/wheel_plot.cpp
            stability/chart_planning.cpp stability/multiplier_plot.cpp stability/vibration_plot.cpp
            tap/frf_plot.cpp
    PUBLIC chatter::engine chatter::stability Qt6::Widgets Qwt::Qwt
    PRIVATE Qt6::Svg)

file(GLOB icons "${PROJECT_SOURCE_DIR}/resources/icons/*.svg")
qt_add_resources(chatter_widgets icons PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources" FILES ${icons})

add_subdirectory(form)
target_sources(chatter_widgets PRIVATE
    detect/method_pane.h detect/method_pane.cpp
    detect/ratio_drawing.cpp detect/ratio_pane.cpp detect/ratio_plot.h detect/ratio_plot.cpp)
target_sources(chatter_widgets PRIVATE
    detect/peak_growth_plot.h detect/peak_growth_plot.cpp detect/peak_pane.cpp)
target_sources(chatter_widgets PRIVATE
    review/overlay_plots.cpp review/overview_plot.cpp review/review_text.cpp
    review/time_selection.h review/time_selection.cpp)
