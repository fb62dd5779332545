chatter_room(review
    SOURCES marking.cpp review.cpp scratch_folder.cpp stretch.cpp
    PUBLIC chatter::io
    PRIVATE fmt::fmt)
