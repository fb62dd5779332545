chatter_room(stability_workspace QT WINDOW
    SOURCES answer.cpp best_cuts_panel.cpp chart_dialog.cpp coefficient_dialog.cpp cut_words.cpp cuts_panel.cpp
        detail_tabs.cpp forces_pane.cpp framed_chart.cpp improve_panel.cpp nyquist_pane.cpp point_bar.cpp
        result_strip.cpp search_card.cpp sensitivity_panel.cpp stability_workspace.cpp survey_panel.cpp
        learnt_answer.cpp learnt_panel.cpp learnt_width_pane.cpp stick_out_card.cpp stability_learning.cpp verdict_row.cpp width_pane.cpp
    PUBLIC chatter::job_runner chatter::setup_file chatter::widgets chatter::workspace
    PRIVATE chatter::stability_jobs chatter::report chatter::gui_state chatter::gui_parts)
