chatter_room(live_jobs QT
    SOURCES engine.cpp
    PUBLIC chatter::monitor Qt6::Core)
