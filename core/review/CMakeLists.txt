chatter_room(review
    SOURCES review.cpp scratch_folder.cpp
    PUBLIC chatter::io
    PRIVATE fmt::fmt)
