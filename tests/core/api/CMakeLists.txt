chatter_test(library_test.cpp ChatterScope::core)
add_test(NAME core/api/install_test
         COMMAND "${CMAKE_COMMAND}" "-DBUILD=${PROJECT_BINARY_DIR}" "-DGENERATOR=${CMAKE_GENERATOR}"
                 "-DCOMPILER=${CMAKE_CXX_COMPILER}" "-DFLAGS=${CMAKE_CXX_FLAGS}"
                 -P "${CMAKE_CURRENT_SOURCE_DIR}/install_test.cmake")
