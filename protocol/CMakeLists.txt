wend_room(protocol EXCLUDE actors.cpp LINK wend_rdf Boost::json PkgConfig::Utf8proc)
set_source_files_properties(wire_events.cpp PROPERTIES COMPILE_DEFINITIONS "WEND_VERSION=\"${PROJECT_VERSION}\"")

# Apart from the rest, so that a client needs no CAF.
add_library(wend_protocol_actors STATIC actors.cpp)
target_link_libraries(wend_protocol_actors PUBLIC wend_protocol CAF::core)
