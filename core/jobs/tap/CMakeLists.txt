chatter_room(tap_jobs QT
    SOURCES tap_file.cpp tap_jobs.cpp tap_results.cpp tap_ring.cpp
    PUBLIC chatter::tap chatter::monitor chatter::job_runner
    PRIVATE fmt::fmt)
