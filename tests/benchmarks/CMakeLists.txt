# chatter_benchmark(NAME LIBRARIES...): NAME.cpp as a program that ./dev bench runs. Not a test.
function(chatter_benchmark name)
    add_executable(bench_${name} ${name}.cpp)
    target_link_libraries(bench_${name} PRIVATE chatter::test_support fmt::fmt ${ARGN})
    set_target_properties(bench_${name} PROPERTIES
        OUTPUT_NAME ${name}
        RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/benchmarks")
endfunction()

chatter_benchmark(live_window chatter::widgets chatter::gui)
chatter_benchmark(simulation_speed chatter::simulate chatter::setup_file)
chatter_benchmark(detect_accuracy chatter::analysis chatter::test_signals)
chatter_benchmark(shop_accuracy chatter::analysis chatter::test_shop)
chatter_benchmark(revolution_accuracy chatter::simulate chatter::analysis chatter::test_signals)
chatter_benchmark(detect_speed chatter::simulate chatter::setup_file chatter::analysis)
chatter_benchmark(wheel_chart chatter::setup_file chatter::test_wheel)
chatter_benchmark(stability_preview chatter::stability_jobs chatter::widgets chatter::gui Qt6::Test)
chatter_benchmark(lobe_chart chatter::setup_file chatter::test_cuts Eigen3::Eigen)
chatter_benchmark(detector_table chatter::simulate chatter::setup_file chatter::analysis)
chatter_benchmark(read_speed chatter::formats)
add_dependencies(bench_read_speed chatterscope-cli)
chatter_benchmark(session_view chatter::session)
chatter_benchmark(long_run chatter::live_jobs)
