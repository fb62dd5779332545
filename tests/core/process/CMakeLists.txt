chatter_test(setup_editing_test.cpp chatter::setup_file)
