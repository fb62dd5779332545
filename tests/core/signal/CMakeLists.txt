chatter_test(display_signal_test.cpp chatter::signal)
