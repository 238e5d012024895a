wend_room(web LINK wend_sparql CURL::libcurl PkgConfig::Idn2 PkgConfig::Re2 SQLite::SQLite3 Threads::Threads ZLIB::ZLIB)
set_source_files_properties(request_headers.cpp PROPERTIES COMPILE_DEFINITIONS "WEND_VERSION=\"${PROJECT_VERSION}\"")
