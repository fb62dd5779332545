chatter_room(advise SOURCES chart_adviser.cpp judge_stretch.cpp steady_chatter.cpp
    PUBLIC chatter::detect chatter::dynamics PRIVATE chatter::stability fmt::fmt)
