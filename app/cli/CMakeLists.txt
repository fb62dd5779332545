chatter_room(cli
    SOURCES
        analysis_options.cpp chart_picture.cpp command.cpp command_line.cpp console.cpp features_file.cpp
        headless.cpp json.cpp method_options.cpp monitor_control.cpp recording_input.cpp stability_options.cpp
        chart_command.cpp convert_command.cpp detect_command.cpp devices_command.cpp info_command.cpp
        limit_command.cpp monitor_command.cpp point_command.cpp report_command.cpp simulate_command.cpp
        cut_list_options.cpp score_command.cpp tap_command.cpp train_command.cpp
    PRIVATE
        chatter::advise chatter::calibrate chatter::detect chatter::io CLI11::CLI11
        nlohmann_json::nlohmann_json fmt::fmt chatter::devices chatter::engine chatter::simulate
        chatter::stability chatter::widgets chatter::report chatter::tap)
# These run once, and their libraries compile several times faster unoptimised.
set_source_files_properties(command_line.cpp json.cpp PROPERTIES COMPILE_OPTIONS -O0)

chatter_program(chatterscope-cli main.cpp chatter::base chatter::cli)

add_executable(manual_page manual_page.cpp)
target_link_libraries(manual_page PRIVATE chatter::cli)
chatter_strict_warnings(manual_page)
add_custom_command(TARGET manual_page POST_BUILD COMMAND manual_page chatterscope-cli.1 BYPRODUCTS chatterscope-cli.1)
