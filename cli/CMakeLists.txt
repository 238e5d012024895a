wend_room(cli EXCLUDE main.cpp LINK wend_connection wend_server tomlplusplus::tomlplusplus)
wend_embed(cli ${PROJECT_SOURCE_DIR}/examples/films film_files.inc)
wend_embed(cli ${PROJECT_SOURCE_DIR}/examples pod_files.inc pod.rq pod/*)
set_source_files_properties(command_line.cpp generate_command.cpp PROPERTIES COMPILE_DEFINITIONS
  "WEND_VERSION=\"${PROJECT_VERSION}\"")

add_executable(wend main.cpp)
target_link_libraries(wend PRIVATE wend_cli)
set_target_properties(wend PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# mimalloc saves up to a tenth of a traversal's CPU time. It stands behind the operator new of base/memory.cpp. Its own
# aborts where memory runs out, so libstdc++ is put before it for the aligned forms. A sanitizer brings an allocator of its own.
if(NOT WEND_SANITIZE)
  target_link_libraries(wend PRIVATE -Wl,--push-state,--no-as-needed stdc++ mimalloc -Wl,--pop-state)
endif()
