chatter_test(modal_fit_test.cpp chatter::tap chatter::simulate chatter::formats)
chatter_test(hits_test.cpp chatter::tap chatter::simulate chatter::devices)
