chatter_test(calibration_test.cpp chatter::calibrate chatter::io)
