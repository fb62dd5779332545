chatter_test(simulation_test.cpp chatter::simulate chatter::setup_file chatter::test_cuts)
chatter_test(short_simulation_test.cpp chatter::simulate chatter::setup_file chatter::test_cuts)
