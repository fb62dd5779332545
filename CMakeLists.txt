cmake_minimum_required(VERSION 3.25)
project(ChatterScope VERSION 0.1.0 DESCRIPTION "A workbench for machining chatter" LANGUAGES CXX)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/packaging/cmake")
include(Toolchain)
include(Dependencies)
include(Rooms)

add_subdirectory(core)
add_subdirectory(devices)
add_subdirectory(widgets)
add_subdirectory(app)

include(Install)
include(Package)

option(CHATTER_FUZZ "Link the fuzzers with libFuzzer, and let it see the parsers' branches; needs Clang" OFF)
if(CHATTER_FUZZ)
    foreach(room base formats setup_file process session shop tool_lists calibrate review devices)
        target_compile_options(chatter_${room} PRIVATE -fsanitize=fuzzer-no-link)
        # Clang refuses shared headers that were compiled without it.
        set_target_properties(chatter_${room} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
    endforeach()
endif()

option(BUILD_TESTING "Build the tests and benchmarks" ON)
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
