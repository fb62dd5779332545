chatter_room(base SOURCES abandoned_threads.cpp parallel.cpp platform_posix.cpp text.cpp version.cpp PRIVATE Threads::Threads)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS CHATTER_VERSION="${PROJECT_VERSION}")
