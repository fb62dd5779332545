chatter_test(setup_test.cpp chatter::setup_file)
