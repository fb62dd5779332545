chatter_room(advise
    SOURCES chart_adviser.cpp judge_stretch.cpp live_advice.cpp point_advice.cpp speed_rule.cpp
        steady_chatter.cpp
    PUBLIC chatter::detect
    PRIVATE fmt::fmt)
