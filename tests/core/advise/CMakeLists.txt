chatter_test(advice_test.cpp chatter::advise chatter::setup_file)
chatter_test(steady_chatter_test.cpp chatter::advise)
