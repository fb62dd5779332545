chatter_test(engine_test.cpp chatter::engine)
