chatter_room(review_jobs QT
    SOURCES review_jobs.cpp
    PUBLIC chatter::review chatter::job_runner)
