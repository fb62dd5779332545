chatter_room(test_signals SOURCES made_signal.cpp revolution_training.cpp survey.cpp
    PUBLIC chatter::analysis chatter::simulate PRIVATE chatter::test_cuts)

add_subdirectory(shop)

chatter_test(auto_detector_test.cpp chatter::analysis chatter::test_signals)
chatter_test(auto_stages_test.cpp chatter::analysis chatter::test_shop)
chatter_test(field_cuts_test.cpp chatter::calibrate chatter::test_signals)
chatter_test(untidy_logs_test.cpp chatter::analysis chatter::test_signals)
chatter_test(measured_cuts_test.cpp chatter::analysis)
chatter_test(ratio_band_test.cpp chatter::analysis chatter::test_signals)
chatter_test(simulated_cuts_test.cpp chatter::analysis chatter::test_signals)
chatter_test(peak_ratio_test.cpp chatter::simulate chatter::setup_file chatter::analysis)
chatter_test(revolution_test.cpp chatter::simulate chatter::setup_file chatter::analysis chatter::test_signals chatter::test_cuts)

add_executable(auto_weights auto_weights.cpp)
target_link_libraries(auto_weights PRIVATE chatter::test_shop fmt::fmt)

add_executable(revolution_weights revolution_weights.cpp)
target_link_libraries(revolution_weights PRIVATE chatter::test_signals fmt::fmt)
