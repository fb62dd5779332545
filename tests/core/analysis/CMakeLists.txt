chatter_test(analysis_test.cpp chatter::analysis chatter::test_signals)
