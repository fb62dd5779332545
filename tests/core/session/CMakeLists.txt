chatter_test(session_test.cpp chatter::setup_file chatter::review)
