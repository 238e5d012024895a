wend_room(monitoring LINK prometheus-cpp::core)
set_source_files_properties(metrics.cpp PROPERTIES COMPILE_DEFINITIONS "WEND_VERSION=\"${PROJECT_VERSION}\"")
