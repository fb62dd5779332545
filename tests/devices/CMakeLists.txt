chatter_test(source_test.cpp chatter::devices chatter::io chatter::test_cuts Threads::Threads)
