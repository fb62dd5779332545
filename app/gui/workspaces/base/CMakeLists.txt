chatter_room(workspace
    SOURCES workspace.cpp)
