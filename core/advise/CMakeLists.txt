chatter_room(advise SOURCES chart_adviser.cpp judge_stretch.cpp
    PUBLIC chatter::detect chatter::dynamics PRIVATE chatter::stability fmt::fmt)
