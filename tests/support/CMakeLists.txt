wend_room(test_support LINK wend_rdf GTest::gmock Threads::Threads)
target_compile_options(wend_test_support PRIVATE -O1)
set_source_files_properties(paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "WEND_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";WEND_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
