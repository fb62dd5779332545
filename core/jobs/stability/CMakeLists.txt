chatter_room(stability_jobs QT
    SOURCES learning_jobs.cpp practice_machine.cpp preview_size.cpp stability_jobs.cpp stability_tasks.cpp
    PUBLIC chatter::simulate chatter::advise chatter::job_runner)
