chatter_room(job_runner
    SOURCES job_runner.cpp
    PUBLIC Qt6::Core
    PRIVATE chatter::base)
