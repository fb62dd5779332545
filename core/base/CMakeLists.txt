chatter_room(base
    SOURCES abandoned_threads.cpp encoding.cpp parallel.cpp platform_posix.cpp spelling.cpp text.cpp
        version.cpp
    PRIVATE Threads::Threads fmt::fmt)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS CHATTER_VERSION="${PROJECT_VERSION}")
