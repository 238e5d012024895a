wend_room(protocol LINK wend_rdf Boost::json PkgConfig::Utf8proc OpenSSL::SSL Threads::Threads)
