chatter_test(text_reader_test.cpp chatter::io)
chatter_test(recording_files_test.cpp chatter::io PkgConfig::SNDFILE)
chatter_test(setup_test.cpp chatter::io)
chatter_test(setup_editing_test.cpp chatter::io)
