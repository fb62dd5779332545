chatter_room(widgets QT WINDOW
    SOURCES controls/banner.cpp controls/fitted_text.cpp controls/level_meter.cpp controls/notice_bar.cpp
        controls/number_field.cpp
        detect/method_pane.cpp detect/peak_growth_plot.cpp detect/peak_pane.cpp detect/ratio_drawing.cpp
        detect/ratio_pane.cpp detect/ratio_plot.cpp
        form/cutter_drawing.cpp form/form_entries.cpp form/modes_table.cpp form/parameter_row.cpp form/prediction_links.cpp
        form/setup_form.cpp form/setup_text.cpp form/slider_scale.cpp form/typed_values.cpp form/value_field.cpp
        look/sentence_text.cpp look/state_look.cpp look/theme.cpp look/units.cpp
        plot/legend.cpp plot/plot.cpp plot/plot_canvas.cpp plot/plot_figure.cpp plot/plot_gestures.cpp
        plot/plot_picture.cpp plot/series_plot.cpp
        review/overlay_plots.cpp review/overview_plot.cpp review/review_text.cpp review/time_selection.cpp
        signal/indicator_plot.cpp signal/ribbon_plot.cpp signal/scene.cpp signal/spectrogram_plot.cpp
        signal/spectrum_plot.cpp signal/waterfall_plot.cpp signal/waveform_plot.cpp
        stability/boundary_frequency_plot.cpp stability/chart_drawing.cpp stability/chart_lines.cpp
        stability/chart_planning.cpp stability/chart_plot.cpp stability/cut_series.cpp stability/growth_plot.cpp stability/layer_scale.cpp
        stability/multiplier_plot.cpp stability/nyquist_drawing.cpp stability/nyquist_plot.cpp
        stability/response_plot.cpp stability/roots_plot.cpp stability/vibration_plot.cpp stability/wheel_plot.cpp
        tap/frf_plot.cpp
    PUBLIC chatter::coefficients chatter::review Qt6::Widgets Qwt::Qwt
    PRIVATE chatter::tap Qt6::Svg)

file(GLOB icons "${PROJECT_SOURCE_DIR}/resources/icons/*.svg")
qt_add_resources(chatter_widgets icons PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources" FILES ${icons})
