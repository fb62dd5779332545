chatter_test(info_detect_test.cpp)
add_dependencies(info_detect_test chatterscope-cli)
