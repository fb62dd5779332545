add_subdirectory(support)
add_subdirectory(core/detect)
add_subdirectory(fuzz)

# Test code only drives the product, and compiles in half the time unoptimised.
chatter_shared_headers(test_headers
    LIBRARIES fmt::fmt Qt6::Network Qt6::Test
    HEADERS ${chatterStandardHeaders} <random> <QJsonArray> <QJsonObject> <QProcess> <QTemporaryDir> <QTest>)
chatter_shared_headers(window_test_headers
    LIBRARIES fmt::fmt Qt6::Test Qt6::Widgets
    HEADERS ${chatterStandardHeaders} ${chatterWindowHeaders} <QSignalSpy> <QTemporaryDir> <QTest>)
target_compile_options(test_headers PRIVATE -O0)
target_compile_options(window_test_headers PRIVATE -O0)

# chatter_tests(PROGRAM [WINDOW] [LABEL ...] FILES ... [EXCEPT ...] LIBRARIES ...)
#
# One program for the Qt Test classes of many files, given as patterns. CTest runs each file in a process of
# its own, under the file's path.
function(chatter_tests program)
    cmake_parse_arguments(PARSE_ARGV 1 tests "WINDOW" "LABEL;EXCEPT" "FILES;LIBRARIES")
    file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${tests_FILES})
    if(tests_EXCEPT)
        list(FILTER files EXCLUDE REGEX "${tests_EXCEPT}")
    endif()
    add_executable(${program} ${files})
    set_target_properties(${program} PROPERTIES AUTOMOC ON POSITION_INDEPENDENT_CODE OFF)
    target_compile_options(${program} PRIVATE -O0 -fPIC)
    target_link_libraries(${program} PRIVATE chatter::test_support chatter_test_process ${tests_LIBRARIES})
    if(tests_WINDOW)
        target_link_libraries(${program} PRIVATE chatter_window_test_main)
        chatter_use_shared_headers(${program} window_test_headers)
    else()
        target_link_libraries(${program} PRIVATE chatter_test_main)
        chatter_use_shared_headers(${program} test_headers)
    endif()
    foreach(file IN LISTS files)
        cmake_path(REMOVE_EXTENSION file OUTPUT_VARIABLE name)
        cmake_path(GET file STEM stem)
        add_test(NAME ${name} COMMAND ${program} ${stem})
        set_tests_properties(${name} PROPERTIES ENVIRONMENT QT_QPA_PLATFORM=offscreen LABELS "${tests_LABEL}")
    endforeach()
endfunction()

chatter_tests(core_tests
    FILES core/*/*_test.cpp EXCEPT "^core/(api|base|jobs|signal)/"
    LIBRARIES chatter::shop chatter::tap chatter::coefficients chatter::calibrate chatter::review chatter::recordings chatter::setup_file chatter::devices
        chatter::gcode chatter::tool_lists
        chatter::test_shop chatter::test_machines chatter::test_cuts chatter::test_wheel PkgConfig::MATIO PkgConfig::SNDFILE)
# What ./dev sanitize builds and runs under ThreadSanitizer.
chatter_tests(threaded_tests LABEL threads
    FILES core/base/*_test.cpp core/jobs/*_test.cpp core/signal/*_test.cpp
    LIBRARIES chatter::shop_jobs chatter::stability_jobs chatter::tap_jobs)
chatter_tests(library_tests FILES core/api/*_test.cpp LIBRARIES ChatterScope::core)
chatter_tests(device_tests
    FILES devices/*_test.cpp fuzz/*_test.cpp EXCEPT ni_test
    LIBRARIES chatter::devices chatter::setup_file chatter::fuzz_targets chatter::test_cuts chatter::test_far_end
        PkgConfig::MOSQUITTO)
chatter_tests(cli_tests
    FILES app/cli/*_test.cpp
    LIBRARIES chatter::recordings chatter::setup_file chatter::live_jobs chatter::devices chatter::test_far_end)
chatter_tests(window_tests WINDOW
    FILES widgets/*_test.cpp app/gui/*_test.cpp
    LIBRARIES chatter::gui chatter::report chatter::gui_parts chatter::gui_devices chatter::gui_detectors chatter::live_workspace
        chatter::tools_workspace chatter::stability_workspace chatter::tap_workspace chatter::review_workspace chatter::recordings
        chatter::setup_file chatter::test_far_end)
foreach(program core_tests device_tests cli_tests window_tests)
    add_dependencies(${program} chatterscope-cli)
endforeach()

# Named as the real driver is, in a folder that only tests put on the library path.
add_library(daqmx_stand_in SHARED devices/daqmx_stand_in.cpp)
set_target_properties(daqmx_stand_in PROPERTIES OUTPUT_NAME nidaqmx SOVERSION 1 LIBRARY_OUTPUT_DIRECTORY daqmx)
chatter_tests(ni_tests FILES devices/ni_test.cpp LIBRARIES chatter::devices daqmx_stand_in)
target_compile_definitions(ni_tests PRIVATE "DAQMX_STAND_IN_DIR=\"$<TARGET_FILE_DIR:daqmx_stand_in>\"")
add_dependencies(ni_tests chatterscope-cli)

add_test(NAME core/api/install_test
         COMMAND "${CMAKE_COMMAND}" "-DBUILD=${PROJECT_BINARY_DIR}" "-DGENERATOR=${CMAKE_GENERATOR}"
                 "-DCOMPILER=${CMAKE_CXX_COMPILER}" "-DFLAGS=${CMAKE_CXX_FLAGS}"
                 -P "${CMAKE_CURRENT_SOURCE_DIR}/core/api/install_test.cmake")

add_executable(screenshots app/gui/screenshots.cpp)
target_link_libraries(screenshots PRIVATE
    chatter::stability_jobs chatter::tap_jobs chatter::review_workspace chatter::tools_workspace chatter::gui
    chatter::test_support Qt6::Test)

add_subdirectory(manual)
add_subdirectory(benchmarks)
