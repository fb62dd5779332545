chatter_room(cli
    SOURCES
        analysis_options.cpp command.cpp command_line.cpp console.cpp features_file.cpp json.cpp
        method_options.cpp recording_input.cpp
        convert_command.cpp detect_command.cpp info_command.cpp train_command.cpp
    PRIVATE chatter::advise chatter::calibrate chatter::detect chatter::io CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
# These run once, and their libraries compile several times faster unoptimised.
set_source_files_properties(command_line.cpp json.cpp PROPERTIES COMPILE_OPTIONS -O0)

chatter_program(chatterscope-cli main.cpp chatter::cli)

add_executable(manual_page manual_page.cpp)
target_link_libraries(manual_page PRIVATE chatter::cli)
chatter_strict_warnings(manual_page)
add_custom_command(TARGET manual_page POST_BUILD COMMAND manual_page chatterscope-cli.1 BYPRODUCTS chatterscope-cli.1)

target_sources(chatter_cli PRIVATE devices_command.cpp monitor_command.cpp monitor_control.cpp simulate_command.cpp)
target_link_libraries(chatter_cli PRIVATE chatter::devices chatter::engine chatter::simulate)

target_sources(chatter_cli PRIVATE
    chart_command.cpp chart_picture.cpp limit_command.cpp point_command.cpp stability_options.cpp)
target_link_libraries(chatter_cli PRIVATE chatter::stability chatter::widgets)

target_sources(chatter_cli PRIVATE headless.cpp report_command.cpp)
target_link_libraries(chatter_cli PRIVATE chatter::report)

target_sources(chatter_cli PRIVATE tap_command.cpp)
target_link_libraries(chatter_cli PRIVATE chatter::tap)
