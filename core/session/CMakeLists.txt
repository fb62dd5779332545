chatter_room(session
    SOURCES database.cpp json_text.cpp overview.cpp run_store.cpp sample_store.cpp schema.cpp session.cpp
        session_format.cpp session_writer.cpp
    PUBLIC chatter::detect chatter::formats
    PRIVATE PkgConfig::SQLITE nlohmann_json::nlohmann_json fmt::fmt)
