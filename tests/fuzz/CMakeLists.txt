chatter_room(fuzz_targets SOURCES targets.cpp PUBLIC chatter::test_support
    PRIVATE chatter::setup_file chatter::calibrate chatter::coefficients chatter::review chatter::devices chatter::tap_jobs
        chatter::shop chatter::tool_lists)

if(CHATTER_FUZZ)
    add_executable(fuzzer fuzzer.cpp)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
else()
    # Only compiled, so that it does not rot.
    add_library(fuzzer OBJECT fuzzer.cpp)
endif()
target_link_libraries(fuzzer PRIVATE chatter::fuzz_targets)
