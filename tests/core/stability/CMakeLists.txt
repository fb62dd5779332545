chatter_test(wheel_model_test.cpp chatter::io chatter::test_wheel)
chatter_test(guidance_test.cpp chatter::io)
