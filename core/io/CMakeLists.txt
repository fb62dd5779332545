chatter_room(io
    SOURCES
        channel_range.cpp channel_spool.cpp convert.cpp csv_cell.cpp csv_writer.cpp formats.cpp frf_file.cpp
        groups.cpp input_file.cpp judge_cuts.cpp output_file.cpp sample_rate.cpp sound_reader.cpp
        read_watch.cpp test_cuts_file.cpp wav_writer.cpp
        columns/binary_file.cpp columns/column_reader.cpp columns/timing.cpp
        frf/frf_shape.cpp frf/frf_text.cpp frf/frf_uff.cpp frf/frf_unit.cpp
        lvm/lvm_reader.cpp lvm/rows.cpp
        mat/element_stream.cpp mat/mat_reader.cpp mat/mat_writer.cpp mat/variable.cpp mat/version5.cpp
        mat/version73.cpp
        session/database.cpp session/json_text.cpp session/overview.cpp session/replay.cpp
        session/run_store.cpp session/sample_store.cpp session/schema.cpp session/session.cpp
        session/session_format.cpp session/session_writer.cpp
        setup/conflict.cpp setup/keys.cpp setup/modes_into_file.cpp setup/parameters.cpp
        setup/response_files.cpp setup/setup_file.cpp setup/setup_parser.cpp setup/setup_writer.cpp
        setup/spelling.cpp setup/values.cpp
        tdms/samples.cpp tdms/scaling.cpp tdms/segments.cpp tdms/tdms_reader.cpp
        text/cells.cpp text/column_names.cpp text/encoding.cpp text/heading.cpp text/layout.cpp
        text/line_reader.cpp text/named_table.cpp text/row_reader.cpp text/table_sample.cpp
        text/text_reader.cpp text/time_axis.cpp text/time_survey.cpp text/toml_text.cpp
        uff/cursor.cpp uff/dataset_writer.cpp uff/fields.cpp uff/records.cpp uff/time_records.cpp
        uff/uff_file.cpp uff/uff_reader.cpp uff/uff_writer.cpp uff/values.cpp
    PUBLIC chatter::signal chatter::detect chatter::dynamics chatter::stability
    PRIVATE
        PkgConfig::SNDFILE fmt::fmt tomlplusplus::tomlplusplus chatter::advise PkgConfig::SQLITE
        nlohmann_json::nlohmann_json
        PkgConfig::MATIO) # which brings zlib and HDF5 with it
include(setup/examples.cmake)
