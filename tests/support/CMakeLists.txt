chatter_room(test_support SOURCES paths.cpp)
set_source_files_properties(paths.cpp PROPERTIES COMPILE_DEFINITIONS
    "CHATTER_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";CHATTER_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
