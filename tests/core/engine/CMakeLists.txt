chatter_test(engine_test.cpp chatter::engine)
chatter_test(stability_jobs_test.cpp chatter::engine)
