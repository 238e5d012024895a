wend_room(rdf LINK wend_base Boost::json)
target_link_libraries(wend_rdf PRIVATE EXPAT::EXPAT PkgConfig::Gumbo PkgConfig::Utf8proc)
