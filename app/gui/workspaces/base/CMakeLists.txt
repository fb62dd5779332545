chatter_room(workspace QT WINDOW
    SOURCES workbench.h workspace.cpp
    PUBLIC chatter::base
    PRIVATE chatter::gui_state chatter::gui_parts)
