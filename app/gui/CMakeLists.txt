chatter_room(gui QT
    SOURCES main_window.cpp plot_export.cpp source_menu.cpp station.h station.cpp workspaces.cpp
            live/alarm.cpp live/banner_text.cpp live/chart_pane.cpp live/control_bar.cpp
            live/live_workspace.cpp live/recording_controls.cpp live/setup_choice.cpp
            recent_menu.cpp run_status.cpp setup_document.h setup_document.cpp setup_menu.cpp
            stability/cuts_panel.h stability/cuts_panel.cpp stability/detail_tabs.cpp stability/point_bar.h
            stability/point_bar.cpp stability/result_strip.cpp stability/sensitivity_panel.cpp
            stability/stability_workspace.cpp stability/best_cuts_panel.h stability/best_cuts_panel.cpp
            detectors/band_learner.h detectors/band_learner.cpp detectors/calibration_dialog.h
            detectors/calibration_dialog.cpp detectors/detector_memory.cpp detectors/cut_table.h detectors/cut_table.cpp
            detectors/detector_tabs.h detectors/detector_tabs.cpp detectors/detectors_form.h
            detectors/detectors_form.cpp detectors/method_card.h detectors/method_card.cpp live/live_detectors.cpp
            devices/address_form.h devices/address_form.cpp devices/channel_table.h devices/channel_table.cpp
            devices/device_memory.cpp devices/level_tap.cpp devices/machine_bar.cpp devices/machine_dialog.cpp
            devices/machine_link.h devices/machine_link.cpp devices/machine_text.cpp devices/source_dialog.cpp
            review/compare_pane.cpp review/player.h review/player.cpp review/review_commands.cpp
            review/review_detectors.cpp review/review_files.cpp review/review_plots.h review/review_plots.cpp
            review/review_workspace.h review/review_workspace.cpp review/send_cuts.cpp review/session_lists.cpp
            tap/response_pane.cpp tap/tap_panes.cpp tap/tap_questions.cpp
            tap/tap_settings_form.cpp tap/tap_workspace.h tap/tap_workspace.cpp
    PUBLIC chatter::calibrate chatter::engine chatter::form chatter::widgets
    PRIVATE chatter::devices chatter::io chatter::report Qt6::Multimedia)
chatter_program(chatterscope main.cpp chatter::base chatter::gui)
