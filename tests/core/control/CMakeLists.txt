chatter_test(closed_loop_test.cpp chatter::simulate chatter::analysis chatter::test_cuts)
chatter_test(policy_test.cpp chatter::control)
