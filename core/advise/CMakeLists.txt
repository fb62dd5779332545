chatter_room(advise
    SOURCES belief_advice.cpp chart_adviser.cpp learning_adviser.cpp live_advice.cpp point_advice.cpp
        program_advice.cpp speed_rule.cpp speed_search.cpp steady_chatter.cpp
    PUBLIC chatter::learn chatter::detect
    PRIVATE fmt::fmt)
