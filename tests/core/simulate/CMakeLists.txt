chatter_test(simulation_test.cpp chatter::test_cuts chatter::io)
chatter_test(trial_test.cpp chatter::test_cuts chatter::io)
