chatter_room(engine QT
    SOURCES engine.h engine.cpp feed.cpp trace_builder.cpp traces.cpp worker.cpp
    PUBLIC chatter::detect chatter::signal Qt6::Core
    PRIVATE Threads::Threads)
