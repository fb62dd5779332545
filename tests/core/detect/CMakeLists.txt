chatter_room(test_signals SOURCES made_signal.cpp survey.cpp PUBLIC chatter::detect PRIVATE chatter::test_cuts)

chatter_test(analysis_test.cpp chatter::test_signals)
chatter_test(auto_detector_test.cpp chatter::test_signals)
chatter_test(measured_cuts_test.cpp chatter::detect chatter::io)
chatter_test(ratio_band_test.cpp chatter::test_signals)
chatter_test(simulated_cuts_test.cpp chatter::test_signals)
chatter_test(peak_ratio_test.cpp chatter::detect chatter::io chatter::simulate)
