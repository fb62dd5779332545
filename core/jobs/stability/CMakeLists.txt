chatter_room(stability_jobs QT
    SOURCES preview_size.cpp stability_jobs.cpp stability_tasks.cpp
    PUBLIC chatter::simulate chatter::advise chatter::job_runner)
