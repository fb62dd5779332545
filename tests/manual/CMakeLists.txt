add_test(NAME manual/manual_test
         COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/manual_test.py" "${PROJECT_BINARY_DIR}")
