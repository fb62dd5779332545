chatter_room(base
    SOURCES abandoned_threads.cpp binary_numbers.cpp child_process_posix.cpp encoding.cpp message.cpp
        parallel.cpp platform_posix.cpp spelling.cpp text.cpp thread_pool.cpp version.cpp
    PRIVATE Threads::Threads fmt::fmt)
set_source_files_properties(version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_DEFINITIONS CHATTER_VERSION="${PROJECT_VERSION}")
