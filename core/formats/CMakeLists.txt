chatter_room(formats
    SOURCES channel_range.cpp channel_spool.cpp column_plan.cpp csv_cell.cpp csv_writer.cpp frf_file.cpp groups.cpp
        input_file.cpp output_file.cpp read_watch.cpp sample_rate.cpp wav_writer.cpp
        arrays/array_reader.cpp arrays/hdf5_child.cpp arrays/hdf5_reader.cpp arrays/npy_header.cpp
        arrays/numpy_reader.cpp arrays/variable.cpp
        columns/binary_file.cpp columns/column_reader.cpp columns/timing.cpp
        frf/frf_shape.cpp frf/frf_text.cpp frf/frf_uff.cpp frf/frf_unit.cpp
        lvm/lvm_reader.cpp lvm/rows.cpp
        mat/element_stream.cpp mat/hdf5_file.cpp mat/mat_reader.cpp mat/mat_writer.cpp mat/version5.cpp
        packed/gzip_bytes.cpp packed/unpack_limit.cpp packed/zip_file.cpp
        sound/ffmpeg.cpp sound/media_clock.cpp sound/media_file.cpp sound/media_reader.cpp sound/sample_range.cpp
        sound/sound_reader.cpp
        tdms/history.cpp tdms/samples.cpp tdms/scaling.cpp tdms/segments.cpp tdms/tdms_reader.cpp
        text/cells.cpp text/clock_text.cpp text/column_meaning.cpp text/column_names.cpp text/delivery_times.cpp
        text/heading.cpp text/instrument_header.cpp text/layout.cpp text/line_reader.cpp text/named_table.cpp
        text/row_reader.cpp text/speed_column.cpp text/table_preview.cpp text/table_reader.cpp
        text/table_sample.cpp
        text/table_source.cpp text/text_reader.cpp text/time_axis.cpp text/time_survey.cpp text/toml_text.cpp
        uff/cursor.cpp uff/dataset_writer.cpp uff/fields.cpp uff/records.cpp uff/time_records.cpp
        uff/uff_file.cpp uff/uff_reader.cpp uff/uff_writer.cpp uff/values.cpp
        workbook/shared_texts.cpp workbook/sheet_text.cpp workbook/workbook.cpp workbook/xml_part.cpp
    PUBLIC chatter::base chatter::signal chatter::dynamics
    PRIVATE PkgConfig::EXPAT PkgConfig::MATIO PkgConfig::SNDFILE PkgConfig::ZIP fmt::fmt nlohmann_json::nlohmann_json)
# Only FFmpeg's headers: sound/ffmpeg.h tells why it is not linked.
target_include_directories(chatter_formats SYSTEM PRIVATE ${FFMPEG_INCLUDE_DIRS})
