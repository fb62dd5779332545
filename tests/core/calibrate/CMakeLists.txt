chatter_test(calibration_test.cpp chatter::calibrate)
chatter_test(score_test.cpp chatter::calibrate)
