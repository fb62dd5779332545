chatter_test(wheel_model_test.cpp chatter::io chatter::test_wheel)
