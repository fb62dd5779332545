chatter_room(cli WINDOW
    SOURCES analysis_options.cpp best_command.cpp card_command.cpp chart_command.cpp chart_output.cpp command.cpp command_line.cpp console.cpp
        coefficients_command.cpp convert_command.cpp cut_list_options.cpp detect_command.cpp devices_command.cpp features_file.cpp
        forces_command.cpp headless.cpp info_command.cpp json.cpp learn_command.cpp limit_command.cpp method_options.cpp mode_listing.cpp modes_command.cpp monitor_command.cpp
        monitor_control.cpp patient_output.cpp picture_options.cpp
        point_command.cpp recording_input.cpp remedy_commands.cpp report_command.cpp
        score_command.cpp session_listing.cpp shift_options.cpp simulate_command.cpp stability_options.cpp tap_command.cpp tap_ring.cpp
        test_program_command.cpp train_command.cpp monitor_shop.cpp shop_command.cpp shop_json.cpp shop_options.cpp
    PUBLIC chatter::monitor chatter::calibrate chatter::widgets
    PRIVATE chatter::tap chatter::simulate chatter::setup_file chatter::recordings chatter::shop_jobs chatter::tool_lists
        chatter::gcode chatter::devices chatter::report CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
# These run once, and their libraries compile several times faster unoptimised.
set_source_files_properties(command_line.cpp json.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

chatter_program(chatterscope-cli main.cpp chatter::base chatter::cli)

add_executable(manual_page manual_page.cpp)
target_link_libraries(manual_page PRIVATE chatter::cli)
chatter_strict_warnings(manual_page)
add_custom_command(TARGET manual_page POST_BUILD COMMAND manual_page chatterscope-cli.1 BYPRODUCTS chatterscope-cli.1)
