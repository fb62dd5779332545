chatter_room(base SOURCES text.cpp version.cpp)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS CHATTER_VERSION="${PROJECT_VERSION}")
