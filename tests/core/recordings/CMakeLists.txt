chatter_test(convert_test.cpp chatter::recordings)
add_dependencies(convert_test chatterscope-cli)
