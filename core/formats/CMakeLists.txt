chatter_room(formats
    SOURCES channel_range.cpp channel_spool.cpp csv_cell.cpp csv_writer.cpp frf_file.cpp groups.cpp
        input_file.cpp output_file.cpp read_watch.cpp sample_rate.cpp sound_reader.cpp wav_writer.cpp
        columns/binary_file.cpp columns/column_reader.cpp columns/timing.cpp
        frf/frf_shape.cpp frf/frf_text.cpp frf/frf_uff.cpp frf/frf_unit.cpp
        lvm/lvm_reader.cpp lvm/rows.cpp
        mat/element_stream.cpp mat/hdf5_file.cpp mat/mat_reader.cpp mat/mat_writer.cpp mat/variable.cpp
        mat/version5.cpp mat/version73.cpp
        tdms/samples.cpp tdms/scaling.cpp tdms/segments.cpp tdms/tdms_reader.cpp
        text/cells.cpp text/column_names.cpp text/heading.cpp text/layout.cpp text/line_reader.cpp
        text/named_table.cpp text/row_reader.cpp text/table_sample.cpp text/text_reader.cpp text/time_axis.cpp
        text/time_survey.cpp text/toml_text.cpp
        uff/cursor.cpp uff/dataset_writer.cpp uff/fields.cpp uff/records.cpp uff/time_records.cpp
        uff/uff_file.cpp uff/uff_reader.cpp uff/uff_writer.cpp uff/values.cpp
    PUBLIC chatter::base chatter::signal chatter::dynamics
    PRIVATE PkgConfig::MATIO PkgConfig::SNDFILE fmt::fmt)
