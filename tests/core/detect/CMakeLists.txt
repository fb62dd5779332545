chatter_room(test_signals SOURCES made_signal.cpp revolution_training.cpp survey.cpp
    PUBLIC chatter::analysis chatter::simulate PRIVATE chatter::test_cuts)

add_subdirectory(shop)

add_executable(auto_weights auto_weights.cpp)
target_link_libraries(auto_weights PRIVATE chatter::test_shop fmt::fmt)

add_executable(revolution_weights revolution_weights.cpp)
target_link_libraries(revolution_weights PRIVATE chatter::test_signals fmt::fmt)
