chatter_room(io
    SOURCES
        channel_range.cpp convert.cpp csv_cell.cpp csv_writer.cpp formats.cpp groups.cpp input_file.cpp output_file.cpp
        sample_rate.cpp sound_reader.cpp wav_writer.cpp
        text/cells.cpp text/column_names.cpp text/encoding.cpp text/heading.cpp text/layout.cpp
        text/line_reader.cpp text/row_reader.cpp text/table_sample.cpp text/text_reader.cpp
        text/time_axis.cpp text/time_survey.cpp text/named_table.cpp text/toml_text.cpp
    PUBLIC chatter::signal
    PRIVATE PkgConfig::SNDFILE fmt::fmt)

target_sources(chatter_io PRIVATE
    setup/conflict.cpp setup/keys.cpp setup/setup_file.cpp setup/setup_parser.cpp setup/spelling.cpp
    setup/parameters.cpp setup/response_files.cpp setup/setup_writer.cpp setup/values.cpp judge_cuts.cpp test_cuts_file.cpp)
target_link_libraries(chatter_io PUBLIC chatter::detect chatter::dynamics chatter::stability PRIVATE tomlplusplus::tomlplusplus)
include(setup/examples.cmake)

target_sources(chatter_io PRIVATE session/replay.cpp)
target_link_libraries(chatter_io PRIVATE chatter::advise)
target_sources(chatter_io PRIVATE
    session/database.cpp session/json_text.cpp session/overview.cpp session/run_store.cpp session/sample_store.cpp
    session/schema.cpp session/session.cpp session/session_format.cpp session/session_writer.cpp)
target_link_libraries(chatter_io PRIVATE PkgConfig::SQLITE nlohmann_json::nlohmann_json)

target_sources(chatter_io PRIVATE
    channel_spool.cpp uff/cursor.cpp uff/dataset_writer.cpp uff/fields.cpp uff/records.cpp uff/time_records.cpp
    uff/uff_file.cpp uff/uff_reader.cpp uff/uff_writer.cpp uff/values.cpp)

target_sources(chatter_io PRIVATE
    columns/binary_file.cpp columns/column_reader.cpp columns/timing.cpp lvm/lvm_reader.cpp lvm/rows.cpp
    mat/element_stream.cpp mat/mat_reader.cpp mat/mat_writer.cpp mat/variable.cpp mat/version5.cpp mat/version73.cpp
    tdms/samples.cpp tdms/scaling.cpp tdms/segments.cpp tdms/tdms_reader.cpp)
# matio brings zlib and HDF5 with it.
target_link_libraries(chatter_io PRIVATE PkgConfig::MATIO)

target_sources(chatter_io PRIVATE
    frf_file.cpp frf/frf_shape.cpp frf/frf_text.cpp frf/frf_uff.cpp frf/frf_unit.cpp setup/modes_into_file.cpp)
