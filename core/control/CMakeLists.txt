chatter_room(control
    SOURCES control_types.cpp cut_watch.cpp next_try.cpp override_range.cpp policy.cpp speed_change.cpp
        speed_goal.cpp
    PUBLIC chatter::process chatter::detect
    PRIVATE chatter::advise)
