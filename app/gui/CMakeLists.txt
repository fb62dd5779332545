chatter_room(gui QT
    SOURCES main_window.cpp plot_export.cpp source_menu.cpp station.h station.cpp workspaces.cpp
            live/alarm.cpp live/banner_text.cpp live/control_bar.cpp live/live_workspace.cpp
    PUBLIC chatter::engine chatter::widgets
    PRIVATE chatter::devices chatter::io Qt6::Multimedia)
chatter_program(chatterscope main.cpp chatter::gui)
