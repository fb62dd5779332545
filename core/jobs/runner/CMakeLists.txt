chatter_room(job_runner
    SOURCES job_runner.cpp
    PUBLIC chatter::base Qt6::Core)
