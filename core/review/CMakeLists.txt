chatter_room(review
    SOURCES episodes.cpp marking.cpp recorded_cut.cpp review.cpp scratch_folder.cpp stretch.cpp
    PUBLIC chatter::io
    PRIVATE fmt::fmt)
