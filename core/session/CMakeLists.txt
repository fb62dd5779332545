chatter_room(session
    SOURCES database.cpp excerpt.cpp frame_ranges.cpp json_text.cpp local_clock.cpp overview.cpp run_store.cpp
        sample_store.cpp schema.cpp session.cpp session_format.cpp session_writer.cpp
    PUBLIC chatter::detect chatter::formats
    PRIVATE PkgConfig::SQLITE nlohmann_json::nlohmann_json fmt::fmt)
