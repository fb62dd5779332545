chatter_test(advice_test.cpp chatter::advise chatter::io)
chatter_test(steady_chatter_test.cpp chatter::advise)
