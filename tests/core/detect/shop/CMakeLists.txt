chatter_room(test_shop SOURCES audibility.cpp job.cpp lessons.cpp machining.cpp plain_cuts.cpp scorer_training.cpp
        sensing.cpp shop_cut.cpp shop_noise.cpp shop_score.cpp waves.cpp
    PUBLIC chatter::test_signals PRIVATE chatter::stability chatter::test_cuts fmt::fmt)
target_compile_options(chatter_test_shop PRIVATE $<$<CONFIG:Release>:-O3 -fcx-limited-range>)
# That flag changes a macro of the precompiled headers.
set_target_properties(chatter_test_shop PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
