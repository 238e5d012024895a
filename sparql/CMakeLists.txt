wend_room(sparql LINK wend_rdf Boost::json EXPAT::EXPAT OpenSSL::Crypto PkgConfig::Gmp PkgConfig::Icu PkgConfig::Re2)
