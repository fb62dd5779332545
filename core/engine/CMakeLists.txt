chatter_room(engine QT
    SOURCES advice_desk.cpp engine.h engine.cpp feed.cpp pilot.cpp recorder.cpp tape.cpp trace_builder.cpp traces.cpp worker.cpp
            job_lane.cpp preview_size.cpp stability_jobs.h stability_jobs.cpp stability_tasks.cpp
            review_desk.h review_desk.cpp review_report.cpp review_traces.cpp tap_desk.h tap_desk.cpp tap_desk_results.cpp
    PUBLIC chatter::advise chatter::control chatter::detect chatter::review chatter::signal chatter::simulate chatter::stability
           chatter::tap Qt6::Core
    PRIVATE chatter::io fmt::fmt Threads::Threads)
