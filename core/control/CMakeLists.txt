chatter_room(control SOURCES control_types.cpp cut_watch.cpp policy.cpp reach.cpp remedy.cpp
    PUBLIC chatter::detect chatter::dynamics chatter::signal PRIVATE chatter::stability fmt::fmt)
