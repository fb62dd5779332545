# The installed library. It is shared, so that its users need none of the core's own dependencies.
add_library(chatterscope_core SHARED detect.cpp recording.cpp setup.cpp stability.cpp)
add_library(ChatterScope::core ALIAS chatterscope_core)
target_sources(chatterscope_core PUBLIC FILE_SET HEADERS FILES
    chatterscope/detect.h chatterscope/error.h chatterscope/recording.h chatterscope/setup.h
    chatterscope/stability.h)
target_compile_features(chatterscope_core INTERFACE cxx_std_17)
target_link_libraries(chatterscope_core PRIVATE chatter::analysis chatter::calibrate chatter::recordings
    chatter::setup_file chatter::advise fmt::fmt)
# The rooms' own symbols stay inside.
target_link_options(chatterscope_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
# Raise SOVERSION, here and in packaging/debian/shlibs, when an installed struct gains a member.
set_target_properties(chatterscope_core PROPERTIES
    OUTPUT_NAME chatterscope EXPORT_NAME core VERSION ${PROJECT_VERSION} SOVERSION 1)
chatter_use_shared_headers(chatterscope_core standard_headers)
chatter_strict_warnings(chatterscope_core)

chatter_program(chatterscope-example example/main.cpp ChatterScope::core)
