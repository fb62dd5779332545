add_subdirectory(support)

# chatter_test(FILE LIBRARIES...): one Qt Test program, named after the file's path below tests/.
function(chatter_test file)
    cmake_path(GET file STEM stem)
    file(RELATIVE_PATH place "${PROJECT_SOURCE_DIR}/tests" "${CMAKE_CURRENT_SOURCE_DIR}")
    add_executable(${stem} ${file})
    set_target_properties(${stem} PROPERTIES AUTOMOC ON)
    target_link_libraries(${stem} PRIVATE chatter::test_support Qt6::Test ${ARGN})
    # Test code only drives the product, and compiles in half the time unoptimised.
    target_compile_options(${stem} PRIVATE -O0)
    add_test(NAME ${place}/${stem} COMMAND ${stem})
    set_tests_properties(${place}/${stem} PROPERTIES ENVIRONMENT QT_QPA_PLATFORM=offscreen)
endfunction()

foreach(folder core/signal core/detect core/simulate core/stability core/io core/calibrate core/tap core/control core/engine
               core/api devices widgets app/cli app/gui)
    add_subdirectory(${folder})
endforeach()
add_subdirectory(benchmarks)
