chatter_room(test_support SOURCES paths.cpp run_cli.cpp test_table.cpp PUBLIC Qt6::Core PRIVATE Qt6::Test)
set_source_files_properties(paths.cpp PROPERTIES COMPILE_DEFINITIONS
    "CHATTER_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";CHATTER_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")

chatter_room(test_cuts SOURCES linear_stability.cpp random_cut.cpp random_cutter.cpp unsteadiness.cpp
    PUBLIC chatter::simulate)
chatter_room(test_machines SOURCES closed_loop.cpp hidden_machine.cpp
    PUBLIC chatter::learn PRIVATE chatter::analysis chatter::advise chatter::control chatter::test_cuts)
chatter_room(test_wheel SOURCES wheel_contour.cpp PUBLIC chatter::stability)
chatter_room(test_far_end SOURCES far_end.cpp PUBLIC Qt6::Core)

# Objects, as nothing refers to them and a library would leave them out.
add_library(chatter_test_process OBJECT await_threads.cpp queued_call_order.cpp)
target_link_libraries(chatter_test_process PRIVATE chatter::base Qt6::Core)

add_library(chatter_test_main OBJECT main.cpp)
target_link_libraries(chatter_test_main PRIVATE chatter::test_support)
add_library(chatter_window_test_main OBJECT window_main.cpp)
target_link_libraries(chatter_window_test_main PRIVATE chatter::test_support Qt6::Widgets)
