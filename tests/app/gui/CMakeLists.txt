chatter_test(window_test.cpp chatter::gui chatter::io)
chatter_test(detectors_window_test.cpp chatter::gui)
chatter_test(devices_window_test.cpp chatter::gui chatter::devices chatter::test_far_end)
chatter_test(review_window_test.cpp chatter::gui)
chatter_test(stability_window_test.cpp chatter::gui)
chatter_test(tap_window_test.cpp chatter::gui)

add_executable(screenshots screenshots.cpp)
target_link_libraries(screenshots PRIVATE chatter::gui chatter::test_support Qt6::Test)
