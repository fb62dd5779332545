chatter_room(gui QT
    SOURCES main_window.cpp plot_export.cpp source_menu.cpp station.h station.cpp workspaces.cpp
            live/alarm.cpp live/banner_text.cpp live/chart_pane.cpp live/control_bar.cpp
            live/live_workspace.cpp live/setup_choice.cpp
            recent_menu.cpp setup_document.h setup_document.cpp setup_menu.cpp
            stability/cuts_panel.h stability/cuts_panel.cpp stability/detail_tabs.cpp stability/point_bar.h
            stability/point_bar.cpp stability/result_strip.cpp stability/sensitivity_panel.cpp
            stability/stability_workspace.cpp stability/best_cuts_panel.h stability/best_cuts_panel.cpp
    PUBLIC chatter::engine chatter::form chatter::widgets
    PRIVATE chatter::devices chatter::io Qt6::Multimedia)
chatter_program(chatterscope main.cpp chatter::gui)
