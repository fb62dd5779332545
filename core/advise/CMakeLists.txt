chatter_room(advise SOURCES chart_adviser.cpp PUBLIC chatter::detect chatter::dynamics PRIVATE chatter::stability fmt::fmt)
