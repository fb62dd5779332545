chatter_test(simulation_test.cpp chatter::test_cuts chatter::io)
