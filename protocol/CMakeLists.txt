wend_room(protocol EXCLUDE client/client.cpp
  LINK wend_rdf Boost::json CURL::libcurl OpenSSL::Crypto PkgConfig::Utf8proc Threads::Threads)
set_source_files_properties(wire_events.cpp PROPERTIES COMPILE_DEFINITIONS "WEND_VERSION=\"${PROJECT_VERSION}\"")

add_subdirectory(client)
