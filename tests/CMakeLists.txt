add_subdirectory(support)

# What ./dev sanitize builds and runs under ThreadSanitizer.
set(threadedTests display_signal_test engine_test stability_jobs_test)
add_custom_target(threaded_tests)

# chatter_test(FILE LIBRARIES...): one Qt Test program, named after the file's path below tests/.
function(chatter_test file)
    cmake_path(GET file STEM stem)
    file(RELATIVE_PATH place "${PROJECT_SOURCE_DIR}/tests" "${CMAKE_CURRENT_SOURCE_DIR}")
    add_executable(${stem} ${file})
    set_target_properties(${stem} PROPERTIES AUTOMOC ON)
    target_link_libraries(${stem} PRIVATE chatter::test_support chatter_test_process Qt6::Test ${ARGN})
    # Test code only drives the product, and compiles in half the time unoptimised.
    target_compile_options(${stem} PRIVATE -O0)
    add_test(NAME ${place}/${stem} COMMAND ${stem})
    set_tests_properties(${place}/${stem} PROPERTIES ENVIRONMENT QT_QPA_PLATFORM=offscreen)
    if(stem IN_LIST threadedTests)
        set_tests_properties(${place}/${stem} PROPERTIES LABELS threads)
        add_dependencies(threaded_tests ${stem})
    endif()
endfunction()

foreach(folder core/signal core/process core/detect core/analysis core/simulate core/stability core/advise
               core/formats core/setup_file core/session core/recordings core/calibrate core/tap core/control
               core/jobs core/api devices widgets app/cli app/gui fuzz manual)
    add_subdirectory(${folder})
endforeach()
add_subdirectory(benchmarks)
