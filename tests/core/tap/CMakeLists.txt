chatter_test(modal_fit_test.cpp chatter::tap chatter::io chatter::simulate)
chatter_test(hits_test.cpp chatter::tap chatter::simulate chatter::devices)
