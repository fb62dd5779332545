chatter_test(closed_loop_test.cpp chatter::advise chatter::control chatter::test_cuts)
