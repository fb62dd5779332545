chatter_room(review
    SOURCES episodes.cpp marking.cpp recorded_cut.cpp report_contents.cpp review.cpp scratch_folder.cpp
        session_traces.cpp stretch.cpp
    PUBLIC chatter::stability chatter::analysis
    PRIVATE chatter::recordings fmt::fmt)
