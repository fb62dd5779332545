chatter_room(advise
    SOURCES chart_adviser.cpp live_advice.cpp point_advice.cpp speed_rule.cpp speed_search.cpp
        steady_chatter.cpp
    PUBLIC chatter::stability chatter::detect
    PRIVATE fmt::fmt)
