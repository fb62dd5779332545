chatter_test(engine_test.cpp chatter::live_jobs)
chatter_test(stability_jobs_test.cpp chatter::stability_jobs)
